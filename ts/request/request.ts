/** What Nuages reads from a request, and from the middleware that has seen it. */
import type { IncomingMessage } from 'node:http'

export type AnyRequest = Request | IncomingMessage

/** Where to find what the context processors need, if it is not in a usual place. */
export interface Suppliers<Context> {
  csrfToken?(context: Context): string | undefined
  cspNonce?(context: Context): string | undefined
  /** May give a promise, as may `permissions` and `messages`. */
  user?(context: Context): unknown
  /** Names such as `blog.add_post`. */
  permissions?(context: Context): unknown
  messages?(context: Context): unknown
}

/** What an adapter knows of its server. */
export interface Server<Context> {
  readonly suppliers: Suppliers<Context>
  /** The objects on which middleware leaves things, in the order to search them. */
  holders(context: Context): readonly unknown[]
  /** The host with its port, as the framework sees it through the proxies that it trusts. */
  host?(context: Context): string | undefined
  /** The posted form, or a promise of it, where no body parser leaves it in `body`. */
  form?(context: Context): unknown
}

/** Registered, so that the adapter of one bundle can serve the engine of another. */
const SERVED = Symbol.for('nuages.served')

/** One render of an adapter. */
export interface Serving<Context> {
  readonly server: Server<Context>
  readonly context: Context
  /** What the handler passed. */
  readonly data: object | undefined
  /** The same, or a copy with the framework's locals added. */
  readonly variables: object | undefined
}

interface Served {
  [SERVED]?: Serving<unknown>
  res?: { locals?: object }
}

/** Ties a request to its framework's context. A property costs far less than a `WeakMap`. */
export function attach<Context>(request: AnyRequest, serving: Serving<Context>): void {
  ;(request as Served)[SERVED] = serving
}

/** The framework's locals hide what processors give, so a processor that improves on one must replace it. */
export function adaptLocal(request: AnyRequest, name: string, adapt: (value: unknown) => unknown): void {
  const { data, variables } = (request as Served)[SERVED] ?? {}
  if (variables === undefined || variables === data || !Object.hasOwn(variables, name) || name in Object(data)) return
  Object.defineProperty(variables, name, { value: adapt(Reflect.get(variables, name)), writable: true })
}

export function holdersOf(request: AnyRequest): Record<string, unknown>[] {
  const { [SERVED]: served, res } = request as Served
  const holders = served === undefined ? [request, res?.locals] : served.server.holders(served.context)
  return holders.filter((holder) => typeof holder === 'object' && holder !== null) as Record<string, unknown>[]
}

/** What the adapter's framework says of a request, if it has an answer of its own. */
export function fromServer(request: AnyRequest, what: 'host' | 'form'): unknown {
  const served = (request as Served)[SERVED]
  return served?.server[what]?.(served.context)
}

const USUAL_NAMES: Record<keyof Suppliers<unknown>, readonly string[]> = {
  // csurf and csrf-csrf; @fastify/csrf-protection; koa-csrf and lusca.
  csrfToken: ['csrfToken', 'generateCsrf', '_csrf'],
  // helmet and @fastify/helmet; Hono's secureHeaders.
  cspNonce: ['cspNonce', 'secureHeadersNonce', 'nonce'],
  user: ['user'],
  permissions: ['permissions'],
  messages: ['flash'],
}

/** Asks the adapter's option, or else the middleware. */
export function supplied(request: AnyRequest, what: keyof Suppliers<unknown>): unknown {
  const served = (request as Served)[SERVED]
  const supplier = served?.server.suppliers[what]
  if (supplier !== undefined) return supplier(served?.context)
  for (const holder of holdersOf(request)) {
    for (const name of USUAL_NAMES[what]) {
      const value = holder[name]
      if (value !== undefined && value !== null) return typeof value === 'function' ? value.call(holder) : value
    }
  }
  return undefined
}

export const searchOf = (request: AnyRequest): string => /^[^?#]*(\?[^#]*)/.exec(request.url ?? '')?.[1] ?? ''

export function queryOf(request: AnyRequest): URLSearchParams {
  // The constructor drops one question mark, so a second one stays part of the first key.
  return new URLSearchParams(searchOf(request))
}

/** The token that the server's own middleware supplies. */
export function csrfToken(request: AnyRequest): string | undefined {
  const token = supplied(request, 'csrfToken')
  if (typeof token === 'string') return token
  if (token === undefined || token === null) return undefined
  throw new TypeError("A CSRF token must be a string. Give the adapter a 'csrfToken' option that returns one.")
}
