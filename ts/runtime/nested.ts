/** Rendering from inside a helper: `block.super` as a value, and the parts of custom tags. */
import type { MaybePromise } from '../values/pending'
import { isPending } from '../values'
import { owe } from '../limits/bounds'
import { Feed } from './feed'
import type { Checkpoint, Render } from './render'
import { drive, type Task } from './task'
import type { Writer } from './writer'

/** Goes back to `point` after a failure. What was captured since is dropped, but paid for. */
export function abandon(render: Render, point: Checkpoint): void {
  for (let { writer } = render; writer !== point.writer; writer = writer.outer as Writer) {
    owe(writer.length)
    if (render.suspends) Feed.closeFor(render, writer)
  }
  render.restore(point)
}

/**
 * Runs a reader with a writer of its own, since its caller holds the position of the current one.
 * `finish` must end the capture. Whatever happens, the render is then as it was.
 */
export function nested<T>(render: Render, read: () => unknown, finish: (result: unknown) => T): MaybePromise<T> {
  const point = render.checkpoint()
  const fail = (error: unknown): never => {
    if (!render.isOver) abandon(render, point)
    throw error
  }
  function* task(): Task<T> {
    return finish(yield* read() as Task)
  }
  try {
    render.beginCapture()
    if (!render.suspends) return finish(read())
    const result = drive(render, task())
    return isPending(result) ? (result.then(undefined, fail) as PromiseLike<T>) : result
  } catch (error) {
    return fail(error)
  }
}
