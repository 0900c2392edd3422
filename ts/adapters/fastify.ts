/** `nuages/fastify`. */
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify'
import { Engine } from '../engine/engine'
import { TemplateDoesNotExist } from '../errors'
import { plainName } from '../text/name'
import { guardPromises } from '../values/guard-promises'
import type { View } from '../engine/select'
import type { RenderArguments, TemplateName } from '../engine/typed-names'
import { Chunks } from './chunks'
import { breakOff, whenClosed } from './connection'
import { backendsOf, extensionOf, isForCustomBackend, isOtherLanguage } from './other-engines'
import { asError } from './thrown'
import { type AdapterOptions, DEBUG_HEADERS, type Framework, HTML } from './views'
import { type ViewEngine, type ViewOptions, Views } from './views'

declare module 'fastify' {
  interface FastifyReply {
    /** Variables for every view of this reply. */
    locals: Record<string, unknown>
    /** Renders a page and sends it. */
    view<V extends View>(name: TemplateName<V>, ...rest: RenderArguments<V, ViewOptions>): FastifyReply
    /** Renders a page, for the handler to return. */
    viewAsync<V extends View>(name: TemplateName<V>, ...rest: RenderArguments<V, Omit<ViewOptions, 'stream'>>): Promise<string>
  }
}

export interface FastifyOptions extends AdapterOptions<FastifyRequest> {
  engine: ViewEngine
  /** The name of the reply's method. The other method has `Async` after it. Default: `view`. */
  propertyName?: string
}

const LOCALS = Symbol('nuages.locals')
const REPLY = Symbol('nuages.reply')

type Reply = FastifyReply & { [LOCALS]?: object | null }
type Request = FastifyRequest & { [REPLY]?: Reply }
type Method<Result> = (this: Reply, name: View, data?: object, options?: ViewOptions) => Result

const replyOf = (request: Request): Reply => request[REPLY] as Reply

function requestOf(reply: FastifyReply): Request {
  const request: Request = reply.request
  request[REPLY] = reply
  return request
}

/** If another plugin brought `locals`, it keeps them itself. */
function localsOf(request: Request): object | null | undefined {
  const reply = replyOf(request)
  return LOCALS in reply ? reply[LOCALS] : reply.locals
}

const FASTIFY: Framework<Request> = {
  request: (request) => request.raw,
  holders: (request) => [request, localsOf(request), replyOf(request)],
  // Fastify 4 has no `host`, and its `hostname` keeps the port.
  host: (request) => request.host ?? request.hostname,
  locals: (request) => {
    const locals = localsOf(request)
    return locals ? [locals] : []
  },
  onClose: (request, stop) => whenClosed(replyOf(request).raw, stop),
  breakOff: (request, error) => breakOff(replyOf(request).raw, error),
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

function addLocals(app: FastifyInstance): void {
  app.decorateReply(LOCALS, null)
  app.decorateReply('locals', {
    getter(this: Reply) {
      return (this[LOCALS] ??= {}) as Record<string, unknown>
    },
    setter(this: Reply, locals: object) {
      this[LOCALS] = locals
    },
  })
}

/** Languages of @fastify/view that Django's would half understand. */
const LOOKALIKES = ['.njk', '.liquid', '.twig', '.dot']

async function isOurs(engine: ViewEngine, view: View): Promise<boolean> {
  const name = plainName(view)
  if (typeof name !== 'string') return true
  const extension = extensionOf(name)
  if (isOtherLanguage(extension)) return isForCustomBackend(engine, name)
  if (LOOKALIKES.includes(extension) && backendsOf(engine).every((backend) => backend instanceof Engine)) return false
  try {
    await engine.getTemplateAsync(name)
    return true
  } catch (error) {
    // Only we have partials. The render reports any other fault.
    return !(error instanceof TemplateDoesNotExist) || name.includes('#')
  }
}

/** Adds the two methods of a name. They render with the engine of the plugin that is nearest to the route. */
function addMethods(app: FastifyInstance, name: string, renderer: Views<Request>): void {
  // A child plugin inherits this decorator, or hides it with its own.
  const key = Symbol.for(`nuages.fastify.${name}`)
  if (Object.hasOwn(app, key)) {
    const advice = "Give this engine a 'propertyName', register it in a child plugin, or put both in one Engines."
    throw new TypeError(`This Fastify instance already has an engine for reply.${name}. ${advice}`)
  }
  app.decorate(key, renderer)
  const rendererOf = (reply: Reply): Views<Request> => Reflect.get(reply.server, key)

  const view: Method<Reply> = function (page, data, options) {
    rendererOf(this)
      .body(requestOf(this), page, data, options)
      .then((body) => void asHtml(this).send(body instanceof Chunks ? body.toReadable() : body))
      .catch((error) => void this.send(asError(error)))
    return this
  }
  decorate(app, name, view, (theirs) => function (page, data, options) {
    guardPromises(data)
    isOurs(rendererOf(this).engine, page)
      // A reply is a thenable, which fails with the connection. Only a failure to call is ours to report.
      .then((ours) => void Promise.resolve((ours ? view : theirs).call(this, page, data, options)).catch(() => {}))
      .catch((error) => void this.send(asError(error)))
    return this
  })

  const viewAsync: Method<Promise<string>> = async function (page, data, options) {
    const text = await rendererOf(this).text(requestOf(this), page, data, options)
    asHtml(this)
    return text
  }
  decorate(app, `${name}Async`, viewAsync, (theirs) => async function (page, data, options) {
    guardPromises(data)
    return ((await isOurs(rendererOf(this).engine, page)) ? viewAsync : theirs).call(this, page, data, options)
  })
}

const ourMethods = new WeakSet<object>()

/** Fastify cannot replace a decorator, so where a plugin such as @fastify/view has the name, each reply gets `share`'s method. */
function decorate<T>(app: FastifyInstance, name: string, method: Method<T>, share: (theirs: Method<T>) => Method<T>): void {
  ourMethods.add(method)
  if (!app.hasReplyDecorator(name)) return void app.decorateReply(name, method)
  app.addHook('onRequest', (_, reply, done) => {
    const present = Reflect.get(reply, name) as Method<T>
    if (!ourMethods.has(present)) {
      const shared = typeof present === 'function' ? share(present) : method
      ourMethods.add(shared)
      Reflect.set(reply, name, shared)
    }
    done()
  })
}

/** A plugin: `app.register(views, { engine })`. */
export async function views(instance: object, given: FastifyOptions): Promise<void> {
  // NestJS brings its own copy of Fastify, whose types differ from those of any other release.
  const app = instance as FastifyInstance
  const { engine, propertyName = 'view', ...options } = given
  if (typeof propertyName !== 'string' || propertyName === '') throw new TypeError("The option 'propertyName' must be a name.")
  const renderer = new Views(engine, { messages: flashed, ...options }, FASTIFY)
  if (!app.hasRequestDecorator(REPLY)) app.decorateRequest(REPLY, null)
  if (!app.hasReplyDecorator('locals')) addLocals(app)
  addMethods(app, propertyName, renderer)
  if (engine.debug) showDebugPages(app, renderer)
}

// What fastify-plugin would do: the decorators belong to the instance that registers the plugin.
Object.assign(views, { [Symbol.for('skip-override')]: true, [Symbol.for('plugin-meta')]: { name: 'nuages' } })
