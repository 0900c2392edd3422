import type { Languages } from '../i18n/languages'
import { SourceFinder } from '../loaders/finder'
import { firstFound } from '../loaders/first-found'
import { FROM_STRING, type Origin } from '../loaders/origin'
import { type Checks, checkIsObject, checkValues } from '../options/checks'
import type { Config } from '../runtime/config'
import { reload } from '../runtime/reload'
import type { Renderable, RenderOptions } from '../runtime/renderable'
import { type Name, plainName } from '../text/name'
import { describe, isPending, PendingValueError } from '../values'
import { guardPromises } from '../values/guard-promises'
import type { MaybePromise } from '../values/pending'
import { type CompiledTemplate, ForeignTemplates } from './backends/foreign'
import { configFor } from './config'
import { BASE_CHECKS, type BaseEngineOptions, baseOptionsOf } from './options'
import { checkNames, isRenderable, noneExists, type View } from './select'
import type { RenderArguments, TemplateName, TemplateNamed, Templates } from './typed-names'

/** @internal An engine's cache, as the templates that users hold. */
export interface TemplateSupply<T> {
  compile(source: { origin: Origin; text: string }): T
  get(name: string): MaybePromise<T>
  /** Without this, each name goes through the engine's `getTemplate`, which a backend may override. */
  select?(names: readonly string[]): MaybePromise<T>
}

/** @internal What `CompilingEngine` gives in place of a `compile` method. */
export interface BuiltInBackend<T> {
  /** What errors call the class. */
  readonly title: string
  readonly defaultName: string
  /** Of every option, the base's too. */
  readonly checks: Checks
  readonly keepsLineEnds?: boolean
  open(config: Config, finder: SourceFinder, name: string): TemplateSupply<T>
}

function atOnce<T>(found: MaybePromise<T>): T {
  if (!isPending(found)) return found
  const error = new PendingValueError(found)
  error.message = 'A loader is async. Use getTemplateAsync() or selectTemplateAsync(), then renderAsync(); or renderToStringAsync().'
  throw error
}

/** The base of every backend. It checks the options, and finds, caches and selects templates. A subclass compiles. */
export abstract class BaseEngine<T extends Renderable = Renderable> {
  /** The folder of each app that `appDirs` looks in. A backend without one cannot use `appDirs`. */
  static readonly appDirname: string | undefined

  readonly name: string
  readonly debug: boolean
  /** @internal */
  readonly finder: SourceFinder
  /** @internal */
  readonly languages: Languages
  readonly #config: Config
  readonly #templates: TemplateSupply<T>

  /** Options that are not BaseEngine's are left for the subclass. */
  constructor(options?: BaseEngineOptions)
  /** @internal */
  constructor(options: BaseEngineOptions, builtIn: BuiltInBackend<T>)
  constructor(given: BaseEngineOptions = {}, builtIn?: BuiltInBackend<T>) {
    const { appDirname, name: className } = new.target
    const title = builtIn?.title ?? className
    checkIsObject(title, given)
    const options = builtIn === undefined ? baseOptionsOf(given) : given
    checkValues(title, options, builtIn?.checks ?? BASE_CHECKS)
    if (options.appDirs && appDirname === undefined) {
      throw new TypeError(`${title} has no app folder (a static appDirname), so it cannot use appDirs.`)
    }
    const config = (this.#config = configFor(options))
    this.name = options.name ?? builtIn?.defaultName ?? className.toLowerCase()
    this.debug = config.debug
    this.languages = config.languages
    this.finder = new SourceFinder(options, appDirname ?? 'templates', this.name, builtIn?.keepsLineEnds)
    this.#templates =
      builtIn?.open(config, this.finder, this.name) ??
      (new ForeignTemplates(config, this.finder, title, (source, origin) => this.compile(source, origin)) as TemplateSupply<Renderable> as TemplateSupply<T>)
  }

  /** @internal Static, so that it clashes with no member of a user's backend. */
  static configOf(engine: BaseEngine): Config {
    return engine.#config
  }

  /** Throws a `TemplateSyntaxError` if the source is not valid. */
  protected abstract compile(source: string, origin: Origin): CompiledTemplate

  /** Compiles `source`. The engine does not keep the result. */
  fromString(source: Name): T {
    const text = plainName(source)
    if (typeof text !== 'string') throw new TypeError(`fromString() takes a string, not ${describe(source)}.`)
    return this.#templates.compile({ origin: FROM_STRING, text })
  }

  /** In the Django language, `page.html#row` gives the partial `row` of that template. */
  getTemplate<N extends keyof Templates>(name: N): TemplateNamed<N, T>
  getTemplate<N extends Name>(name: TemplateName<N>): T
  getTemplate(name: Name): Renderable {
    return atOnce(this.loadTemplate(name))
  }

  /** For an engine with an async loader. */
  getTemplateAsync<N extends keyof Templates>(name: N): Promise<TemplateNamed<N, T>>
  getTemplateAsync<N extends Name>(name: TemplateName<N>): Promise<T>
  async getTemplateAsync(name: Name): Promise<Renderable> {
    return this.loadTemplate(name)
  }

  /** The first of `names` that exists. */
  selectTemplate(names: readonly Name[]): T {
    return atOnce(this.#select(names, (name) => this.getTemplate(name)))
  }

  async selectTemplateAsync(names: readonly Name[]): Promise<T> {
    return this.#select(names, (name) => this.getTemplateAsync(name))
  }

  /** With the file that `nuages types` writes, TypeScript checks the name and the variables. */
  renderToString<V extends View>(view: TemplateName<V>, ...rest: RenderArguments<V, RenderOptions>): string
  renderToString(view: View, data?: object, options?: RenderOptions): string {
    if (isRenderable(view)) return view.render(data, options)
    return (Array.isArray(view) ? this.selectTemplate(view) : this.getTemplate(view as Name)).render(data, options)
  }

  /** Waits for async loaders, and for promises in the data. */
  renderToStringAsync<V extends View>(view: TemplateName<V>, ...rest: RenderArguments<V, RenderOptions>): Promise<string>
  async renderToStringAsync(view: View, data?: object, options?: RenderOptions): Promise<string> {
    if (isRenderable(view)) return view.renderAsync(data, options)
    guardPromises(data)
    const template = await (Array.isArray(view) ? this.selectTemplateAsync(view) : this.getTemplateAsync(view as Name))
    return template.renderAsync(data, options)
  }

  /** Reads templates, catalogs and the static manifest again, when they are next needed. */
  reset(): void {
    this.finder.reset()
    reload(this.#config)
  }

  /** @internal A promise only if a loader returns one. */
  loadTemplate(name: Name): MaybePromise<T> {
    return this.#templates.get(plainName(name))
  }

  #select(given: readonly Name[], get: (name: string) => MaybePromise<T>): MaybePromise<T> {
    const names = checkNames(given).map(plainName)
    return this.#templates.select?.(names) ?? firstFound(names, get, noneExists)
  }
}
