import type { SafeString } from '../text/safe'

/**
 * A list or a dict, and its text. An async render has to print one to learn whether a promise is inside it. Printing it
 * again would run its getters and iterators again.
 */
export class Printed {
  constructor(
    readonly value: unknown,
    readonly text: string | SafeString,
  ) {}

  toString(): string | SafeString {
    return this.text
  }
}
