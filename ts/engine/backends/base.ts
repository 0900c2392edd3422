import type { ContextProcessor } from '../../request/run-processors'
import { TemplateError } from '../../errors'
import { Languages } from '../../i18n/languages'
import { type FinderOptions, sameOrigin, type Source, SourceFinder } from '../../loaders/finder'
import { type PathLike, resolveDirs } from '../../loaders/paths'
import { revision } from '../../loaders/revision'
import type { Renderable, RenderOptions } from '../../runtime/renderable'
import type { Origin } from '../../loaders/origin'
import { andThen, isPending, type MaybePromise } from '../../values/pending'
import { checkOptions } from '../../options/checks'
import { PendingValueError } from '../../values'
import { requestVariables } from './request-variables'
import { checkNames, firstFound, firstFoundAsync } from './select'

export interface BaseEngineOptions extends FinderOptions {
  /** What `using` and errors call the engine. Default: the class's name, in lower case. */
  name?: string
  contextProcessors?: readonly ContextProcessor[]
  /** The language of a render that names none. Default: `en`. */
  language?: string
  /** Folders of gettext catalogs. An earlier one wins. */
  localeDirs?: readonly PathLike[]
  /** For the `static` context processor. Default: `/static/`. */
  staticUrl?: string
  /** For the `media` context processor. Default: `/media/`. */
  mediaUrl?: string
}

export interface BackendRenderOptions extends RenderOptions {
  /** With a request: `request`, `csrf_input`, `csrf_token` and the context processors' variables. */
  requestVariables?: Record<string, unknown>
}

/** What a backend makes of a source. */
export interface CompiledTemplate {
  render(data: object, options: BackendRenderOptions): string
  /** Default: `render`. */
  renderAsync?(data: object, options: BackendRenderOptions): MaybePromise<string>
}

/** @internal */
export const BASE_OPTIONS = [
  'name',
  'dirs',
  'appDirs',
  'apps',
  'loaders',
  'debug',
  'fileCharset',
  'contextProcessors',
  'language',
  'localeDirs',
  'staticUrl',
  'mediaUrl',
]

/** Adds what the request brings, if there is one. */
type Prepare = (options: RenderOptions) => MaybePromise<BackendRenderOptions>

const RENDER_OPTIONS = ['request', 'language', 'timeZone', 'signal']
const MAX_TEMPLATES = 5000
const FROM_STRING: Origin = Object.freeze({ name: '<unknown source>', templateName: undefined, loaderName: undefined })

/** @internal */
export class BackendTemplate<Compiled extends CompiledTemplate = CompiledTemplate> implements Renderable {
  readonly origin: Origin
  readonly source: string
  readonly compiled: Compiled
  readonly #prepare: Prepare

  constructor({ origin, text }: Source, compiled: Compiled, prepare: Prepare) {
    this.origin = origin
    this.source = text
    this.compiled = compiled
    this.#prepare = prepare
  }

  render(data?: object, options: RenderOptions = {}): string {
    const prepared = this.#prepare(options)
    if (isPending(prepared)) throw new PendingValueError(prepared)
    return this.compiled.render(checkedData(data), prepared)
  }

  renderToBuffer(data?: object, options?: RenderOptions): Buffer {
    return Buffer.from(this.render(data, options))
  }

  async renderAsync(data?: object, options: RenderOptions = {}): Promise<string> {
    const { compiled } = this
    const { signal } = options
    signal?.throwIfAborted()
    const render = compiled.renderAsync ?? compiled.render
    const page = andThen(this.#prepare(options), (prepared) => render.call(compiled, checkedData(data), prepared))
    return signal ? unlessAborted(page, signal) : page
  }

  /** Other languages render whole, so the page is one chunk. */
  async *renderToStream(data?: object, options?: RenderOptions): AsyncIterable<Uint8Array> {
    yield Buffer.from(await this.renderAsync(data, options))
  }
}

function checkedData(data: object | undefined): object {
  if (typeof (data ??= {}) === 'object' && !Array.isArray(data)) return data
  throw new TypeError("A template's data must be an object.")
}

function unlessAborted(page: MaybePromise<string>, signal: AbortSignal): Promise<string> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason)
    signal.addEventListener('abort', abort)
    void Promise.resolve(page)
      .then(resolve, reject)
      .finally(() => signal.removeEventListener('abort', abort))
  })
}

/** The base of a backend for another template language. It finds and caches; a subclass compiles. */
export abstract class BaseEngine {
  /** The folder of each app that `appDirs` looks in. A backend without one cannot use `appDirs`. */
  static readonly appDirname: string | undefined

  readonly name: string
  readonly debug: boolean
  /** @internal */
  readonly finder: SourceFinder
  /** @internal */
  readonly languages: Languages
  readonly #prepare: Prepare
  readonly #templates = new Map<string, { template: BackendTemplate; revision: number }>()

  /** Options that are not BaseEngine's are left for the subclass. */
  constructor(options: BaseEngineOptions = {}) {
    const { name = new.target.name.toLowerCase(), debug = false, contextProcessors = [] } = options
    const { appDirname } = new.target
    if (options.appDirs && appDirname === undefined) {
      throw new TypeError(`${new.target.name} has no app folder (a static appDirname), so it cannot use appDirs.`)
    }
    if (!Array.isArray(contextProcessors) || contextProcessors.some((processor) => typeof processor !== 'function')) {
      throw new TypeError('contextProcessors must be an array of functions.')
    }
    this.name = name
    this.debug = debug
    this.finder = new SourceFinder(options, appDirname ?? 'templates', name)
    const { language: defaultLanguage = 'en', localeDirs = [], staticUrl = '/static/', mediaUrl = '/media/' } = options
    this.languages = new Languages({ localeDirs: resolveDirs(localeDirs, 'localeDirs'), defaultLanguage })
    this.#prepare = (given) => {
      checkOptions('A render', given, RENDER_OPTIONS)
      const { request, language = '', timeZone = 'UTC' } = given
      if (!request) return given
      const facts = { debug, staticUrl, mediaUrl, timeZone, language: this.languages.get(language) }
      const variables = requestVariables(contextProcessors, request, facts)
      return andThen(variables, (known) => ({ ...given, requestVariables: known }))
    }
  }

  /** Throws a `TemplateSyntaxError` if the source is not valid. */
  protected abstract compile(source: string, origin: Origin): CompiledTemplate

  fromString(source: string): Renderable {
    if (typeof source !== 'string') throw new TypeError("fromString takes a template's source, as a string.")
    return this.#build({ origin: FROM_STRING, text: source })
  }

  getTemplate(name: string): Renderable {
    const template = this.loadTemplate(name)
    if (!isPending(template)) return template
    template.then(undefined, () => {})
    throw new TemplateError(`The loader of '${name}' returned a promise. Use getTemplateAsync() and renderAsync().`)
  }

  async getTemplateAsync(name: string): Promise<Renderable> {
    return this.loadTemplate(name)
  }

  /** The first of `names` that exists. */
  selectTemplate(names: readonly string[]): Renderable {
    return firstFound(checkNames(names).map((name) => () => this.getTemplate(name)))
  }

  async selectTemplateAsync(names: readonly string[]): Promise<Renderable> {
    return firstFoundAsync(checkNames(names).map((name) => () => this.getTemplateAsync(name)))
  }

  renderToString(names: string | readonly string[], data?: object, options?: RenderOptions): string {
    return (Array.isArray(names) ? this.selectTemplate(names) : this.getTemplate(names as string)).render(data, options)
  }

  /** Reads templates and catalogs again, when they are next needed. */
  reset(): void {
    this.#templates.clear()
    this.finder.reset()
    this.languages.reset()
  }

  /** @internal A promise only if a loader returns one. */
  loadTemplate(name: string): MaybePromise<BackendTemplate> {
    const known = this.#templates.get(name)
    const { current } = revision
    if (known?.revision === current && this.finder.stable) return known.template
    return andThen(this.finder.find(name), (source) => {
      const isSame = known?.template.source === source.text && sameOrigin(known.template.origin, source.origin)
      const template = isSame ? known.template : this.#build(source)
      this.#templates.set(name, { template, revision: current })
      if (this.#templates.size > MAX_TEMPLATES) this.#templates.delete(this.#templates.keys().next().value!)
      return template
    })
  }

  #build(source: Source): BackendTemplate {
    const compiled = this.compile(source.text, source.origin)
    if (typeof compiled?.render !== 'function') {
      throw new TypeError(`${this.constructor.name}.compile must return an object with a render method.`)
    }
    return new BackendTemplate(source, compiled, this.#prepare)
  }
}
