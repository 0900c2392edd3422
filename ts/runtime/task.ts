/** Running readers that may wait. */
import { types } from 'node:util'
import { paced } from '../limits/pace'
import type { MaybePromise } from '../values/pending'
import { isPending } from '../values'
import type { Render } from './render'
import { stepIn, stepOut } from './thread'

/** Yields what must be awaited, or `undefined` when a stream has a chunk ready. */
export type Task<T = unknown> = Generator<unknown, T, unknown>
export type Step<T> = IteratorResult<unknown, T>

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
  if (types.isPromise(pending) || !isPending(pending)) return paced(pending)
  const { awaited } = render.extras
  if (!awaited.has(pending)) awaited.set(pending, Promise.resolve(pending))
  return paced(awaited.get(pending))
}

/** Call this after a wait. The writers of a render that was stopped meanwhile now serve others. */
export function checkNotStopped(render: Render): void {
  if (render.isOver) throw new Error('The render was stopped.')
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
    checkNotStopped(render)
    step = advance(render, task, value, isError)
  }
  return step.value
}
