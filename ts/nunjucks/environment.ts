/** Nunjucks's `Environment`. */
import { EventEmitter } from 'node:events'
import { extname } from 'node:path'
import type { Template as EngineTemplate } from '../engine/template'
import { TemplateDoesNotExist } from '../errors'
import { Library } from '../libraries/library'
import type { Limits } from '../limits/limits'
import { BoundedCache } from '../loaders/bounded-cache'
import type { Origin } from '../loaders/origin'
import { revision } from '../loaders/revision'
import { hideMethods } from '../values/builtins'
import { andThen, isPending, type MaybePromise, PendingValueError } from '../values/pending'
import type { NunjucksTemplates } from './backend'
import { Bridge, resolveByPath } from './bridge'
import { FILTERS, GLOBALS, TESTS } from './builtins'
import { Language, notFound } from './language'
import { type Callback, FileSystemLoader, type FileSystemLoaderOptions, type ILoader } from './loaders'
import type { Context } from './runtime/context'
import { safeText } from './runtime/safe'
import { describe } from './runtime/values'
import { answer, renderNow, renderSoon, Template } from './template'

/** Any function. Its parameters are `unknown`, and since this is a method's type, they may be annotated as anything. */
export type UserFunction = { run(this: Context, ...args: unknown[]): unknown }['run']

/** A filter or a test as application code calls it. Few of them need a `this`. */
export type BoundFunction = (...args: unknown[]) => unknown

export interface SyntaxOptions {
  /** Default: true. */
  autoescape?: boolean
  /** Makes it an error to print `undefined` or `null`. */
  throwOnUndefined?: boolean
  trimBlocks?: boolean
  lstripBlocks?: boolean
  tags?: Partial<Record<`${'block' | 'variable' | 'comment'}${'Start' | 'End'}`, string>>
}

/** What `express()` needs of an application. */
export interface ExpressApp {
  set(name: string, value: unknown): unknown
}

export interface ConfigureOptions extends SyntaxOptions, FileSystemLoaderOptions {
  express?: ExpressApp
  /** It has no effect: errors always keep their stack. */
  dev?: boolean
  /** Their filters, and their tags as shortcodes. */
  builtins?: readonly Library[]
  limits?: Partial<Limits>
}

const NO_EXTENSIONS =
  "nuages/nunjucks cannot run an extension, since extensions use Nunjucks's own parser. " +
  "Write the tag with a Library and pass that to addLibrary(), or use the Nunjucks backend of 'nuages', which runs the nunjucks package."

/** Applications tell a missing page by the start of this message. */
function missing(name: string, error: unknown): never {
  if (error instanceof TemplateDoesNotExist) error.message = `template not found: ${name}${error.message.replace(/^[^]*?does not exist\./, '\n').replace('\n ', '\n')}`
  throw error
}

function checked(what: string, name: string, run: unknown): UserFunction {
  if (typeof run !== 'function') throw new TypeError(`The ${what} '${name}' needs a function, not ${describe(run)}.`)
  return run as UserFunction
}

export class Environment extends EventEmitter {
  readonly opts: ConfigureOptions
  loaders: ILoader[]
  globals: Record<string, unknown> = { ...GLOBALS }
  readonly filters = { ...FILTERS } as unknown as Record<string, BoundFunction>
  readonly tests = { ...TESTS } as unknown as Record<string, BoundFunction>
  readonly asyncFilters: string[] = []
  readonly #language = new Language(this, (name, holder) => resolveByPath(this.loaders, name, holder))
  readonly #faces = new WeakMap<EngineTemplate, Template>()
  #engine: NunjucksTemplates | undefined
  #isAdopted = false
  /** What `renderString` has compiled, and the revision that it did so in. */
  #strings: { revision: number; templates: BoundedCache<Template> } | undefined

  /** With no loader, templates come from the folder `views`. */
  constructor(loaders?: ILoader | ILoader[] | null, opts?: ConfigureOptions) {
    super()
    const { autoescape, throwOnUndefined, trimBlocks, lstripBlocks, dev, builtins = [] } = opts ?? {}
    const flags = { throwOnUndefined: Boolean(throwOnUndefined), trimBlocks: Boolean(trimBlocks), lstripBlocks: Boolean(lstripBlocks), dev: Boolean(dev) }
    this.opts = { ...opts, ...flags, autoescape: autoescape ?? true }
    this.loaders = Array.isArray(loaders) ? loaders : [loaders ?? new FileSystemLoader('views')]
    for (const loader of this.loaders) {
      if (typeof loader?.getSource !== 'function') throw new TypeError(`A loader needs a getSource method. This is ${describe(loader)} without one.`)
      loader.on?.('load', (name, source) => this.emit('load', name, source, loader))
      loader.on?.('update', (name, path) => {
        this.invalidateCache()
        this.emit('update', name, path, loader)
      })
    }
    for (const library of builtins) this.addLibrary(library)
  }

  /** @internal */
  static languageOf(environment: Environment): Language {
    return environment.#language
  }

  /** @internal Makes the environment that of an engine with loaders of its own. */
  static adopt(environment: Environment, engine: NunjucksTemplates, resolve: (name: string, holder: Origin) => string): void {
    environment.#engine = engine
    environment.#isAdopted = true
    environment.#language.resolve = resolve
  }

  /** @internal */
  static mayWait(environment: Environment): boolean {
    const { asyncFilters, loaders } = environment
    return asyncFilters.length > 0 || environment.#isAdopted || environment.#language.libraries.length > 0 || loaders.some((loader) => loader.async)
  }

  /** These templates as a Nuages engine, for buffers, streams, promises and the adapters. */
  get engine(): NunjucksTemplates {
    if (this.#engine !== undefined) return this.#engine
    const { NunjucksTemplates: Backend } = require('./backend') as typeof import('./backend')
    const bridge = new Bridge(this, () => {
      if (engine.finder.stable) revision.current++
      engine.finder.stable = false
    })
    const engine = new Backend({ loaders: [bridge], autoescape: Boolean(this.opts.autoescape), limits: this.opts.limits }, this)
    return (this.#engine = engine)
  }

  invalidateCache(): void {
    this.#engine?.reset()
  }

  addGlobal(name: string, value: UserFunction): this
  addGlobal(name: string, value: unknown): this
  addGlobal(name: string, value: unknown): this {
    this.globals[name] = value
    return this
  }

  getGlobal(name: string): unknown {
    if (!Object.hasOwn(this.globals, name) || this.globals[name] === undefined) throw notFound('global', name, this.globals)
    return this.globals[name]
  }

  /** An async filter gets a callback as its last argument. */
  addFilter(name: string, filter: UserFunction, async?: boolean): this {
    this.filters[name] = checked('filter', name, filter) as BoundFunction
    const at = this.asyncFilters.indexOf(name)
    if (async && at === -1) this.asyncFilters.push(name)
    else if (!async && at !== -1) this.asyncFilters.splice(at, 1)
    this.#language.update('filter', name)
    return this
  }

  getFilter(name: string): BoundFunction {
    if (!Object.hasOwn(this.filters, name)) throw notFound('filter', name, this.filters)
    return this.filters[name]
  }

  addTest(name: string, test: UserFunction): this {
    this.tests[name] = checked('test', name, test) as BoundFunction
    this.#language.update('test', name)
    return this
  }

  getTest(name: string): BoundFunction {
    if (!Object.hasOwn(this.tests, name)) throw notFound('test', name, this.tests)
    return this.tests[name]
  }

  /** Adds a library's filters, and its tags as shortcodes. */
  addLibrary(library: Library): this {
    if (!(library instanceof Library)) throw new TypeError(`addLibrary() takes a Library of 'nuages', not ${describe(library)}.`)
    this.#language.addLibrary(library)
    return this
  }

  /** Always throws. */
  addExtension(_name: string, _extension: object): never {
    throw new TypeError(NO_EXTENSIONS)
  }

  hasExtension(_name: string): boolean {
    return false
  }

  getExtension(_name: string): undefined {
    return undefined
  }

  removeExtension(_name: string): void {}

  #load(given: unknown): MaybePromise<EngineTemplate> {
    if (given instanceof Template) return Template.compiledOf(given)
    const name = typeof given === 'string' ? given : safeText(given)
    if (name === undefined) throw new TypeError(`A template's name must be a string, not ${describe(given)}.`)
    try {
      const found = this.engine.loadTemplate(name)
      return isPending(found) ? Promise.resolve(found).catch((error) => missing(name, error)) : found
    } catch (error) {
      return missing(name, error)
    }
  }

  #loadNow(name: unknown): EngineTemplate {
    const found = this.#load(name)
    if (isPending(found)) throw Object.assign(new PendingValueError(found), { message: 'A loader is async, so this call needs a callback.' })
    return found
  }

  #faceOf(compiled: EngineTemplate): Template {
    if (!this.#faces.has(compiled)) this.#faces.set(compiled, Template.around(compiled, this))
    return this.#faces.get(compiled) as Template
  }

  /** A template is always compiled when it is loaded, whatever `eagerCompile` says. */
  getTemplate(name: string, eagerCompile?: boolean): Template
  getTemplate(name: string, callback: Callback<Template>): undefined
  getTemplate(name: string, eagerCompile: boolean, callback: Callback<Template>): undefined
  getTemplate(name: string, ...rest: unknown[]): Template | undefined {
    const callback = rest.find((arg) => typeof arg === 'function') as Callback<Template> | undefined
    if (callback === undefined) return this.#faceOf(this.#loadNow(name))
    let found: MaybePromise<Template>
    try {
      found = andThen(this.#load(name), (compiled) => this.#faceOf(compiled))
    } catch (error) {
      return void callback(error as Error)
    }
    if (isPending(found)) answer(callback, () => found)
    else callback(null, found)
  }

  render(name: string | Template, data?: object | null): string
  render(name: string | Template, callback: Callback<string>): null
  render(name: string | Template, data: object | null | undefined, callback: Callback<string>): null
  render(name: string | Template, data?: object | null, callback?: Callback<string>): string | null
  render(name: string | Template, data?: object | null, callback?: Callback<string>): string | null {
    if (typeof data === 'function') return this.render(name, undefined, data as Callback<string>)
    if (!callback) return renderNow(this, this.#loadNow(name), data)
    answer(callback, () => andThen(this.#load(name), (template) => renderSoon(this, template, data)))
    return null
  }

  /** Relative names in `source` start from `options.path`. */
  renderString(source: string, data?: object | null, options?: { path?: string }): string
  renderString(source: string, data: object | null | undefined, callback: Callback<string>): null
  renderString(source: string, data: object | null | undefined, options: { path?: string } | undefined, callback: Callback<string>): null
  renderString(source: string, data?: object | null, options?: { path?: string } | Callback<string>, callback?: Callback<string>): string | null
  renderString(source: string, data?: object | null, options?: { path?: string } | Callback<string>, callback?: Callback<string>): string | null {
    if (typeof options === 'function') return this.#fromString(source).render(data, options)
    return this.#fromString(source, options?.path).render(data, callback)
  }

  #fromString(source: string, path?: string): Template {
    if (typeof source !== 'string') return new Template(source, this, path)
    if (this.#strings?.revision !== revision.current) this.#strings = { revision: revision.current, templates: new BoundedCache() }
    const { templates } = this.#strings
    const known = templates.get(source)
    // A compiled template weighs far more than its source, so it counts as much as keeps some hundreds.
    return known !== undefined && known.path === path ? known : templates.set(source, new Template(source, this, path), 2 ** 18)
  }

  /** Makes `res.render` use this environment, for views of any extension. */
  express(app: ExpressApp): this {
    const render = (name: string, data: object, callback: Callback<string>): void => void this.render(name, data, callback)
    class View {
      readonly name: string
      readonly path: string
      readonly ext: string

      constructor(name: string, { defaultEngine }: { defaultEngine?: string }) {
        const own = extname(name)
        if (own === '' && !defaultEngine) throw new Error(`The view '${name}' has no extension, and 'view engine' is not set.`)
        this.ext = own || `.${defaultEngine?.replace(/^\./, '')}`
        this.name = own ? name : name + this.ext
        this.path = name
      }

      render(data: object, callback: Callback<string>): void {
        render(this.name, data, callback)
      }
    }
    app.set('view', View)
    app.set('nunjucksEnv', this)
    return this
  }
}

hideMethods(Environment)
