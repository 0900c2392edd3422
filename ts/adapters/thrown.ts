import { types } from 'node:util'

/** Frameworks take other thrown values for a page, a route, or success. */
export function asError(thrown: unknown): Error {
  if (thrown instanceof Error || types.isNativeError(thrown)) return thrown
  return new Error('A render failed with a value that is no Error.', { cause: thrown })
}
