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
    return typeof value === 'object' && value !== null && #text in value ? value.#text : undefined
  }
}

export function isSafe(value: unknown): value is SafeString {
  return SafeString.textOf(value) !== undefined
}
