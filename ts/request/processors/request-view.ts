/** A Node or Fetch request, with the attributes that Django's templates use. */
import type { IncomingMessage } from 'node:http'
import { unescape } from 'node:querystring'
import { withFallback } from '../merged-variables'
import { forwardedToExpress } from '../express-host'
import { type AnyRequest, fromServer, holdersOf, queryOf } from '../request'
import { isPlainObject } from '../../values'
import { variable } from '../../values/attribute'
import { andThen, type MaybePromise } from '../../values/pending'
import { userOf } from './auth'

const URL_PARTS = /^(?:(?<scheme>[a-z]+):\/\/(?<host>[^/?#]*))?(?<path>[^?#]*)(?:\?(?<query>[^#]*))?/i

type UrlParts = { scheme?: string; host?: string; path: string; query?: string }

/** Something that the framework or its middleware keeps about the request. Methods stay out of reach. */
function kept(request: AnyRequest, name: string): unknown {
  for (const holder of holdersOf(request)) {
    const value = variable(holder, name)
    if (value !== undefined && typeof value !== 'function') return value
  }
  return undefined
}

function headersOf({ headers }: AnyRequest): [name: string, value: string][] {
  if (Symbol.iterator in headers) return Array.from(headers as Headers)
  return Object.entries(headers).map(([name, value]) => [name, [value].flat().join(', ')])
}

function fieldsOf(form: unknown): Iterable<[name: string, value: unknown]> {
  if (isPlainObject(form)) return Object.entries(form)
  return /^\[object (?:FormData|URLSearchParams)\]$/.test(Object.prototype.toString.call(form)) ? (form as FormData) : []
}

function textFields(form: unknown): URLSearchParams {
  const fields = new URLSearchParams()
  for (const [name, values] of fieldsOf(form)) {
    for (const value of [values].flat()) if (typeof value === 'string') fields.append(name, value)
  }
  return fields
}

class HttpRequest {
  readonly #request: AnyRequest
  #parts: UrlParts | undefined
  #query: URLSearchParams | undefined
  #form: MaybePromise<URLSearchParams> | undefined
  #headers: Record<string, string> | undefined
  #user: unknown

  constructor(request: AnyRequest) {
    this.#request = request
  }

  get #url(): UrlParts {
    // A mounted router sees only the end of the path in `url`.
    return (this.#parts ??= URL_PARTS.exec(this.#text('originalUrl') ?? this.#request.url ?? '')?.groups as UrlParts)
  }

  #text(name: string): string | undefined {
    const value = kept(this.#request, name)
    return typeof value === 'string' ? value : undefined
  }

  get method(): string | undefined {
    return this.#request.method
  }

  get path(): string {
    return unescape(this.#url.path) || '/'
  }

  get path_info(): string {
    return this.path
  }

  get scheme(): string {
    const { socket } = this.#request as { socket?: { encrypted?: boolean } }
    return (
      this.#text('protocol') ??
      (socket === undefined ? this.#url.scheme : undefined) ??
      (socket?.encrypted ? 'https' : 'http')
    )
  }

  get GET(): URLSearchParams {
    return (this.#query ??= queryOf(this.#request))
  }

  /** The form that a body parser has read. It is a promise if the adapter has yet to read it. */
  get POST(): MaybePromise<URLSearchParams> {
    if (this.method !== 'POST') return new URLSearchParams()
    if (this.#form !== undefined) return this.#form
    const parsed = kept(this.#request, 'body')
    return (this.#form = andThen(isPlainObject(parsed) ? parsed : (fromServer(this.#request, 'form') ?? parsed), textFields))
  }

  get COOKIES(): Map<string, string> {
    const pairs = (this.headers.cookie ?? '').split(';').filter((pair) => pair.includes('='))
    return new Map(
      pairs.map((pair) => {
        const at = pair.indexOf('=')
        return [
          pair.slice(0, at).trim(),
          unescape(
            pair
              .slice(at + 1)
              .trim()
              .replace(/^"(.*)"$/, '$1'),
          ),
        ]
      }),
    )
  }

  /** Any case finds a header, and an underscore stands for a hyphen. */
  get headers(): Record<string, string | undefined> {
    if (this.#headers !== undefined) return this.#headers
    const headers = Object.fromEntries(headersOf(this.#request))
    const find = (name: string): unknown => (Object.hasOwn(headers, name) ? headers[name] : undefined)
    return (this.#headers = withFallback(headers, (name) => find(name.toLowerCase().replaceAll('_', '-'))))
  }

  get META(): Record<string, unknown> {
    const keyOf = (name: string): string =>
      (/^content-(?:type|length)$/.test(name) ? '' : 'HTTP_') + name.toUpperCase().replaceAll('-', '_')
    // As in Django, a header with an underscore cannot pass for the one with a hyphen.
    const headers = headersOf(this.#request).filter(([name]) => !name.includes('_'))
    return {
      ...Object.fromEntries(headers.map(([name, value]) => [keyOf(name), value])),
      REQUEST_METHOD: this.method,
      PATH_INFO: this.path,
      QUERY_STRING: this.#url.query ?? '',
      REMOTE_ADDR: this.#text('ip') ?? (this.#request as IncomingMessage).socket?.remoteAddress,
    }
  }

  get user(): unknown {
    return (this.#user ??= userOf(this.#request))
  }

  is_secure(): boolean {
    return this.scheme === 'https'
  }

  get_host(): string {
    const trusted = (fromServer(this.#request, 'host') as string | undefined) || forwardedToExpress(this.#request)
    return trusted ?? this.#url.host ?? this.headers.host ?? this.headers[':authority'] ?? ''
  }

  get_full_path(): string {
    const { path, query } = this.#url
    return (path || '/') + (query ? `?${query}` : '')
  }

  get_full_path_info(): string {
    return this.get_full_path()
  }

  build_absolute_uri(): string {
    return `${this.scheme}://${this.get_host()}${this.get_full_path()}`
  }

  toString(): string {
    return `<HttpRequest: ${this.method} '${this.get_full_path()}'>`
  }
}

export function requestView(request: AnyRequest): object {
  return withFallback(new HttpRequest(request), (name) => kept(request, name))
}
