import { TemplateDoesNotExist } from '../errors'
import { firstFound } from '../loaders/first-found'
import type { PathLike } from '../loaders/paths'
import { BOOLEAN, checkOptions, checkValues, ELSEWHERE } from '../options/checks'
import type { LoadedTemplate, Renderable, RenderOptions } from '../runtime/renderable'
import { type Name, plainName } from '../text/name'
import { didYouMean } from '../text/suggest'
import { guardPromises } from '../values/guard-promises'
import type { MaybePromise } from '../values/pending'
import { checkNames, isRenderable, noneExists, type View } from './select'
import type { RenderArguments, TemplateName, TemplateNamed, Templates } from './typed-names'

/** What `Engines` needs of an engine. `BaseEngine` has it all. */
export interface Backend {
  readonly name: string
  readonly debug: boolean
  fromString(source: string): Renderable
  getTemplate(name: string): Renderable
  getTemplateAsync(name: string): Promise<Renderable>
  reset(): void
}

/** One entry of Django's `TEMPLATES`. */
export interface EngineConfig<Options = never> {
  backend: new (options: Options) => Backend
  /** Default: the backend's own, such as 'django' or 'jinja2'. */
  name?: string
  dirs?: readonly PathLike[]
  appDirs?: boolean
  /** The backend's other options. */
  options?: NoInfer<Options>
}

export interface EnginesOptions {
  /** Folders or installed packages, for the engines with `appDirs`. */
  apps?: readonly PathLike[]
  /** The default of each engine's `debug`. */
  debug?: boolean
}

export interface Using {
  /** The name of the one engine to use. */
  using?: Name
}

const CONFIG_KEYS = ['backend', 'name', 'dirs', 'appDirs', 'options']

const definedOnly = (options: object): object =>
  Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined))

function build(config: EngineConfig<object>, shared: EnginesOptions): Backend {
  if (typeof config?.backend !== 'function') {
    throw new TypeError('Each engine needs a backend: a class such as DjangoTemplates, Jinja2 or Nunjucks.')
  }
  const stray = Object.keys(config).find((key) => !CONFIG_KEYS.includes(key))
  if (stray !== undefined) {
    const hint = didYouMean(stray, CONFIG_KEYS) || ` A backend's own options go in 'options'.`
    throw new TypeError(`An entry of Engines has no key '${stray}'.${hint}`)
  }
  const { backend, options, ...own } = config
  return new backend({ ...definedOnly(shared), ...options, ...definedOnly(own) })
}

const namesIn = (view: Name | readonly Name[]): readonly Name[] => (Array.isArray(view) ? view : [view as Name])

/** Several engines, tried in order. */
export class Engines<const Options extends readonly unknown[] = readonly unknown[]> {
  /** Whether any engine has `debug`. */
  readonly debug: boolean
  readonly #engines = new Map<string, Backend>()

  constructor(configs: { [Index in keyof Options]: EngineConfig<Options[Index]> }, options: EnginesOptions = {}) {
    if (!Array.isArray(configs)) throw new TypeError('Engines takes an array, such as [{ backend: DjangoTemplates }].')
    checkValues('Engines', options, { apps: ELSEWHERE, debug: BOOLEAN })
    for (const config of configs as readonly EngineConfig<object>[]) {
      const engine = build(config, options)
      if (this.#engines.has(engine.name)) {
        throw new TypeError(`Two engines are called '${engine.name}'. Give each a different name.`)
      }
      this.#engines.set(engine.name, engine)
    }
    this.debug = this.all().some((engine) => engine.debug)
  }

  all(): Backend[] {
    return [...this.#engines.values()]
  }

  /** `Type` says which backend the engine has, for its own methods. */
  get<Type extends Backend = Backend>(name: Name): Type {
    const engine = this.#engines.get(plainName(name))
    if (engine !== undefined) return engine as Type
    const names = [...this.#engines.keys()]
    const hint = didYouMean(String(name), names) || ` There are: ${names.join(', ') || 'none'}.`
    throw new TypeError(`No engine is called '${name}'.${hint}`)
  }

  /** Compiles with the first engine, or that of `using`. */
  fromString(source: Name, options?: Using): LoadedTemplate {
    const [engine] = this.#chosen(options)
    if (engine === undefined) throw new TypeError('There is no engine to compile with.')
    return engine.fromString(plainName(source)) as LoadedTemplate
  }

  getTemplate<N extends keyof Templates>(name: N, options?: Using): TemplateNamed<N, LoadedTemplate>
  getTemplate<N extends Name>(name: TemplateName<N>, options?: Using): LoadedTemplate
  getTemplate(name: Name, options?: Using): LoadedTemplate {
    return this.selectTemplate([name], options)
  }

  getTemplateAsync<N extends keyof Templates>(name: N, options?: Using): Promise<TemplateNamed<N, LoadedTemplate>>
  getTemplateAsync<N extends Name>(name: TemplateName<N>, options?: Using): Promise<LoadedTemplate>
  getTemplateAsync(name: Name, options?: Using): Promise<LoadedTemplate> {
    return this.selectTemplateAsync([name], options)
  }

  /** Tries each name in every engine before the next name. */
  selectTemplate(names: readonly Name[], options?: Using): LoadedTemplate {
    return this.#select(names, options, (engine, name) => engine.getTemplate(name)) as LoadedTemplate
  }

  async selectTemplateAsync(names: readonly Name[], options?: Using): Promise<LoadedTemplate> {
    return (await this.#select(names, options, (engine, name) => engine.getTemplateAsync(name))) as LoadedTemplate
  }

  /** With the file that `nuages types` writes, TypeScript checks the name and the variables. */
  renderToString<V extends View>(view: TemplateName<V>, ...rest: RenderArguments<V, RenderOptions & Using>): string
  renderToString(view: View, data?: object, options: RenderOptions & Using = {}): string {
    const { using, ...renderOptions } = options
    return (isRenderable(view) ? view : this.selectTemplate(namesIn(view), { using })).render(data, renderOptions)
  }

  /** Waits for async loaders, and for promises in the data. */
  renderToStringAsync<V extends View>(
    view: TemplateName<V>,
    ...rest: RenderArguments<V, RenderOptions & Using>
  ): Promise<string>
  async renderToStringAsync(view: View, data?: object, options: RenderOptions & Using = {}): Promise<string> {
    const { using, ...renderOptions } = options
    guardPromises(data)
    const template = isRenderable(view) ? view : await this.selectTemplateAsync(namesIn(view), { using })
    return template.renderAsync(data, renderOptions)
  }

  reset(): void {
    for (const engine of this.#engines.values()) engine.reset()
  }

  #chosen(options: Using = {}): Backend[] {
    if (typeof plainName(options) !== 'object') throw new TypeError(`Name the engine in an object: { using: '${options}' }.`)
    checkOptions('Engines', options, ['using'])
    return options.using === undefined ? this.all() : [this.get(options.using)]
  }

  #select(
    names: readonly Name[],
    options: Using | undefined,
    get: (engine: Backend, name: string) => MaybePromise<Renderable>,
  ): MaybePromise<Renderable> {
    const engines = this.#chosen(options)
    const places = checkNames(names).flatMap((name) => engines.map((engine) => ({ engine, name: plainName(name) })))
    if (engines.length === 0) throw new TemplateDoesNotExist('There is no engine to look in.')
    return firstFound(places, ({ engine, name }) => get(engine, name), noneExists)
  }
}
