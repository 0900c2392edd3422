/** `nuages/koa`. */
import type { Readable } from 'node:stream'
import { setImmediate } from 'node:timers'
import type { DefaultState as State, Middleware, ParameterizedContext } from 'koa'
import type { View } from '../engine/select'
import type { RenderArguments, TemplateName } from '../engine/typed-names'
import { Chunks } from './chunks'
import { breakOff, whenClosed } from './connection'
import { type AdapterOptions, DEBUG_HEADERS, type Framework, HTML } from './views'
import { type ViewEngine, type ViewOptions, Views } from './views'

declare module 'koa' {
  interface ExtendableContext {
    /** Renders a page into the response's body. */
    render<V extends View>(name: TemplateName<V>, ...rest: RenderArguments<V, ViewOptions, State>): Promise<void>
  }
}

export type KoaOptions = AdapterOptions<ParameterizedContext>

const KOA: Framework<ParameterizedContext> = {
  request: (context) => context.req,
  holders: (context) => [context.request, context.state, context, context.req],
  host: (context) => context.host,
  locals: (context) => [context.state],
  onClose: (context, stop) => whenClosed(context.res, stop),
  breakOff: (context, error) => breakOff(context.res, error),
}

/** Koa 3 hears no error of a body that middleware has piped into another, as koa-compress does. */
function reporting(context: ParameterizedContext, body: Readable): Readable {
  return body.once('error', (error) => {
    // Koa marks each error that it reports too late to answer.
    setImmediate(() => 'headerSent' in error || context.onerror(error))
  })
}

/** Middleware that adds `ctx.render`. */
export function views(engine: ViewEngine, options: KoaOptions = {}): Middleware {
  const renderer = new Views(engine, options, KOA)
  return (context, next) => {
    context.render = async (name: View, data?: object, viewOptions?: ViewOptions) => {
      const body = await renderer.body(context, name, data, viewOptions)
      if (!context.res.hasHeader('content-type')) context.set('Content-Type', HTML)
      context.body = body instanceof Chunks ? reporting(context, body.toReadable()) : body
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
