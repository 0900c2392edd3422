/** Running readers that may wait. */
import { types } from 'node:util'
import { limitError } from '../limits/limits'
import type { MaybePromise } from '../values/pending'
import { isPending } from '../values'
import type { Render } from './render'
import { stepIn, stepOut } from './thread'

/** Yields what must be awaited, or `undefined` when a stream has a chunk ready. */
export type Task<T = unknown> = Generator<unknown, T, unknown>
export type Step<T> = IteratorResult<unknown, T>

const LONGEST_TIMER = 2 ** 31 - 1

/** Lets a task go on with a value, or with an error. */
export function advance<T>(render: Render, task: Task<T>, value?: unknown, isError = false): Step<T> {
  const outer = stepIn(render)
  try {
    return isError ? task.throw(value) : task.next(value)
  } finally {
    stepOut(outer)
  }
}

export function promiseOf(render: Render, pending: unknown): Promise<unknown> {
  if (types.isPromise(pending) || !isPending(pending)) return Promise.resolve(pending)
  const { awaited } = render.extras
  if (!awaited.has(pending)) awaited.set(pending, Promise.resolve(pending))
  return awaited.get(pending) as Promise<unknown>
}

/** Runs a task. The result is a promise only if the task had to wait. */
export function drive<T>(render: Render, task: Task<T>): MaybePromise<T> {
  const step = advance(render, task)
  return step.done ? step.value : resume(render, task, step.value)
}

async function resume<T>(render: Render, task: Task<T>, first: unknown): Promise<T> {
  let step: Step<T> = { value: first }
  while (!step.done) {
    let value: unknown
    let isError = false
    try {
      value = await promiseOf(render, step.value)
    } catch (error) {
      value = error
      isError = true
    }
    // The render was stopped meanwhile, and its writers now serve others.
    if (render.isOver) throw new Error('The render was stopped.')
    step = advance(render, task, value, isError)
  }
  return step.value
}

/** Calls `stop` when the render's signal fires or its deadline passes. Gives the function that ends the watch. */
export function watch(render: Render, stop: (reason: unknown) => void): () => void {
  const signal = render.options?.signal
  // The signal may be fired by code that the render itself is running.
  const onAbort = (): void => queueMicrotask(() => stop(signal?.reason))
  const onTimeout = (): void => stop(limitError(render.limits, 'deadline'))
  const wait = Math.min(render.endsAt - performance.now(), LONGEST_TIMER)
  const timer = render.endsAt === 0 ? undefined : setTimeout(onTimeout, Math.max(wait, 0))
  if (signal?.aborted) onAbort()
  signal?.addEventListener('abort', onAbort)
  return () => {
    clearTimeout(timer)
    signal?.removeEventListener('abort', onAbort)
  }
}
