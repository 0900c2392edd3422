/** Promises that are always ready never let the event loop turn: no timer fires, and no other request is served. */
import * as timers from 'node:timers'

// Taken now, so that a test's fake timers cannot hold a render up.
const { setImmediate } = timers

const LONGEST_RUN_MS = 5
const WAITS_PER_LOOK = 16

/** Since the event loop last turned, on this thread. */
let run: { readonly startedAt: number; readonly ended: Promise<void> } | undefined
let waits = 0

/** The next turn of the event loop, if it has gone without one for too long. */
export function overdueTurn(): Promise<void> | undefined {
  const now = performance.now()
  run ??= { startedAt: now, ended: new Promise((resolve) => setImmediate(() => resolve((run = undefined)))) }
  return now - run.startedAt > LONGEST_RUN_MS ? run.ended : undefined
}

/** `pending`, or a promise of the same outcome that comes after an overdue turn. */
export function paced<T>(pending: T | PromiseLike<T>): Promise<T> {
  const promise = Promise.resolve(pending)
  if (++waits < WAITS_PER_LOOK) return promise
  const turn = overdueTurn()
  // While a turn is overdue, every render that waits has to look.
  if (turn === undefined) waits = 0
  return turn === undefined ? promise : promise.finally(() => turn)
}
