/** Doing a piece of work again, in an async render, once the promises that it met have settled. */
import { TemplateLimitError } from '../errors'
import { collect } from '../values/collect'
import { PendingValueError, started } from '../values/pending'
import { Replay } from '../values/replay'
import { settle, type Waiter } from '../values/settle'
import { isA } from './failures'
import type { Render } from './render'
import { checkNotStopped, promiseOf } from './task'
import { asPartOf } from './thread'

function waiterFor(render: Render): Waiter {
  return {
    after: (pending, work) =>
      promiseOf(render, pending).then((value) => {
        checkNotStopped(render)
        return asPartOf(render, () => work(value))
      }),
    collect(source) {
      const { feeds } = render.extras
      const { items, close } = collect(source, render.limits)
      const open = { items, close: (): void => (feeds.delete(open), close()) }
      feeds.add(open)
      return open
    },
  }
}

const UNREACHABLE = 'A promise is where no render can wait for it, such as in the result of toString(). Await it first.'

export function retry<T>(render: Render, value: T, work: (settled: T) => unknown): Promise<unknown> {
  const waiter = waiterFor(render)
  const replay = new Replay(render, (read, isWhole) => (isWhole ? settle(read, waiter) : promiseOf(render, read)))
  const attempt = (settled: unknown): unknown => {
    try {
      const result = replay.attempt(() => work(settled as T))
      if (replay.missed.length === 0) return result
    } catch (error) {
      if (isA(error, TemplateLimitError)) throw error
      if (replay.missed.length === 0) throw isA(error, PendingValueError) ? unreachable(error as Error) : error
    }
    return waiter.after(Promise.all(replay.missed), () => attempt(settled))
  }
  return started(waiter.after(settle(value, waiter), attempt))
}

/** It stays a `PendingValueError`, which no `if` swallows. */
function unreachable(error: Error): Error {
  error.stack = error.stack?.replace(error.message, UNREACHABLE)
  error.message = UNREACHABLE
  return error
}
