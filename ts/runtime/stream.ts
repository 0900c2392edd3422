import { clearImmediate, setImmediate } from 'node:timers'
import type { Runnable } from './compiled/runnable'
import { limitError } from '../limits/limits'
import { overdueTurn } from '../limits/pace'
import { Feed } from './feed'
import type { RenderOptions } from './renderable'
import { Mode } from '../native'
import type { Render } from './render'
import { begin, wholeTask } from './run'
import { Header } from './tape'
import { advance, promiseOf } from './task'
import { Watch } from './watch'
import { Encoding } from './writer'

/** A render that runs only while its consumer is asking for the next chunk. */
export class RenderStream implements AsyncIterableIterator<Buffer> {
  readonly #chunks: AsyncGenerator<Buffer, void>
  #render: Render | undefined
  #stopped: { reason: unknown } | 'left' | undefined
  /** Ends the current wait. */
  #wake = (): void => {}
  #sent = 0
  readonly #stopFor = (reason: unknown): void => this.#stop({ reason })

  constructor(template: Runnable, data: unknown, options: RenderOptions | undefined) {
    this.#chunks = this.#run(template, data, options)
  }

  [Symbol.asyncIterator](): this {
    return this
  }

  next(): Promise<IteratorResult<Buffer, void>> {
    return this.#chunks.next()
  }

  /** Unlike a generator's, this does not wait for a promise that the render is waiting for. */
  return(): Promise<IteratorResult<Buffer, void>> {
    queueMicrotask(() => this.#stop('left'))
    return this.#chunks.return()
  }

  #stop(how: { reason: unknown } | 'left'): void {
    this.#stopped ??= how
    this.#render?.close()
    this.#wake()
  }

  #counted(render: Render, chunk: string | Buffer): Buffer {
    if ((this.#sent += chunk.length) > render.limits.streamSize) throw limitError(render.limits, 'streamSize')
    return chunk as Buffer
  }

  async *#run(template: Runnable, data: unknown, options: RenderOptions | undefined): AsyncGenerator<Buffer, void> {
    const render = (this.#render = begin(template.config, data, options, Encoding.Utf8, Mode.Stream))
    const { writer } = render
    writer.streams = true
    const watch = Watch.over(render, this.#stopFor)
    const task = wholeTask(render, template, data)
    let last: string | Buffer | undefined
    let outcome: [value: unknown, isError: boolean] | undefined = [undefined, false]
    let isAsked = false
    // Output waits for one turn of the event loop, so that promises that are already settled make no tiny chunks.
    let turn: NodeJS.Immediate | undefined
    let isDue = false
    const onTurn = (): void => {
      turn = undefined
      isDue = true
      this.#wake()
    }
    const hasChunk = (): boolean => writer.holdsChunk() || (isDue && writer.length > 0)
    const [onValue, onError] = [false, true].map((isError) => (value: unknown): void => {
      outcome = [value, isError]
      if (isAsked) proceed()
    })
    // Runs from one promise to the next without waking this generator, which would cost more than a row does.
    const proceed = (): void => {
      try {
        while (outcome !== undefined && this.#stopped === undefined && !hasChunk()) {
          const step = advance(render, task, outcome[0], outcome[1])
          outcome = undefined
          if (step.done) last = step.value
          else if (step.value === undefined) outcome = [undefined, false]
          else promiseOf(render, step.value).then(onValue, onError)
        }
        if (last !== undefined || hasChunk()) this.#wake()
        else if (writer.length > 0) turn ??= setImmediate(onTurn)
      } catch (reason) {
        this.#stop({ reason })
      }
    }
    try {
      for (proceed(); this.#stopped === undefined && last === undefined; proceed()) {
        if (hasChunk()) {
          isDue = false
          const chunk = this.#counted(render, writer.take(render, Header.Words, ''))
          watch?.loosen(Feed.iteratorsOf(render))
          yield chunk
          watch?.tighten()
          const overdue = overdueTurn()
          if (overdue !== undefined) await overdue
        } else {
          isAsked = true
          await new Promise<void>((wake) => (this.#wake = wake))
          isAsked = false
        }
      }
      if (this.#stopped === 'left') return
      if (this.#stopped !== undefined) throw this.#stopped.reason
      watch?.end()
      render.close()
      if (last?.length) yield this.#counted(render, last)
    } finally {
      clearImmediate(turn)
      watch?.end()
      render.close()
    }
  }
}
