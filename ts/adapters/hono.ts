/** `nuages/hono`. */
import type { Context, MiddlewareHandler } from 'hono'
import { webBody, whenAborted } from './chunks'
import { type AdapterOptions, DEBUG_HEADERS, type Framework, HTML } from './views'
import { type TemplateName, type ViewEngine, type ViewOptions, Views } from './views'

export interface HonoViewOptions extends ViewOptions {
  /** Default: HTML. */
  contentType?: string
}

declare module 'hono' {
  interface ContextRenderer {
    (name: TemplateName, data?: object, options?: HonoViewOptions): Promise<Response>
  }
}

export type HonoOptions = AdapterOptions<Context>

const HONO: Framework<Context> = {
  request: (context) => context.req.raw,
  holders: (context) => [context.var],
  locals: (context) => [context.var],
  onClose: (context, stop) => whenAborted(context.req.raw, stop),
}

/** Middleware that makes `c.render` render a template. */
export function views(engine: ViewEngine, options: HonoOptions = {}): MiddlewareHandler {
  const renderer = new Views(engine, options, HONO)
  return async (context, next) => {
    context.setRenderer(async (name, data, { contentType = HTML, ...viewOptions } = {}) => {
      const body = await renderer.body(context, name, data, viewOptions)
      return context.newResponse(webBody(body), undefined, { 'content-type': contentType })
    })
    await next()
    const page = context.error && context.res.status >= 500 ? renderer.debugPage(context.error) : undefined
    if (page === undefined) return
    context.res = new Response(page, { status: 500 })
    for (const [name, value] of Object.entries(DEBUG_HEADERS)) context.header(name, value)
    context.header('content-length', undefined)
  }
}
