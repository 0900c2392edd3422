import { posix } from 'node:path'
import { attachPlace, TemplateDoesNotExist, TemplateError, TemplateSyntaxError } from '../../errors'
import type { Origin } from '../../loaders/origin'
import { isPending, type MaybePromise } from '../../values/pending'
import { isSafe } from '../../text/safe'
import { BOOLEAN, checkValues, ELSEWHERE, FUNCTION, OBJECT } from '../../options/checks'
import type { LoadedTemplate } from '../../runtime/renderable'
import { BaseEngine } from '../base'
import { BASE_OPTIONS, type BaseEngineOptions } from '../options'
import type { BackendRenderOptions, BackendTemplate, CompiledTemplate } from './foreign'
import { LazyText } from '../../request/request-variables'

/** The most used part of Nunjucks's `Environment`. Cast it to the type in `@types/nunjucks` for the rest. */
export interface NunjucksEnvironment {
  addFilter(name: string, filter: (...args: never[]) => unknown, async?: boolean): unknown
  addGlobal(name: string, value: unknown): unknown
  addExtension(name: string, extension: object): unknown
}

export interface NunjucksOptions extends BaseEngineOptions {
  /** Default: true. */
  autoescape?: boolean
  throwOnUndefined?: boolean
  trimBlocks?: boolean
  lstripBlocks?: boolean
  tags?: Partial<Record<`${'block' | 'variable' | 'comment'}${'Start' | 'End'}`, string>>
  /** Called once with Nunjucks's own environment, when the engine is made. */
  environment?(environment: NunjucksEnvironment): void
}

type Callback<T> = (error: unknown, result?: T) => void

interface NunjucksTemplate {
  readonly env: { readonly opts: object; getTemplate(...args: unknown[]): unknown }
  render(context: object, done?: Callback<string>): string | null
}

interface NunjucksModule {
  Environment: new (loaders: [], options: object) => NunjucksEnvironment & { getTemplate: unknown }
  Template: new (source: string, environment: object, path: string | undefined, eager: true) => NunjucksTemplate
  runtime: { SafeString: new (text: string) => object }
}

interface Compiled extends CompiledTemplate {
  readonly template: NunjucksTemplate
}

/** The options that go to Nunjucks. */
const SETTINGS = { autoescape: BOOLEAN, throwOnUndefined: BOOLEAN, trimBlocks: BOOLEAN, lstripBlocks: BOOLEAN, tags: OBJECT }
const CHECKS = { ...Object.fromEntries(BASE_OPTIONS.map((name) => [name, ELSEWHERE])), ...SETTINGS, environment: FUNCTION }

function loadNunjucks(): NunjucksModule {
  try {
    return require('nunjucks') as NunjucksModule
  } catch (cause) {
    throw new Error('The Nunjucks backend needs the nunjucks package:\n  npm install nunjucks', { cause })
  }
}

/** Nunjucks wraps every error. Ours, about a missing or a broken template, say more as they were. */
function unwrapped(error: unknown): unknown {
  for (let cause = error; cause instanceof Error; cause = cause.cause) {
    if (cause instanceof TemplateError) return cause
    if (!('Update' in cause)) break
  }
  return error
}

function syntaxError(cause: unknown, source: string, { name, templateName = name }: Origin): TemplateSyntaxError {
  const { message, lineno, colno } = cause as Error & { lineno?: number; colno?: number }
  const error = new TemplateSyntaxError(message.replace(/^\(.*\n\s*/, ''), { cause })
  // Nunjucks gives no line for a fault at the end of the source.
  const lineStart = source.split('\n', (lineno ?? 1) - 1).reduce((length, line) => length + line.length + 1, 0)
  const start = lineno ? Math.min(lineStart + (colno || 1) - 1, source.length) : source.trimEnd().length
  return attachPlace(error, { name, templateName, source, start, end: start + source.slice(start).search(/\s|$/) })
}

/** Nunjucks asks a template's environment whether to escape. So this template, and those that it loads, get a view of it. */
function withAutoescape(template: NunjucksTemplate, autoescape: boolean | undefined): NunjucksTemplate {
  if (autoescape === undefined) return template
  const { env } = template
  const inView = (loaded?: unknown) => loaded && Object.create(loaded, { env: { value: view } })
  const getTemplate = (...args: unknown[]): unknown => {
    const passOn = (done: Callback<unknown>): Callback<unknown> => (error, loaded) => done(error, inView(loaded))
    return env.getTemplate(...args.map((arg) => (typeof arg === 'function' ? passOn(arg as Callback<unknown>) : arg)))
  }
  const view: object = Object.assign(Object.create(env), { opts: { ...env.opts, autoescape }, getTemplate })
  return inView(template)
}

/** Nunjucks templates, found by Nuages's loaders. It needs the `nunjucks` package. */
export class Nunjucks extends BaseEngine<LoadedTemplate> {
  static override readonly appDirname = 'nunjucks'

  readonly environment: NunjucksEnvironment
  readonly #nunjucks = loadNunjucks()
  #mayWait = true

  constructor(options: NunjucksOptions = {}) {
    super({ ...options, name: options.name ?? 'nunjucks' })
    checkValues('Nunjucks', options, CHECKS)
    const settings = Object.fromEntries(Object.keys(SETTINGS).map((name) => [name, Reflect.get(options, name)]))
    // Without `dev`, Nunjucks drops the cause of each error.
    const environment = new this.#nunjucks.Environment([], { ...settings, dev: true })
    const own = (environment.getTemplate as (...args: unknown[]) => unknown).bind(environment)
    environment.getTemplate = (given: unknown, ...rest: unknown[]) => {
      const done = rest.find((arg) => typeof arg === 'function') as Callback<NunjucksTemplate> | undefined
      const name = given instanceof this.#nunjucks.runtime.SafeString ? String(given) : given
      return typeof name === 'string' ? this.#serve(name, rest[1], rest[2] === true, done) : own(name, ...rest)
    }
    this.environment = environment
    options.environment?.(environment)
  }

  protected compile(source: string, origin: Origin): CompiledTemplate {
    let template: NunjucksTemplate
    try {
      template = new this.#nunjucks.Template(source, this.environment, origin.templateName, true)
    } catch (error) {
      throw syntaxError(error, source, origin)
    }
    const compiled: Compiled = {
      template,
      render: (data, options) => this.#renderNow(withAutoescape(template, options.autoescape), this.#context(data, options)),
      renderAsync: (data, options) =>
        new Promise((resolve, reject) => {
          withAutoescape(template, options.autoescape).render(this.#context(data, options), (error, page) =>
            error ? reject(unwrapped(error)) : resolve(page!),
          )
        }),
    }
    return compiled
  }

  #context(data: object, { requestVariables }: BackendRenderOptions): object {
    const { SafeString } = this.#nunjucks.runtime
    const adapt = (value: unknown): unknown => {
      if (isSafe(value)) return new SafeString(String(value))
      if (!(value instanceof LazyText && value.isHtml)) return value
      return Object.defineProperty(new SafeString(''), 'val', { get: () => String(value) })
    }
    const entries = [...(data instanceof Map ? data : Object.entries(data)), ...Object.entries(requestVariables ?? {})]
    return Object.fromEntries(entries.map(([name, value]) => [name, adapt(value)]))
  }

  #renderNow(template: NunjucksTemplate, context: object): string {
    const outer = this.#mayWait
    this.#mayWait = false
    try {
      const page = template.render(context)
      if (page === null) throw new TemplateError('The template uses an asynchronous filter or tag. Use renderAsync().')
      return page
    } catch (error) {
      throw unwrapped(error)
    } finally {
      this.#mayWait = outer
    }
  }

  /** Stands in for Nunjucks's `getTemplate`, which its tags call. */
  #serve(name: string, parent: unknown, ignoreMissing: boolean, done?: Callback<NunjucksTemplate>): unknown {
    const isRelative = typeof parent === 'string' && /^\.\.?\//.test(name)
    const path = isRelative ? posix.join(posix.dirname(parent), name) : name
    const unpack = (found: unknown): NunjucksTemplate => (found as BackendTemplate<Compiled>).compiled.template
    if (done === undefined) return unpack(this.getTemplate(path))
    const fail = (error: unknown): void => {
      if (ignoreMissing && error instanceof TemplateDoesNotExist) done(null, unpack(this.fromString('')))
      else done(error)
    }
    let found: MaybePromise<unknown>
    try {
      found = this.#mayWait ? this.loadTemplate(path) : this.getTemplate(path)
    } catch (error) {
      return fail(error)
    }
    if (!isPending(found)) return done(null, unpack(found))
    return found.then((template) => done(null, unpack(template)), fail).then(undefined, done)
  }
}
