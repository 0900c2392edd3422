/** What Nuages reads from a request. */
import type { IncomingMessage } from 'node:http'

export type AnyRequest = Request | IncomingMessage

export function queryOf(request: AnyRequest): URLSearchParams {
  return new URLSearchParams(/\?([^#]*)/.exec(request.url ?? '')?.[1])
}

/** The token that the server's own middleware supplies. */
export function csrfToken(request: AnyRequest): string | undefined {
  const { csrfToken: source } = request as { csrfToken?: unknown }
  const token: unknown = typeof source === 'function' ? source.call(request) : source
  return typeof token === 'string' ? token : undefined
}
