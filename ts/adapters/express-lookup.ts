/** Express's rules for going from a view's name to an engine and a file. */
import { existsSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { noneExists, type View } from '../engine/select'
import { firstFound } from '../loaders/first-found'
import { plainName } from '../text/name'
import { __express } from './express-default'
import { type EngineViews, foldersIn, foldersOf, sourceFrom } from './express-folders'
import { engineOfRenderFile } from './express-plain'
import { extensionOf, isForCustomBackend, isOtherLanguage } from './other-engines'
import type { TemplateSource } from './views'

/** The parts of an application that its types leave out. */
export interface ExpressApp {
  readonly settings: Record<string, unknown>
  readonly engines: Record<string, object | undefined>
  readonly parent?: ExpressApp
}

export type ExpressView = new (name: string, options: object) => { path?: string }

/** No package of these names is a view engine, so none is loaded to find out. */
const PLAIN_EXTENSIONS = ['', '.html', '.htm', '.txt', '.xml', '.svg', '.json', '.csv', '.css', '.js', '.md']

/** `name`, with `extension` if it has none, and then the index of the folder of that name. */
function candidatesOf(name: string, extension: string | undefined): string[] {
  const [file] = name.split('#', 1)
  const partial = name.slice(file.length)
  const own = extensionOf(file)
  const used = own || extension || '.html'
  const stem = file.slice(0, file.length - own.length)
  const files = [`${stem}${used}`, `${stem.replace(/\/$/, '')}/index${used}`]
  // With no `view engine` setting, a bare name may be a template's whole name.
  return [...(own || extension ? [] : [file]), ...files].map((each) => each + partial)
}

/** The views of one application. */
export class Lookup {
  /** Whether the package of an extension's name is a view engine. */
  readonly #packages = new Map<string, boolean>()
  #known: { views: unknown; reloads: boolean; source: TemplateSource } | undefined

  constructor(
    private readonly app: ExpressApp,
    private readonly views: EngineViews,
    readonly ExpressView: ExpressView,
    /** That of the application on which this one is mounted, if it has the same engine. */
    private readonly parent?: Lookup,
  ) {}

  mounted(app: ExpressApp): Lookup {
    return new Lookup(app, this.views, app.settings.view as ExpressView, this)
  }

  readonly source: TemplateSource = sourceFrom(async (name, using) => {
    if (typeof name !== 'string') return this.#files().getTemplateAsync(name, using)
    if (this.isOthers(name)) throw new TypeError(`'${name}' is for another view engine, so it cannot be in a list of names.`)
    const files = this.#files()
    // Whoever wrote out a file's name did not mean an index, so that miss is left out of the error.
    const report: typeof noneExists = (misses) => (extensionOf(name) === '' ? noneExists(misses) : misses[0])
    return firstFound(candidatesOf(name, this.#defaultExtension), (each) => files.getTemplateAsync(each, using), report)
  })

  /** Whether Express would give the view to an engine that is not this one. */
  isOthers(view: View): boolean {
    const name = plainName(view)
    if (typeof name !== 'string') return false
    const extension = extensionOf(name) || (this.#defaultExtension ?? '')
    const registered = this.app.engines[extension]
    if (registered !== undefined) {
      // One site may hold the HTML files of two engines, each in its own folder.
      return !this.#isOurs(registered) && (extension !== '.html' || this.#isInViews(name, extension))
    }
    if (PLAIN_EXTENSIONS.includes(extension)) return false
    if (!isOtherLanguage(extension) && !this.#hasPackage(name, extension)) return false
    return !isForCustomBackend(this.#engine, candidatesOf(name, extension)[0])
  }

  get #defaultExtension(): string | undefined {
    const setting = this.app.settings['view engine']
    return typeof setting === 'string' && setting !== '' ? `.${setting.replace(/^\./, '')}` : undefined
  }

  get #reloads(): boolean {
    return !this.app.settings['view cache']
  }

  get #engine() {
    return this.views.engine(this.#reloads)
  }

  #isOurs(renderFile: object): boolean {
    if (renderFile === __express) return true
    return engineOfRenderFile.has(renderFile) && [undefined, this.views.given].includes(engineOfRenderFile.get(renderFile))
  }

  #expressView(name: string, engines: object): { path?: string } {
    const { settings } = this.app
    return new this.ExpressView(name, { defaultEngine: settings['view engine'], root: settings.views, engines })
  }

  #isInViews(name: string, extension: string): boolean {
    return Boolean(this.#expressView(name.split('#', 1)[0], { [extension]: () => {} }).path)
  }

  /** Express loads the package that an extension names. A name may be a visitor's, so here the file must exist first. */
  #hasPackage(name: string, extension: string): boolean {
    const known = this.#packages.get(extension)
    if (known !== undefined) return known
    const isOnDisk = (folder: string): boolean => existsSync(join(folder, name))
    const isReal = extension === this.#defaultExtension || this.#isInViews(name, extension) || foldersOf(this.#engine).some(isOnDisk)
    if (!isReal) return false
    const loaded: ExpressApp['engines'] = {}
    try {
      this.#expressView(`view${extension}`, loaded)
    } catch {
      // There is no such package, or it is no view engine.
    }
    const renderFile = loaded[extension]
    this.#packages.set(extension, renderFile !== undefined && !this.#isOurs(renderFile))
    return this.#packages.get(extension) as boolean
  }

  /** A mounted application's own views come before the engine's places, and those of the top one after them. */
  #folders(): [before: string[], after: string[]] {
    const own = foldersIn(this.app.settings.views)
    if (this.parent === undefined) return [[], own]
    const [before, after] = this.parent.#folders()
    // Express gives every application `./views`, whether it has views or not.
    return [[...own.filter((folder) => folder !== resolve('views') && !after.includes(folder)), ...before], after]
  }

  #files(): TemplateSource {
    const [views, reloads] = [this.app.settings.views, this.#reloads]
    if (this.#known === undefined || this.#known.views !== views || this.#known.reloads !== reloads) {
      this.#known = { views, reloads, source: this.views.source(reloads, ...this.#folders()) }
    }
    return this.#known.source
  }
}
