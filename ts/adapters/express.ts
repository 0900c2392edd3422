/** `nuages/express`, for Express 4 and 5. */
import { extname, isAbsolute, relative, sep } from 'node:path'
import type { Application, Request, Response } from 'express'
import { Chunks } from './chunks'
import { breakOff, isClosed, whenClosed } from './connection'
import { asError } from './thrown'
import { type AdapterOptions, checkEngine, DEBUG_HEADERS, type Framework, guardPromises, HTML } from './views'
import { type TemplateName, type ViewEngine, type ViewOptions, Views } from './views'

declare module 'express-serve-static-core' {
  interface Response {
    render(view: TemplateName, data?: object, options?: ViewOptions): void
  }
}

export type ExpressOptions = AdapterOptions<Request>

type Callback = (error: Error | null, html?: string) => void

const responseOf = (request: Request): Response => request.res as Response

const EXPRESS: Framework<Request> = {
  request: (request) => request,
  holders: (request) => [request, responseOf(request).locals],
  locals: (request) => [responseOf(request).locals, request.app.locals],
  onClose: (request, stop) => whenClosed(responseOf(request), stop),
}

/** As with any view engine, the setting 'view engine' gives the extension of a name that has none. */
function withExtension(name: TemplateName, extension: unknown): TemplateName {
  if (typeof extension !== 'string') return name
  if (Array.isArray(name)) return name.map((each) => withExtension(each, extension) as string)
  if (typeof name !== 'string') return name
  const [file] = name.split('#', 1)
  return extname(file) === '' ? `${file}.${extension.replace(/^\./, '')}${name.slice(file.length)}` : name
}

/** Calls back outside the promise, so that the callback's own exception is not taken for the render's. */
function callBack(page: Promise<string>, callback: Callback): void {
  page.then(
    (html) => process.nextTick(callback, null, html),
    (error) => process.nextTick(callback, asError(error)),
  )
}

function renderFile(engine: ViewEngine, name: string, data: object, callback: Callback): void {
  guardPromises(data)
  callBack(
    engine.getTemplateAsync(name).then((template) => template.renderAsync(data)),
    callback,
  )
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

/** Makes `res.render` and `app.render` use `engine`. */
export function install(app: Application, engine: ViewEngine, options: ExpressOptions = {}): void {
  const views = new Views(engine, options, EXPRESS)
  const { response: prototype } = app as Application & { response?: Response }
  if (prototype === undefined) {
    throw new TypeError(
      'install() takes an Express application. In NestJS, that is app.getHttpAdapter().getInstance().',
    )
  }

  class View {
    readonly path: string

    constructor(name: string, { defaultEngine }: { defaultEngine?: string }) {
      this.path = withExtension(name, defaultEngine) as string
    }

    render(data: object, callback: Callback): void {
      renderFile(engine, this.path, data, callback)
    }
  }

  async function send(response: Response, name: TemplateName, data?: object, viewOptions?: ViewOptions): Promise<void> {
    const { req: request } = response
    const { next } = request
    try {
      const body = await views.body(request, name, data, viewOptions)
      if (!response.hasHeader('content-type')) response.setHeader('Content-Type', HTML)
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

  const original = prototype.render
  function render(this: Response, view: TemplateName, data?: object | Callback, last?: ViewOptions | Callback): void {
    const { app: current } = this.req
    // A mounted application inherits this method, but may have a view engine of its own.
    if (current.settings.view !== View && Object.hasOwn(current.settings, 'view engine')) {
      return Reflect.apply(original, this, [view, data, last])
    }
    const name = withExtension(view, current.settings['view engine'])
    if (typeof data === 'function') callBack(views.text(this.req, name), data as Callback)
    else if (typeof last === 'function') callBack(views.text(this.req, name, data), last)
    else void send(this, name, data, last)
  }

  app.set('view', View)
  prototype.render = render as Response['render']
}

/** For `app.engine('html', viewEngine(engine))`. Express finds the file, so `dirs` must hold its 'views' folder. */
export function viewEngine(engine: ViewEngine): (path: string, data: object, callback: Callback) => void {
  checkEngine(engine)
  return function (this: { root?: string | string[] } | undefined, path, data, callback) {
    // The folders come from Express's View. The `settings` among the data may be a visitor's.
    const names = [this?.root ?? []].flat().map((root) => relative(root, path))
    const name = names.find((each) => !each.startsWith(`..${sep}`) && !isAbsolute(each))
    renderFile(engine, name?.replaceAll(sep, '/') ?? path, data, callback)
  }
}
