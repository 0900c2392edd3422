const MOST_ENTRIES = 10_000
const MOST_CHARACTERS = 64 * 2 ** 20
/** Templates choose names, and one file has any number of them. */
export const LONGEST_KEY = 4096

/** A map that forgets its oldest entries when they are too many, or hold too much source. */
export class BoundedCache<T> {
  readonly #entries = new Map<string, { value: T; characters: number }>()
  #characters = 0

  get(key: string): T | undefined {
    return this.#entries.get(key)?.value
  }

  set(key: string, value: T, characters: number): T {
    if (key.length > LONGEST_KEY) return value
    this.#drop(key)
    this.#entries.set(key, { value, characters })
    this.#characters += characters
    for (const oldest of this.#entries.keys()) {
      if (this.#entries.size <= MOST_ENTRIES && this.#characters <= MOST_CHARACTERS) break
      this.#drop(oldest)
    }
    return value
  }

  #drop(key: string): void {
    this.#characters -= this.#entries.get(key)?.characters ?? 0
    this.#entries.delete(key)
  }
}
