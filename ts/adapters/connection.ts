/** A client's connection. HTTP/1 and HTTP/2 show its end in different ways. */
import type { ServerResponse } from 'node:http'
import type { Http2ServerResponse } from 'node:http2'

export type NodeResponse = ServerResponse | Http2ServerResponse

const streamOf = (response: NodeResponse) => (response as Partial<Http2ServerResponse>).stream

/** An HTTP/2 response has no `destroyed` of its own. */
export function isClosed(response: NodeResponse): boolean {
  const stream = streamOf(response)
  return (response as ServerResponse).destroyed || stream?.destroyed === true || stream?.closed === true
}

export function whenClosed(response: NodeResponse, stop: () => void): void {
  if (isClosed(response)) stop()
  else (response as ServerResponse).once('close', stop)
}

export function whenAborted({ signal }: Request, stop: () => void): void {
  if (signal.aborted) stop()
  else signal.addEventListener('abort', stop, { once: true })
}

/**
 * Ends a response so that the client knows it to be incomplete. HTTP/2 needs the error for that, since a reset without
 * one reads as success. HTTP/1 must not have it, since the server would report it as the client's fault.
 */
export function breakOff(response: NodeResponse, error: Error): void {
  response.destroy(streamOf(response) === undefined ? undefined : error)
}
