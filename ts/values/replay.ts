/**
 * Filters and operators cannot wait. One that meets a promise fails, and an async render does its work again later.
 * This module lets the later attempt have the values that were read for an earlier one.
 */
import { checkDeadline, runningRender } from '../limits/bounds'
import { isPending, PendingValueError, started } from './pending'

type ByOwner = WeakMap<object, Map<unknown, unknown>>

function slotsOf(table: ByOwner, owner: object): Map<unknown, unknown> {
  let slots = table.get(owner)
  if (slots === undefined) table.set(owner, (slots = new Map()))
  return slots
}

const promisesByRender = new WeakMap<object, ByOwner>()

/** Notes what `owner[key]` has given, so that an async getter does not run its query again for a later attempt. */
export function noteRead<T>(owner: object, key: unknown, value: T): T {
  const render = value instanceof Promise ? runningRender() : undefined
  if (render !== undefined) {
    if (!promisesByRender.has(render)) promisesByRender.set(render, new WeakMap())
    slotsOf(promisesByRender.get(render) as ByOwner, owner).set(key, value)
  }
  started(value)
  checkDeadline()
  return value
}

/** The promise that was last noted for `owner[key]` in this render, once; or else the result of `read`. */
export function readAgain(owner: object, key: unknown, read: () => unknown): unknown {
  const slots = promisesByRender.get(runningRender() as object)?.get(owner)
  const noted = slots?.get(key)
  slots?.delete(key)
  return noted ?? started(read())
}

/** Waits for a value, and with `isWhole` for every promise inside it. */
type Wait = (value: unknown, isWhole: boolean) => PromiseLike<unknown>

let latest: Replay | undefined

/** The user's code may start another render in the middle of an attempt. */
const runningReplay = (): Replay | undefined => (latest !== undefined && latest.render === runningRender() ? latest : undefined)

function makeLatest(replay: Replay): Replay | undefined {
  const outer = latest
  latest = replay
  return outer
}

/** The attempts at one piece of work. Each starts every read that it can reach, so they are as many as the data is deep. */
export class Replay {
  readonly #answers: ByOwner = new WeakMap()
  /** What the last attempt went without. If there is any, its outcome means nothing. */
  missed: PromiseLike<unknown>[] = []

  constructor(
    readonly render: object,
    private readonly wait: Wait,
  ) {}

  attempt<T>(work: () => T): T {
    this.missed = []
    const outer = makeLatest(this)
    try {
      return work()
    } finally {
      latest = outer
    }
  }

  answer(owner: object, key: unknown, isWhole: boolean, read: () => unknown): unknown {
    const slots = slotsOf(this.#answers, owner)
    if (slots.has(key)) return slots.get(key)
    const value = readAgain(owner, key, read)
    const mustWait = isWhole ? typeof value === 'object' && value !== null && value !== owner : isPending(value)
    slots.set(key, mustWait ? null : value)
    if (mustWait) this.missed.push(started(this.wait(value, isWhole).then((settled) => slots.set(key, settled))))
    return slots.get(key)
  }
}

/** Whether the running attempt has gone without a value, and so needs only to start the reads that remain. */
export const isWaiting = (): boolean => Boolean(runningReplay()?.missed.length)

/**
 * Reads a member of an instance, which `settle` does not look into, for work that has no effects.
 * `isWhole` says that the work will use all that is inside the value.
 */
export function readSettled(owner: unknown, key: unknown, isWhole: boolean, read: () => unknown): unknown {
  if (typeof owner !== 'object' || owner === null) return read()
  const replay = runningReplay()
  if (replay !== undefined) return replay.answer(owner, key, isWhole, read)
  const value = noteRead(owner, key, read())
  if (isPending(value)) throw new PendingValueError(value)
  return value
}
