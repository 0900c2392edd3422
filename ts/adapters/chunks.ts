import type { ServerResponse } from 'node:http'
import type { Readable } from 'node:stream'

type Step = IteratorResult<Uint8Array, undefined>

const DONE: Step = { done: true, value: undefined }

/** A streamed page whose first chunk is fetched ahead. */
export class Chunks implements AsyncIterableIterator<Uint8Array> {
  readonly #source: AsyncIterator<Uint8Array>
  #first: Step | undefined
  #isStopped = false

  constructor(source: AsyncIterable<Uint8Array>) {
    this.#source = source[Symbol.asyncIterator]()
  }

  async start(): Promise<void> {
    this.#first = await this.next()
  }

  [Symbol.asyncIterator](): this {
    return this
  }

  async next(): Promise<Step> {
    if (this.#isStopped) return DONE
    const first = this.#first
    this.#first = undefined
    return first ?? this.#source.next()
  }

  /** Stops the render. An error in its cleaning up has nobody left to go to. */
  async return(): Promise<Step> {
    this.#isStopped = true
    await this.#source.return?.().catch(() => {})
    return DONE
  }

  toReadable(): Readable {
    return (require('node:stream') as typeof import('node:stream')).Readable.from(this, { objectMode: false })
  }

  toWebStream(): ReadableStream<Uint8Array> {
    const pull = async (controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> => {
      const step = await this.next()
      if (step.done) controller.close()
      else controller.enqueue(step.value)
    }
    return new ReadableStream({ pull, cancel: () => void this.return() }, { highWaterMark: 0 })
  }
}

/** A body for a `Response`. */
export const webBody = (body: string | Buffer | Chunks) =>
  body instanceof Chunks ? body.toWebStream() : (body as string | Uint8Array<ArrayBuffer>)

export function whenClosed(response: ServerResponse, stop: () => void): void {
  if (response.destroyed) stop()
  else response.once('close', stop)
}

export function whenAborted({ signal }: Request, stop: () => void): void {
  if (signal.aborted) stop()
  else signal.addEventListener('abort', stop, { once: true })
}
