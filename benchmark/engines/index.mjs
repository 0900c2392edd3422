// The engines. README.md describes an engine's fields.
import { liquid, minijinja, nunjucks } from './django-like.mjs'
import { artTemplate, embeddedJs, eta, tempura } from './embedded.mjs'
import { handlebars } from './handlebars.mjs'
import { jinja2 } from './jinja2.mjs'
import { bytes, string } from './nuages.mjs'
import { nunjucksDialect } from './nunjucks.mjs'
import { pug } from './pug.mjs'

export const byHand = { name: 'hand-written JS', role: 'baseline', compile: (page) => page.byHand }

export const engines = [string, bytes, jinja2, nunjucksDialect, byHand, tempura, eta, pug, artTemplate, handlebars, embeddedJs, nunjucks, liquid, minijinja]
