/** Telling the files of other view engines from ours. Rendered as ours, they would be served as their source. */
import { extname } from 'node:path'
import { Nunjucks } from '../engine/backends/nunjucks'
import { CompilingEngine } from '../engine/compiling-engine'
import { Engines } from '../engine/engines'
import { TemplateDoesNotExist } from '../errors'
import type { ViewEngine } from './views'

const OTHER_LANGUAGES = new Set(
  'pug jade ejs hbs handlebars mustache hjs eta art dust haml marko vash edge sqrl'.split(' ').map((name) => `.${name}`),
)

/** The extension of a template's file, without the name of a partial. */
export const extensionOf = (name: string): string => extname(name.split('#', 1)[0])

export const isOtherLanguage = (extension: string): boolean => OTHER_LANGUAGES.has(extension)

export const backendsOf = (engine: ViewEngine): readonly object[] => (engine instanceof Engines ? engine.all() : [engine])

const isBuiltIn = (backend: object): boolean => backend instanceof CompilingEngine || backend instanceof Nunjucks

function holds(backend: { getTemplate?(name: string): unknown }, name: string): boolean {
  try {
    backend.getTemplate?.(name)
    return true
  } catch (error) {
    return !(error instanceof TemplateDoesNotExist)
  }
}

/** A backend that the user wrote may speak any language, so a file that it holds is its own. */
export const isForCustomBackend = (engine: ViewEngine, name: string): boolean =>
  backendsOf(engine).some((backend) => !isBuiltIn(backend) && holds(backend, name))
