import type { IncomingMessage } from 'node:http'

export type MaybePromise<T> = T | PromiseLike<T>

/** Where a template came from. */
export interface Origin {
  /** The path or key within the loader. */
  readonly name: string
  /** The name that the template was asked for by; absent for `fromString`. */
  readonly templateName: string | undefined
  readonly loaderName: string | undefined
}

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
