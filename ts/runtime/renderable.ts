import type { IncomingMessage } from 'node:http'
import type { Origin } from '../loaders/origin'

export interface RenderOptions {
  /** Runs the context processors, and feeds `csrf_token` and `querystring`. */
  request?: Request | IncomingMessage
  language?: string
  timeZone?: string
  /** Stops an async or stream render. */
  signal?: AbortSignal
}

/** A template of any backend. */
export interface Renderable {
  readonly origin: Origin
  render(data?: object, options?: RenderOptions): string
  renderToBuffer(data?: object, options?: RenderOptions): Buffer
  renderAsync(data?: object, options?: RenderOptions): Promise<string>
  renderToStream(data?: object, options?: RenderOptions): AsyncIterable<Uint8Array>
}
