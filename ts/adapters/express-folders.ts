/** Joining the folders of Express's `views` setting to an engine's own places. */
import { resolve } from 'node:path'
import { BaseEngine } from '../engine/base'
import { CompilingEngine } from '../engine/compiling-engine'
import { Engine } from '../engine/engine'
import { noneExists } from '../engine/select'
import { firstFound } from '../loaders/first-found'
import { isDirectory } from '../loaders/paths'
import type { Renderable } from '../runtime/renderable'
import { backendsOf } from './other-engines'
import type { TemplateSource, Using, ViewEngine } from './views'

/** The value of the `views` setting, as absolute paths. */
export const foldersIn = (setting: unknown): string[] =>
  [setting].flat().flatMap((folder) => (typeof folder === 'string' ? [resolve(folder)] : []))

export const foldersOf = (engine: ViewEngine): string[] =>
  backendsOf(engine).flatMap((backend) => (backend instanceof BaseEngine ? backend.finder.folders() : []))

/** A source that has only to find one name at a time. */
export function sourceFrom(get: TemplateSource['getTemplateAsync']): TemplateSource {
  return {
    getTemplateAsync: get,
    selectTemplateAsync: async (names, using) => firstFound(names, (name) => get(name, using), noneExists),
  }
}

/** A subclass that finds templates in its own way must not be passed by. */
const canWiden = (backend: object): backend is CompilingEngine =>
  backend instanceof CompilingEngine && backend.getTemplateAsync === BaseEngine.prototype.getTemplateAsync

function widen(engine: ViewEngine, given: readonly (readonly string[])[]): TemplateSource {
  const known = foldersOf(engine)
  const [before, after] = given.map((folders) => folders.filter((folder) => !known.includes(folder) && isDirectory(folder)))
  const backend = backendsOf(engine).find(canWiden)
  if (backend === undefined || before.length + after.length === 0) return engine
  const widened = CompilingEngine.widened(backend, before, after)
  if (backend === engine) return sourceFrom(async (name) => widened.get(name))
  // Of several engines, the first gets the folders.
  return sourceFrom(async (name, using?: Using) => {
    const inEngines = (): Promise<Renderable> => engine.getTemplateAsync(name, using)
    if (using?.using !== undefined) return using.using === backend.name ? widened.get(name) : inEngines()
    const searches = [async (): Promise<Renderable> => widened.get(name), inEngines]
    return firstFound(before.length > 0 ? searches : searches.reverse(), (search) => search(), noneExists)
  })
}

/** An engine as each application sees it. Two that share an engine do not see each other's views. */
export class EngineViews {
  readonly #sources = new Map<string, TemplateSource>()
  #plain: Engine | undefined
  #reloading: Engine | undefined

  /** With no engine, one is made. */
  constructor(readonly given: ViewEngine | undefined) {}

  /** `reloads` says whether an engine that is made here shows an edit on the next render. */
  engine(reloads: boolean): ViewEngine {
    return this.given ?? (reloads ? (this.#reloading ??= new Engine({ debug: true })) : (this.#plain ??= new Engine()))
  }

  /** The engine's templates, with those of the folders `before` and `after` its own places. */
  source(reloads: boolean, before: readonly string[], after: readonly string[]): TemplateSource {
    const key = JSON.stringify([reloads && this.given === undefined, before, after])
    let source = this.#sources.get(key)
    if (source === undefined) this.#sources.set(key, (source = widen(this.engine(reloads), [before, after])))
    return source
  }
}
