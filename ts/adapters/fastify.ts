/** `nuages/fastify`. */
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify'
import { Chunks, whenClosed } from './chunks'
import { type AdapterOptions, asError, DEBUG_HEADERS, type Framework, HTML } from './views'
import { type TemplateName, type ViewEngine, type ViewOptions, Views } from './views'

declare module 'fastify' {
  interface FastifyReply {
    /** Variables for every view of this reply. */
    locals: Record<string, unknown>
    /** Renders a page and sends it. */
    view(name: TemplateName, data?: object, options?: ViewOptions): FastifyReply
    /** Renders a page, for the handler to return. */
    viewAsync(name: TemplateName, data?: object, options?: Omit<ViewOptions, 'stream'>): Promise<string>
  }
}

export interface FastifyOptions extends AdapterOptions<FastifyRequest> {
  engine: ViewEngine
}

const LOCALS = Symbol('nuages.locals')
const REPLY = Symbol('nuages.reply')

type Reply = FastifyReply & { [LOCALS]?: object | null }
type Request = FastifyRequest & { [REPLY]?: Reply }

const replyOf = (request: Request): Reply => request[REPLY] as Reply

function requestOf(reply: FastifyReply): Request {
  const request: Request = reply.request
  request[REPLY] = reply
  return request
}

const FASTIFY: Framework<Request> = {
  request: (request) => request.raw,
  holders: (request) => [request, replyOf(request)[LOCALS], replyOf(request)],
  locals: (request) => {
    const locals = replyOf(request)[LOCALS]
    return locals ? [locals] : []
  },
  onClose: (request, stop) => whenClosed(replyOf(request).raw, stop),
}

/** In @fastify/flash the request's `flash` writes, and the reply's reads. */
const flashed = (request: Request): unknown => (replyOf(request) as { flash?(): unknown }).flash?.()

const asHtml = (reply: FastifyReply): FastifyReply => (reply.hasHeader('content-type') ? reply : reply.type(HTML))

/** The error takes its usual way through the log and the handlers, and then the answer is replaced. */
function showDebugPages(app: FastifyInstance, renderer: Views<Request>): void {
  const pages = new WeakMap<FastifyReply, string | undefined>()
  app.addHook('onError', async (_, reply, error) => void pages.set(reply, renderer.debugPage(error)))
  app.addHook('onSend', async (_, reply, payload) => {
    const page = pages.get(reply)
    if (page === undefined || reply.statusCode < 500) return payload
    reply.headers(DEBUG_HEADERS).removeHeader('content-length')
    return page
  })
}

/** A plugin: `app.register(views, { engine })`. */
export async function views(app: FastifyInstance, { engine, ...options }: FastifyOptions): Promise<void> {
  const renderer = new Views(engine, { messages: flashed, ...options }, FASTIFY)
  app.decorateRequest(REPLY, null)
  app.decorateReply(LOCALS, null)
  app.decorateReply('locals', {
    getter(this: Reply) {
      return (this[LOCALS] ??= {}) as Record<string, unknown>
    },
    setter(this: Reply, locals: object) {
      this[LOCALS] = locals
    },
  })
  app.decorateReply('view', function (name: TemplateName, data?: object, viewOptions?: ViewOptions) {
    renderer
      .body(requestOf(this), name, data, viewOptions)
      .then((body) => void asHtml(this).send(body instanceof Chunks ? body.toReadable() : body))
      .catch((error) => void this.send(asError(error)))
    return this
  })
  app.decorateReply('viewAsync', async function (name: TemplateName, data?: object, viewOptions?: ViewOptions) {
    const page = await renderer.text(requestOf(this), name, data, viewOptions)
    asHtml(this)
    return page
  })
  if (engine.debug) showDebugPages(app, renderer)
}

// What fastify-plugin would do: the decorators belong to the instance that registers the plugin.
Object.assign(views, { [Symbol.for('skip-override')]: true, [Symbol.for('plugin-meta')]: { name: 'nuages' } })
