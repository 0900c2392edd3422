import { types } from 'node:util'
import { TemplateError } from '../errors'

export type MaybePromise<T> = T | PromiseLike<T>

export function isPending<T>(value: MaybePromise<T>): value is PromiseLike<T> {
  return typeof value === 'object' && value !== null && typeof (value as PromiseLike<unknown>).then === 'function'
}

/** Calls `next` at once, unless `value` has to be waited for. */
export function andThen<T, U>(value: MaybePromise<T>, next: (value: T) => MaybePromise<U>): MaybePromise<U> {
  return isPending(value) ? Promise.resolve(value).then(next) : next(value)
}

const ignore = (): void => {}

/** Other thenables are left alone: calling `then` on a query builder runs its query. */
function markHandled(value: unknown): void {
  if (types.isPromise(value)) Promise.prototype.then.call(value, undefined, ignore)
}

const handledLists = new WeakSet<object>()

function markAllHandled(list: readonly unknown[]): void {
  if (!handledLists.has(list)) list.forEach(markHandled)
  handledLists.add(list)
}

/**
 * Gives back what a getter, a call or an iterator has just given. If that is a promise or a list of them, the render may
 * never wait for it, and nobody else can; so its failure is kept from ending the process.
 */
export function started<T>(value: T): T {
  if (typeof value !== 'object' || value === null) return value
  if (Array.isArray(value)) {
    if (value.length > 0 && value[0] instanceof Promise) markAllHandled(value)
  } else if (value instanceof Promise) markHandled(value)
  return value
}

export class PendingValueError extends TemplateError {
  /** @param met The promise or async iterable. Nothing may await it now, so its rejection is marked as handled. */
  constructor(met?: unknown) {
    super('A synchronous render met a promise or an async iterable. Use renderAsync() or renderToStream().')
    markHandled(met)
  }
}

export function refusePending(value: unknown): void {
  if (isPending(value)) throw new PendingValueError(value)
}
