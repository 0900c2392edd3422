/** The key under which each copy of the package offers its own `textOf` to the others. */
const TEXT_OF = Symbol.for('nuages.safeText')

function textInOtherCopy(value: object): string | undefined {
  const text = (value as { [TEXT_OF]?: (value: object) => unknown })[TEXT_OF]?.(value)
  return typeof text === 'string' ? text : undefined
}

/**
 * Text that is written without escaping. It has every string method; what they return is plain text again.
 * The mark is a private field, so data cannot forge it.
 */
export class SafeString extends String {
  readonly #text: string

  /** @internal */
  constructor(text: string) {
    super(text)
    this.#text = text
  }

  /** @internal The text of a safe string, or `undefined` for any other value. */
  static textOf(value: unknown): string | undefined {
    if (typeof value !== 'object' || value === null) return undefined
    if (!(value instanceof SafeString)) return value instanceof String ? textInOtherCopy(value) : undefined
    // V8 makes a call for `#text in value`. The read throws for an object that only borrows the prototype.
    try {
      return value.#text
    } catch {
      return undefined
    }
  }
}

Object.defineProperty(SafeString.prototype, TEXT_OF, { value: SafeString.textOf })

export function isSafe(value: unknown): value is SafeString {
  return SafeString.textOf(value) !== undefined
}
