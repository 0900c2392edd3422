import { TemplateLimitError } from '../errors'
import type { Limits } from './limits'

/** The limits of the render that is running on this thread. */
export const bounds = { dataDepth: 200, valueSize: 16 * 2 ** 20 }

/** A unit of work is a few nanoseconds or a byte of memory. A step is this many. */
export const STEP = 16
const BILLED_AT = 64 * STEP
const NEVER_BILLED = -(2 ** 30)
let unbilled = 0

interface Payer {
  readonly limits: Limits
  readonly endsAt: number
  unbilled: number
  charge(steps: number): void
}
let payer: Payer | undefined

/** Says which render is running on this thread, if any. Gives the one that was. */
export function billTo<T extends Payer>(running: T | undefined): T | undefined {
  const previous = payer
  // Each keeps its own account, so that a render takes the same steps however often it waits.
  if (previous !== undefined) previous.unbilled = unbilled
  payer = running
  unbilled = running === undefined ? 0 : running.unbilled
  return previous as T | undefined
}

/** The render that is running on this thread, if any. */
export const runningRender = (): Payer | undefined => payer

/** Call this between uses of the user's getters, methods and iterators, whose time no step stands for. */
export function checkDeadline(): void {
  if (payer !== undefined && payer.endsAt !== 0) payer.charge(0)
}

/** Counts work whose amount a template can choose against the running render's steps. */
export function spend(work: number): void {
  if ((unbilled += work) < BILLED_AT) return
  // In whole batches, so that the bill does not depend on the order of the work.
  const steps = Math.floor(unbilled / BILLED_AT) * (BILLED_AT / STEP)
  unbilled %= BILLED_AT
  payer?.charge(steps)
}

/** Whether work on `value` is so little that the fixed charge of a tag covers it. */
export const isSmall = (value: unknown): boolean =>
  typeof value === 'string' ? value.length <= 256 : typeof value === 'number' && (value | 0) === value

/**
 * Does a bounded amount of work that inlined readers do not do at all, so that a template's first render takes the
 * same steps as later ones.
 */
export function withoutCharge<T>(work: () => T): T {
  const before = unbilled
  unbilled = NEVER_BILLED
  try {
    return work()
  } finally {
    unbilled = before
  }
}

/** Like `spend`, for code that must not throw. The next `spend` pays. */
export function owe(work: number): void {
  unbilled += work
}

/** For text that V8 scans, copies or compares in one call. */
export const spendOnText = (text: string): void => spend(text.length >> 1)

const BYTES_PER_ITEM = 8

/** Call this for each piece that is added to a text. It costs a step. */
export function checkTextSize(length: number, { valueSize } = bounds): void {
  spend(STEP)
  if (length > valueSize) throw new TemplateLimitError('valueSize', `A value is longer than ${valueSize} characters`)
}

/** Call this for each item that is added to a list. It costs half a step. */
export function checkListSize(length: number, { valueSize } = bounds): void {
  spend(STEP / 2)
  if (length * BYTES_PER_ITEM <= valueSize) return
  throw new TemplateLimitError('valueSize', `A list has more than ${Math.floor(valueSize / BYTES_PER_ITEM)} items`)
}

export function checkDepth(depth: number, { dataDepth } = bounds): void {
  if (depth > dataDepth) throw new TemplateLimitError('dataDepth', `Data is nested more than ${dataDepth} levels deep`)
}
