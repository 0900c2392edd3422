import type { IncomingMessage } from 'node:http'
import type { Origin } from '../loaders/origin'

export interface RenderOptions {
  /** Runs the context processors, and feeds `csrf_token` and `querystring`. */
  request?: Request | IncomingMessage
  language?: string
  timeZone?: string
  /** Overrides the engine's option, and that of a `Context`. */
  autoescape?: boolean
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

/** A template of an engine that extends `BaseEngine`, as every built-in one does. */
export interface LoadedTemplate extends Renderable {
  readonly source: string
  renderToBufferAsync(data?: object, options?: RenderOptions): Promise<Buffer>
}
