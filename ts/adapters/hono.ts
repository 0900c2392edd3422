/** `nuages/hono`. */
import type { Context, ContextVariableMap as Variables, MiddlewareHandler } from 'hono'
import { guardPromises } from '../values/guard-promises'
import type { View } from '../engine/select'
import type { RenderArguments, TemplateName } from '../engine/typed-names'
import { webBody } from './chunks'
import { breakOff, type NodeResponse, whenAborted, whenClosed } from './connection'
import { hasForm, readForm } from './fetch-form'
import { type AdapterOptions, DEBUG_HEADERS, type Framework, HTML } from './views'
import { type ViewEngine, type ViewOptions, Views } from './views'

export interface HonoViewOptions extends ViewOptions {
  /** Default: HTML. */
  contentType?: string
}

declare module 'hono' {
  interface ContextRenderer {
    <V extends View>(name: TemplateName<V>, ...rest: RenderArguments<V, HonoViewOptions, Variables>): Promise<Response>
  }
}

export type HonoOptions = AdapterOptions<Context>

/** The forms that handlers had read before they rendered. */
const forms = new WeakMap<Request, FormData | undefined>()

/** @hono/node-server shows the response under it. Other servers do not. */
function nodeResponseOf(context: Context): NodeResponse | undefined {
  const outgoing = (context.env as { outgoing?: NodeResponse } | undefined)?.outgoing
  return typeof outgoing?.destroy === 'function' ? outgoing : undefined
}

/** What other frameworks keep on their request. */
const factsOf = (context: Context): object => ({
  get params() {
    return context.req.param()
  },
  get query() {
    return context.req.query()
  },
  get ip() {
    return nodeResponseOf(context)?.socket?.remoteAddress
  },
})

const formOf = ({ req }: Context): Promise<FormData | undefined> => readForm(() => req.formData())

const HONO: Framework<Context> = {
  request: (context) => context.req.raw,
  holders: (context) => [context.var, factsOf(context)],
  form(context) {
    const { raw } = context.req
    if (forms.has(raw)) return forms.get(raw)
    return hasForm(raw) ? formOf(context) : undefined
  },
  locals: (context) => [context.var],
  onClose(context, stop) {
    const response = nodeResponseOf(context)
    if (response !== undefined) whenClosed(response, stop)
    whenAborted(context.req.raw, stop)
  },
  // Version 1 of @hono/node-server takes an error soon after the first chunk for the end of the body.
  breakOff(context, error) {
    const response = nodeResponseOf(context)
    if (response !== undefined) breakOff(response, error)
  },
}

/** Middleware that makes `c.render` render a template. */
export function views(engine: ViewEngine, options: HonoOptions = {}): MiddlewareHandler {
  const renderer = new Views(engine, options, HONO)
  return async (context, next) => {
    context.setRenderer(async (name: View, data?: object, given: HonoViewOptions = {}) => {
      const { contentType = HTML, ...viewOptions } = given
      const { raw } = context.req
      // With the form at hand, `request.POST` is no promise, so that JS filters and tags can read it too.
      if (hasForm(raw) && raw.bodyUsed) {
        guardPromises(data)
        forms.set(raw, await formOf(context))
      }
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
