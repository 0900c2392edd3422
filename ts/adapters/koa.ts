/** `nuages/koa`. */
import type { Middleware, ParameterizedContext } from 'koa'
import { Chunks, whenClosed } from './chunks'
import { type AdapterOptions, DEBUG_HEADERS, type Framework, HTML } from './views'
import { type TemplateName, type ViewEngine, type ViewOptions, Views } from './views'

declare module 'koa' {
  interface ExtendableContext {
    /** Renders a page into the response's body. */
    render(name: TemplateName, data?: object, options?: ViewOptions): Promise<void>
  }
}

export type KoaOptions = AdapterOptions<ParameterizedContext>

const KOA: Framework<ParameterizedContext> = {
  request: (context) => context.req,
  holders: (context) => [context.request, context.state, context, context.req],
  locals: (context) => [context.state],
  onClose: (context, stop) => whenClosed(context.res, stop),
}

/** Middleware that adds `ctx.render`. */
export function views(engine: ViewEngine, options: KoaOptions = {}): Middleware {
  const renderer = new Views(engine, options, KOA)
  return (context, next) => {
    context.render = async (name, data, viewOptions) => {
      const body = await renderer.body(context, name, data, viewOptions)
      if (!context.res.hasHeader('content-type')) context.set('Content-Type', HTML)
      // Koa 2 reports a stream's error, but would leave the client waiting.
      context.body = body instanceof Chunks ? body.toReadable().once('error', () => context.res.destroy()) : body
    }
    if (!engine.debug) return next()
    return next().catch((error: unknown) => {
      const page = renderer.debugPage(error)
      if (page === undefined) throw error
      context.status = 500
      context.body = page
      context.set(DEBUG_HEADERS)
      context.app.emit('error', error, context)
    })
  }
}
