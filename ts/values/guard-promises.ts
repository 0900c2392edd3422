import { isPlainObject } from './kind'

/** A promise that fails before the template reaches it, or is never reached, would end the process. */
export function guardPromises(data: unknown): void {
  if (!isPlainObject(data)) return
  for (const name of Object.keys(data)) {
    const value: unknown = Object.getOwnPropertyDescriptor(data, name)?.value
    // A subclass may start its work when it is first listened to.
    if (value instanceof Promise && value.constructor === Promise) value.catch(() => {})
  }
}
