/** What every adapter does between its framework and an engine. */
import { Context as TemplateContext } from '../runtime/context'
import { debugPage } from './debug-page'
import { layerOf, merge } from '../request/merged-variables'
import type { Renderable, RenderOptions } from '../runtime/renderable'
import { type AnyRequest, attach, type Server, type Suppliers } from '../request/request'
import { checkOptions } from '../options/checks'
import { refuseOtherCopy } from '../options/copies'
import { isRenderable, type View } from '../engine/select'
import { keepScene, sceneOf } from '../errors/scene'
import { plainName } from '../text/name'
import { Template } from '../engine/template'
import { isPending, isPlainObject } from '../values'
import { guardPromises } from '../values/guard-promises'
import { Chunks } from './chunks'
import { asError } from './thrown'

/** An `Engine`, an `Engines`, or any other backend. */
export interface ViewEngine {
  readonly debug: boolean
  getTemplateAsync(name: string, options?: { using?: string }): Promise<Renderable>
  selectTemplateAsync(names: readonly string[], options?: { using?: string }): Promise<Renderable>
}

/** @internal */
export type TemplateSource = Omit<ViewEngine, 'debug'>

/** @internal */
export type Using = { using?: string }

/** A value, or a function that picks one for each request. Without a pick, the engine's option holds. */
type PerRequest<Context> = string | ((context: Context) => string | false | null | undefined)

export interface AdapterOptions<Context> extends Suppliers<Context> {
  language?: PerRequest<Context>
  timeZone?: PerRequest<Context>
  /** How a whole page is handed to the framework. Middleware that rewrites pages may need `string`. Default: `buffer`. */
  body?: 'buffer' | 'string'
}

export interface ViewOptions {
  language?: string
  timeZone?: string
  autoescape?: boolean
  /** Sends the page as it is rendered. */
  stream?: boolean
  /** The name of one of several engines. */
  using?: string
  signal?: AbortSignal
}

/** @internal */
export interface Framework<Context> extends Omit<Server<Context>, 'suppliers'> {
  request(context: Context): AnyRequest
  /** Where to find templates, if the framework adds rules of its own to the engine's. */
  source?(context: Context): TemplateSource
  /** The framework's own variables. An earlier object wins. */
  locals(context: Context): readonly object[]
  /** Calls `stop` when the client is gone, which it may be already. */
  onClose(context: Context, stop: () => void): void
  /** Ends a response that has begun, so that half a page cannot pass for a whole one. */
  breakOff?(context: Context, error: Error): void
}

/** @internal */
export type Body = string | Buffer

/** @internal */
export const HTML = 'text/html; charset=utf-8'

/** @internal The site's own policy might forbid the debug page's style. */
export const DEBUG_HEADERS = {
  'content-type': HTML,
  'cache-control': 'no-store',
  'content-security-policy': "default-src 'none'; style-src 'unsafe-inline'",
}

const ADAPTER_OPTIONS = ['language', 'timeZone', 'body', 'csrfToken', 'cspNonce', 'user', 'permissions', 'messages']
const VIEW_OPTIONS = ['language', 'timeZone', 'autoescape', 'stream', 'using', 'signal']
const NO_OPTIONS: ViewOptions = Object.freeze({})

type Produce<T> = (template: Renderable, data: object | undefined, options: RenderOptions) => Promise<T>

const toText: Produce<string> = (template, data, options) => template.renderAsync(data, options)

/** A whole page that goes straight to the client is made as bytes: docs/speed.md has the comparison. */
const toBody: Produce<Body> = (template, data, options) =>
  template instanceof Template ? template.renderToBufferAsync(data, options) : toText(template, data, options)

function withLocals(data: object | undefined, locals: readonly object[]): object | undefined {
  if (locals.length === 0) return data
  if (data === undefined || data === null) return merge(locals)
  // The render explains what is wrong with such data.
  if (typeof data !== 'object' || Array.isArray(data) || isPending(data)) return data
  if (isPlainObject(data)) return merge([data, ...locals])
  if (data instanceof TemplateContext) return merge([data.flatten(), ...locals])
  refuseOtherCopy(data)
  return merge([data instanceof Map ? Object.fromEntries(data) : layerOf(data), ...locals])
}

/** @internal */
export function templateOf(engine: TemplateSource, view: View, using?: Using): Renderable | Promise<Renderable> {
  if (isRenderable(view)) return view
  if (Array.isArray(view)) return engine.selectTemplateAsync(view.map(plainName), using)
  return engine.getTemplateAsync(plainName(view) as string, using)
}

function pick<Context>(choice: PerRequest<Context> | undefined, context: Context): string | undefined {
  return (typeof choice === 'function' ? choice(context) : choice) || undefined
}

/** A template that did not load, or one of another library, has left no scene of its own. */
function layersAt(error: Error, data: object | undefined, variables: object | undefined): readonly unknown[] {
  const layers = ('templateStack' in error ? sceneOf(error)?.layers : undefined) ?? [variables]
  // The copy of an instance has only getters, which the debug page does not run.
  return layers.flatMap((layer) => (layer === variables ? [data, layer] : [layer]))
}

/** @internal */
export function checkEngine(engine: ViewEngine): void {
  if (typeof engine?.getTemplateAsync !== 'function') throw new TypeError('The adapter needs an Engine or an Engines.')
}

/** @internal */
export class Views<Context> {
  readonly #server: Server<Context>
  readonly #toBody: Produce<Body>
  /** What renders have thrown under `debug`. */
  readonly #failures = new WeakSet<object>()

  constructor(
    readonly engine: ViewEngine,
    private readonly options: AdapterOptions<Context>,
    private readonly framework: Framework<Context>,
  ) {
    checkEngine(engine)
    checkOptions('The adapter', options, ADAPTER_OPTIONS)
    const { body = 'buffer', ...perRequest } = options
    if (body !== 'buffer' && body !== 'string') throw new TypeError("The adapter's option 'body' must be 'buffer' or 'string'.")
    this.#toBody = body === 'string' ? toText : toBody
    for (const [name, value] of Object.entries(perRequest)) {
      const isFixed = typeof value === 'string' && VIEW_OPTIONS.includes(name)
      if (value === undefined || typeof value === 'function' || isFixed) continue
      throw new TypeError(`The adapter's option '${name}' must be a function of the request.`)
    }
    this.#server = { suppliers: options, holders: framework.holders, host: framework.host, form: framework.form }
  }

  text(context: Context, name: View, data?: object, options?: ViewOptions): Promise<string> {
    return this.#render(context, name, data, options, toText)
  }

  /** A stream is given once its first chunk is ready, so an early error can still be a proper response. */
  body(context: Context, name: View, data?: object, options?: ViewOptions): Promise<Body | Chunks> {
    if (!options?.stream) return this.#render(context, name, data, options, this.#toBody)
    return this.#render(context, name, data, options, async (template, variables, renderOptions) => {
      const breakOff = (error: Error): void => this.framework.breakOff?.(context, error)
      const chunks = new Chunks(template.renderToStream(variables, renderOptions), breakOff)
      this.framework.onClose(context, () => chunks.abandon())
      await chunks.start()
      if (renderOptions.request?.method === 'HEAD') void chunks.return()
      return chunks
    })
  }

  /** The page to show for an error, if one of these renders threw it under `debug`. */
  debugPage(error: unknown): string | undefined {
    return this.#failures.has(error as object) ? debugPage(error) : undefined
  }

  async #render<T>(
    context: Context,
    name: View,
    data: object | undefined,
    options = NO_OPTIONS,
    produce: Produce<T>,
  ) {
    const { engine, framework } = this
    const request = framework.request(context)
    let variables: object | undefined
    try {
      variables = withLocals(data, framework.locals(context))
      guardPromises(variables)
      if (options !== NO_OPTIONS) checkOptions('A view', options, VIEW_OPTIONS)
      const using = options.using === undefined ? undefined : { using: options.using }
      const template = await templateOf(framework.source?.(context) ?? engine, name, using)
      const language = options.language ?? pick(this.options.language, context)
      const timeZone = options.timeZone ?? pick(this.options.timeZone, context)
      attach(request, { server: this.#server, context, data, variables })
      const { autoescape, signal } = options
      return await produce(template, variables, { request, language, timeZone, autoescape, signal })
    } catch (thrown) {
      // An error with a status of its own, such as a 404 from a query, is an answer and not a fault.
      const { status, statusCode } = Object(thrown) as { status?: unknown; statusCode?: unknown }
      if (Number(status ?? statusCode) < 500) throw thrown
      const error = asError(thrown)
      if (!engine.debug) throw error
      this.#failures.add(error)
      attach(request, { server: this.#server, context, data, variables })
      keepScene(error, { layers: layersAt(error, data, variables), request })
      throw error
    }
  }
}
