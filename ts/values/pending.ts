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

export class PendingValueError extends TemplateError {
  /** @param met The promise or async iterable. Nothing may await it now, so its rejection is marked as handled. */
  constructor(met?: unknown) {
    super('A synchronous render met a promise or an async iterable. Use renderAsync() or renderToStream().')
    // Other thenables are left alone: calling `then` on a query builder runs its query.
    if (types.isPromise(met)) Promise.prototype.then.call(met, undefined, () => {})
  }
}

export function refusePending(value: unknown): void {
  if (isPending(value)) throw new PendingValueError(value)
}
