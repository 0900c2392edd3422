import { types } from 'node:util'
import { TemplateError } from '../errors'

export function isPending(value: unknown): value is PromiseLike<unknown> {
  return typeof value === 'object' && value !== null && typeof (value as PromiseLike<unknown>).then === 'function'
}

export class PendingValueError extends TemplateError {
  /** @param met The promise or async iterable. Nothing may await it now, so its rejection is marked as handled. */
  constructor(met?: unknown) {
    super('A synchronous render met a promise or an async iterable. Use renderAsync() or renderToStream().')
    // Other thenables are left alone: calling `then` on a query builder runs its query.
    if (types.isPromise(met)) Promise.prototype.then.call(met, undefined, () => {})
  }
}
