import type { Readable } from 'node:stream'
import { asError } from './thrown'

type Step = IteratorResult<Uint8Array, undefined>

const DONE: Step = { done: true, value: undefined }

/** Servers know this code, and log no fault for it. */
const prematureClose = (): Error =>
  Object.assign(new Error('The client left before the page was whole.'), { code: 'ERR_STREAM_PREMATURE_CLOSE' })

/** A streamed page whose first chunk is fetched ahead. */
export class Chunks implements AsyncIterableIterator<Uint8Array> {
  readonly #source: AsyncIterator<Uint8Array>
  readonly #onLateError: (error: Error) => void
  #first: Step | undefined
  #isStopped = false
  #isAbandoned = false

  /** `onLateError` hears of a failure after the first chunk, before the consumer does. */
  constructor(source: AsyncIterable<Uint8Array>, onLateError: (error: Error) => void) {
    this.#onLateError = onLateError
    this.#source = source[Symbol.asyncIterator]()
  }

  async start(): Promise<void> {
    if (!this.#isStopped) this.#first = await this.#source.next()
  }

  [Symbol.asyncIterator](): this {
    return this
  }

  async next(): Promise<Step> {
    if (this.#isStopped) return DONE
    const first = this.#first
    this.#first = undefined
    try {
      return first ?? (await this.#source.next())
    } catch (thrown) {
      const error = asError(thrown)
      this.#onLateError(error)
      throw error
    }
  }

  /** Stops the render. An error in its cleaning up has nobody left to go to. */
  async return(): Promise<Step> {
    this.#isStopped = true
    await this.#source.return?.().catch(() => {})
    return DONE
  }

  /** Stops the render because the client has left. Middleware that collects the page, such as a cache, must see no end. */
  abandon(): void {
    this.#isAbandoned ||= !this.#isStopped
    void this.return()
  }

  get isAbandoned(): boolean {
    return this.#isAbandoned
  }

  toReadable(): Readable {
    const { Readable } = require('node:stream') as typeof import('node:stream')
    const give = ({ done, value }: Step) => (done && this.#isAbandoned ? body.destroy() : body.push(done ? null : value))
    const body: Readable = new Readable({
      read: () => void this.next().then(give, (error: Error) => body.destroy(error)),
      destroy: (error, done) => void this.return().then(() => done(error)),
    })
    return body
  }

  toWebStream(): ReadableStream<Uint8Array> {
    const pull = async (controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> => {
      const step = await this.next()
      if (!step.done) controller.enqueue(step.value)
      else if (this.#isAbandoned) controller.error(prematureClose())
      else controller.close()
    }
    return new ReadableStream({ pull, cancel: () => void this.return() }, { highWaterMark: 0 })
  }
}

/** A body for a `Response`. */
export const webBody = (body: string | Buffer | Chunks) =>
  body instanceof Chunks ? body.toWebStream() : (body as string | Uint8Array<ArrayBuffer>)
