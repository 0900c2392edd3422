/** What the renders of one thread share. */
import { DEFAULT_LIMITS, type Limits } from '../limits'
import { bounds } from '../values/bounds'
import { native } from './native'

export const thread = {
  /** How many renders are running on the JS stack. One that waits is not. */
  running: 0,
  limits: DEFAULT_LIMITS,
  /** Native objects were made since the last sweep. */
  hasGrown: false,
}

function useLimits(limits: Limits): void {
  thread.limits = limits
  bounds.dataDepth = limits.dataDepth
  bounds.valueSize = limits.valueSize
}

/** Call this before a render runs or goes on, and pass the result to `stepOut` when it ends or waits. */
export function stepIn(limits: Limits): Limits {
  const outer = thread.limits
  thread.running++
  if (limits !== outer) useLimits(limits)
  return outer
}

export function stepOut(outer: Limits): void {
  if (--thread.running > 0) useLimits(outer)
  else if (thread.hasGrown) noteGrowth()
}

/** Frees dead native objects, as soon as no tape can name one. */
export function noteGrowth(): void {
  thread.hasGrown = thread.running > 0
  if (!thread.hasGrown) native.sweep()
}
