import type { RenderArguments, TemplateName } from '../analysis/types'
import { checkNames, firstFound, firstFoundAsync, type Search, toNames } from './backends/select'
import type { PathLike } from '../loaders/paths'
import type { Renderable, RenderOptions } from '../runtime/renderable'
import { didYouMean } from '../text/suggest'
import { checkOptions } from '../options/checks'

/** What `Engines` needs of an engine. `Engine` and `BaseEngine` both have it. */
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
  using?: string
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

/** Several engines, tried in order. */
export class Engines<const Options extends readonly unknown[] = readonly unknown[]> {
  /** Whether any engine has `debug`. */
  readonly debug: boolean
  readonly #engines = new Map<string, Backend>()

  constructor(configs: { [Index in keyof Options]: EngineConfig<Options[Index]> }, options: EnginesOptions = {}) {
    if (!Array.isArray(configs)) throw new TypeError('Engines takes an array, such as [{ backend: DjangoTemplates }].')
    checkOptions('Engines', options, ['apps', 'debug'])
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
  get<Type extends Backend = Backend>(name: string): Type {
    const engine = this.#engines.get(name)
    if (engine !== undefined) return engine as Type
    const names = [...this.#engines.keys()]
    const hint = didYouMean(String(name), names) || ` There are: ${names.join(', ') || 'none'}.`
    throw new TypeError(`No engine is called '${name}'.${hint}`)
  }

  /** Compiles with the first engine, or that of `using`. */
  fromString(source: string, options?: Using): Renderable {
    const [engine] = this.#chosen(options)
    if (engine === undefined) throw new TypeError('There is no engine to compile with.')
    return engine.fromString(source)
  }

  getTemplate(name: string, options?: Using): Renderable {
    return this.selectTemplate([name], options)
  }

  getTemplateAsync(name: string, options?: Using): Promise<Renderable> {
    return this.selectTemplateAsync([name], options)
  }

  /** Tries each name in every engine before the next name. */
  selectTemplate(names: readonly string[], options?: Using): Renderable {
    return firstFound(this.#searches(names, options, (engine, name) => engine.getTemplate(name)))
  }

  async selectTemplateAsync(names: readonly string[], options?: Using): Promise<Renderable> {
    return firstFoundAsync(this.#searches(names, options, (engine, name) => engine.getTemplateAsync(name)))
  }

  /** With the file that `nuages types` writes, TypeScript checks the name and the variables. */
  renderToString<Name extends string | readonly string[]>(
    names: TemplateName<Name>,
    ...rest: RenderArguments<Name, RenderOptions & Using>
  ): string
  renderToString(names: string | readonly string[], data?: object, options: RenderOptions & Using = {}): string {
    const { using, ...renderOptions } = options
    return this.selectTemplate(toNames(names), { using }).render(data, renderOptions)
  }

  reset(): void {
    for (const engine of this.#engines.values()) engine.reset()
  }

  #chosen(options: Using = {}): Backend[] {
    if (typeof options !== 'object') throw new TypeError(`Name the engine in an object: { using: '${options}' }.`)
    checkOptions('Engines', options, ['using'])
    return options.using === undefined ? this.all() : [this.get(options.using)]
  }

  #searches<T>(
    names: readonly string[],
    options: Using | undefined,
    get: (engine: Backend, name: string) => T,
  ): Search<T>[] {
    const engines = this.#chosen(options)
    return checkNames(names).flatMap((name) => engines.map((engine) => () => get(engine, name)))
  }
}
