/** `nuages/fetch`, for any server that answers a `Request` with a `Response`. */
import type { MaybePromise } from '../values/pending'
import { guardPromises } from '../values/guard-promises'
import type { View } from '../engine/select'
import type { RenderArguments, TemplateName } from '../engine/typed-names'
import { webBody } from './chunks'
import { whenAborted } from './connection'
import { hasForm, readForm } from './fetch-form'
import { type AdapterOptions, DEBUG_HEADERS, type Framework, HTML } from './views'
import { type ViewEngine, type ViewOptions, Views } from './views'

export interface ResponseOptions
  extends ResponseInit, AdapterOptions<Request>, Omit<ViewOptions, 'language' | 'timeZone'> {}

/** May return a response to use instead. */
export type PostRenderCallback = (response: Response) => MaybePromise<Response | undefined | void>

const FETCH: Framework<Request> = {
  request: (request) => request,
  holders: (request) => [request],
  form: (request) => (hasForm(request) ? readForm(() => request.clone().formData()) : undefined),
  locals: () => [],
  onClose: whenAborted,
}

/** Renders a page into a `Response`. Under `debug`, a failure gives the debug page; otherwise it rejects. */
export function render<V extends View>(
  engine: ViewEngine,
  request: Request,
  name: TemplateName<V>,
  ...rest: RenderArguments<V, ResponseOptions>
): Promise<Response>
export async function render(
  engine: ViewEngine,
  request: Request,
  name: View,
  data?: object,
  options: ResponseOptions = {},
): Promise<Response> {
  const { status, statusText, headers: given, stream, using, signal, autoescape, ...adapterOptions } = options
  const views = new Views(engine, adapterOptions, FETCH)
  if (typeof request?.url !== 'string')
    throw new TypeError('render() takes the engine, the Request, and then the name.')
  const headers = new Headers(given)
  if (!headers.has('content-type')) headers.set('content-type', HTML)
  try {
    const body = await views.body(request, name, data, { stream, using, signal, autoescape })
    return new Response(webBody(body), { status, statusText, headers })
  } catch (error) {
    const page = views.debugPage(error)
    if (page === undefined) throw error
    return new Response(page, { status: 500, headers: DEBUG_HEADERS })
  }
}

/** A response that is not rendered yet, so that middleware can still change its template, data, status and headers. */
export class TemplateResponse<Data extends object = Record<string, unknown>, V extends View = View> {
  templateName: View
  status: number
  readonly headers: Headers
  readonly #engine: ViewEngine
  readonly #options: ResponseOptions
  readonly #callbacks: PostRenderCallback[] = []
  #response: Promise<Response> | undefined

  constructor(
    engine: ViewEngine,
    readonly request: Request,
    // Middleware may still add variables, so only the name is checked.
    templateName: TemplateName<V>,
    public data: Data = {} as Data,
    options: ResponseOptions = {},
  ) {
    guardPromises(data)
    this.templateName = templateName
    this.status = options.status ?? 200
    this.headers = new Headers(options.headers)
    this.#engine = engine
    this.#options = options
  }

  /** Whether `render` has been called, after which changes have no effect. */
  get isRendered(): boolean {
    return this.#response !== undefined
  }

  /** Callbacks run in order after the render. One that is added later runs as soon as the others have. */
  addPostRenderCallback(callback: PostRenderCallback): this {
    if (typeof callback !== 'function') throw new TypeError('addPostRenderCallback() takes a function.')
    if (this.#response === undefined) this.#callbacks.push(callback)
    else {
      this.#response = after(this.#response, callback)
      // The next `render()` reports a failure. There may be none.
      this.#response.catch(() => {})
    }
    return this
  }

  /** Renders once, however often it is called. */
  render(): Promise<Response> {
    const options = { ...this.#options, status: this.status, headers: this.headers }
    this.#response ??= this.#callbacks.reduce(
      after,
      render(this.#engine, this.request, this.templateName, this.data, options),
    )
    return this.#response
  }
}

async function after(pending: Promise<Response>, callback: PostRenderCallback): Promise<Response> {
  const response = await pending
  const replacement = await callback(response)
  return typeof replacement === 'object' && replacement !== null && 'headers' in replacement ? replacement : response
}
