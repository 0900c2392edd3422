/** `nuages/express`, for Express 4 and 5. */
import type { Application, Request, Response } from 'express'
import { isRenderable, type View } from '../engine/select'
import { merge } from '../request/merged-variables'
import { plainName } from '../text/name'
import { guardPromises } from '../values/guard-promises'
import { Chunks } from './chunks'
import { breakOff, isClosed, whenClosed } from './connection'
import { EngineViews } from './express-folders'
import { type ExpressApp, type ExpressView, Lookup } from './express-lookup'
import { type Callback, callBack } from './express-plain'
import './express-types'
import { asError } from './thrown'
import { type AdapterOptions, DEBUG_HEADERS, type Framework, HTML, templateOf } from './views'
import { type ViewEngine, type ViewOptions, Views } from './views'

export { __express } from './express-default'
export { viewEngine } from './express-plain'

export type ExpressOptions = AdapterOptions<Request>

interface Internals {
  response?: Response
  /** The packages that put Express on HTTP/2 keep a second prototype here. */
  http2Response?: Response
  handle(request: Request, ...rest: unknown[]): void
}

type App = Application & ExpressApp & Internals

/** What `install` has given an application, or one that is mounted on it. */
interface Site {
  readonly lookup: Lookup
  readonly views: Views<Request>
}

/** By the class in the application's `view` setting. */
const sites = new WeakMap<object, Site>()
const siteIn = (app: ExpressApp): Site | undefined => sites.get(app.settings.view as object)

const responseOf = (request: Request): Response => request.res as Response

const EXPRESS: Framework<Request> = {
  request: (request) => request,
  holders: (request) => [request, responseOf(request).locals],
  locals: (request) => [responseOf(request).locals, request.app.locals],
  onClose: (request, stop) => whenClosed(responseOf(request), stop),
}

async function renderText(lookup: Lookup, view: View, data: object): Promise<string> {
  guardPromises(data)
  return (await templateOf(lookup.source, view)).renderAsync(data)
}

/** Makes `app.render` use the site. */
function settle(app: App, site: Site): Site {
  const { lookup } = site
  function NuagesView(name: string, options: object) {
    if (lookup.isOthers(name)) return new lookup.ExpressView(plainName(name), options)
    return { path: name, render: (data: object, callback: Callback) => callBack(renderText(lookup, name, data), callback) }
  }
  sites.set(NuagesView, site)
  app.set('view', NuagesView)

  // Express caches a view under its name, and a template object has none.
  const { render } = app
  app.render = function (this: App, view: View, data?: object | Callback, last?: Callback) {
    if (!isRenderable(view)) return Reflect.apply(render, this, [view, data, last])
    if (typeof data === 'function') callBack(renderText(lookup, view, this.locals), data as Callback)
    else callBack(renderText(lookup, view, merge([data ?? {}, this.locals])), last as Callback)
  } as App['render']
  return site
}

/** A mounted application joins its parent's site, unless it has a View class of another package. */
function siteOf(app: App): Site | undefined {
  const own = siteIn(app)
  if (own !== undefined || app.parent === undefined) return own
  const hasExpressView = typeof (app.settings.view as ExpressView).prototype?.lookup === 'function'
  const inherited = hasExpressView ? siteOf(app.parent as App) : undefined
  return inherited && settle(app, { lookup: inherited.lookup.mounted(app), views: inherited.views })
}

/** Express tells a parent nothing of what is mounted below it, so each application joins when a request first shows it. */
const REQUEST_APP: PropertyDescriptor = {
  configurable: true,
  get(this: Request) {
    const app = Object.getPrototypeOf(this).app as App | undefined
    if (app?.parent !== undefined) siteOf(app)
    return app
  },
  set(this: Request, value: unknown) {
    Object.defineProperty(this, 'app', { value, writable: true })
  },
}

function reachMountedApps(app: App): void {
  const { handle, use } = app
  app.handle = function (request, ...rest) {
    if (!Object.hasOwn(request, 'app')) Object.defineProperty(request, 'app', REQUEST_APP)
    return handle.call(this, request, ...rest)
  }
  app.use = function (this: App, ...args: unknown[]) {
    const result: unknown = Reflect.apply(use, this, args)
    for (const used of args.flat(Infinity) as (App | undefined)[]) if (used?.parent === this) siteOf(used)
    return result
  } as App['use']
}

/** Express names the charset of a string that it sends, but not that of bytes. */
function setType(response: Response): void {
  const type = response.getHeader('content-type') ?? HTML
  if (typeof type !== 'string') return
  response.setHeader('Content-Type', `${type.replace(/\s*;\s*charset\s*=[^;]*/i, '')}; charset=utf-8`)
}

async function pour(chunks: Chunks, response: Response & { flush?(): void }): Promise<void> {
  let wake = (): void => {}
  response.on('drain', () => wake()).once('close', () => wake())
  for await (const chunk of chunks) {
    const hasRoom = response.write(chunk)
    // The compression middleware would hold the chunk back.
    response.flush?.()
    if (!hasRoom && !isClosed(response)) await new Promise<void>((resolve) => (wake = resolve))
  }
  if (!chunks.isAbandoned) response.end()
}

async function send({ views }: Site, response: Response, view: View, data?: object, options?: ViewOptions): Promise<void> {
  const { req: request } = response
  const { next } = request
  try {
    const body = await views.body(request, view, data, options)
    setType(response)
    if (body instanceof Chunks) await pour(body, response)
    else response.send(body)
  } catch (error) {
    const page = response.headersSent ? undefined : views.debugPage(error)
    if (page !== undefined) return void response.status(500).set(DEBUG_HEADERS).send(page)
    // Half a page must not look whole.
    if (response.headersSent && !response.writableEnded) breakOff(response, asError(error))
    next?.(error)
  }
}

/** An engine that `install` makes reloads in development, but shows no debug page, which nobody has asked for. */
const quietly = (lookup: Lookup): ViewEngine => ({ ...lookup.source, debug: false })

/** Makes `res.render` and `app.render` use `engine`. With no engine, the templates are those of the `views` setting. */
export function install(application: Application, engine?: ViewEngine, options: ExpressOptions = {}): void {
  const app = application as App
  const prototype = app?.response
  if (prototype === undefined) {
    throw new TypeError(
      'install() takes an Express application. In NestJS, that is app.getHttpAdapter().getInstance().',
    )
  }
  const lookup = new Lookup(app, new EngineViews(engine), siteIn(app)?.lookup.ExpressView ?? (app.settings.view as ExpressView))
  const source = (request: Request) => (siteIn(request.app as App)?.lookup ?? lookup).source
  const site = settle(app, { lookup, views: new Views(engine === undefined ? quietly(lookup) : engine, options, { ...EXPRESS, source }) })
  reachMountedApps(app)

  const original = prototype.render
  function render(this: Response, view: View, data?: object | Callback, last?: ViewOptions | Callback): void {
    const { req: request } = this
    const current = request.app as App
    const used = siteOf(current) ?? (current === app && !Object.hasOwn(app.settings, 'view engine') ? site : undefined)
    const callback = [data, last].find((each): each is Callback => typeof each === 'function')
    const given = data === callback ? undefined : data
    if (used === undefined || used.lookup.isOthers(view)) Reflect.apply(original, this, [plainName(view), given, callback])
    else if (callback === undefined) void send(used, this, view, given, last as ViewOptions | undefined)
    else callBack(used.views.text(request, view, given), callback)
  }
  for (const each of [prototype, app.http2Response ?? prototype]) each.render = render as Response['render']
}
