/** What the renders of one thread share. Between renders, the default limits are in force. */
import { DEFAULT_LIMITS, type Limits } from '../limits/limits'
import { billTo, bounds } from '../limits/bounds'
import type { Budget } from './budget'
import { native } from '../native'

export const thread = {
  /** How many renders are running on the JS stack. One that waits is not. */
  running: 0,
  limits: DEFAULT_LIMITS,
  /** Native objects were made since the last sweep. */
  hasGrown: false,
}
native.addCopy(thread)

function useLimits(limits: Limits): void {
  thread.limits = limits
  bounds.dataDepth = limits.dataDepth
  bounds.valueSize = limits.valueSize
}

/** Call this before a render runs or goes on, and pass the result to `stepOut` when it ends or waits. */
export function stepIn(budget: Budget): Budget | undefined {
  const { limits } = budget
  const outer = billTo(budget)
  thread.running++
  if (limits !== thread.limits) useLimits(limits)
  return outer
}

export function stepOut(outer: Budget | undefined): void {
  billTo(outer)
  thread.running--
  const limits = outer === undefined ? DEFAULT_LIMITS : outer.limits
  if (limits !== thread.limits) useLimits(limits)
  if (outer === undefined && thread.hasGrown) noteGrowth()
}

/** Frees dead native objects, as soon as no tape can name one. */
export function noteGrowth(): void {
  thread.hasGrown = thread.running > 0
  if (!thread.hasGrown) native.sweep(false)
}

/** Sweeps after each full collection too, so that a process that has stopped compiling gets its memory back. */
const collections = new FinalizationRegistry<undefined>(() => {
  collections.register({}, undefined)
  native.sweep(true)
})
collections.register({}, undefined)

/** Does work for a render after a wait, within that render's limits. */
export function asPartOf<T>(budget: Budget, work: () => T): T {
  const outer = stepIn(budget)
  try {
    return work()
  } finally {
    stepOut(outer)
  }
}
