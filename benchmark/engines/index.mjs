// An engine's `open(edit)` makes a new instance over `edit(sources)`, and gives the function that compiles a page.
import { liquid, minijinja, nunjucks } from './django-like.mjs'
import { artTemplate, embeddedJs, eta } from './embedded.mjs'
import { handlebars } from './handlebars.mjs'
import { bytes, string } from './nuages.mjs'
import { pug } from './pug.mjs'

export const engines = [string, bytes, eta, pug, artTemplate, handlebars, embeddedJs, nunjucks, liquid, minijinja]
