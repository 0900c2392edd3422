import { checkDepth, checkTextSize, spend } from '../limits/bounds'

/** Shorter texts are cheaper to make again than to remember. */
const WORTH_REMEMBERING = 24

/** Turns nested data into text within the limits. A subclass says how each value looks. */
export abstract class Printer {
  readonly #open: object[] = []
  #remembered: Map<object, string> | undefined
  #cycles = 0
  /** The characters that have been made so far. */
  protected length = 0

  abstract print(value: unknown): string

  /** The text of a container that is met inside itself. */
  protected abstract cycle(container: object): string

  /** Counts `text` as part of the result. */
  protected emit(text: string): string {
    checkTextSize((this.length += text.length))
    spend(2 * text.length)
    return text
  }

  protected isOpen(container: object): boolean {
    return this.#open.includes(container)
  }

  protected inside<Result>(container: object, action: () => Result): Result {
    checkDepth(this.#open.push(container))
    const result = action()
    this.#open.pop()
    return result
  }

  /** Prints a container. One that is met again is not walked again, so doubled lists reach the limit at once. */
  protected nested(container: object, print: () => string): string {
    if (this.isOpen(container)) {
      this.#cycles++
      return this.emit(this.cycle(container))
    }
    const known = this.#remembered?.get(container)
    if (known !== undefined) return this.emit(known)
    const cycles = this.#cycles
    const text = this.inside(container, print)
    if (cycles === this.#cycles && text.length >= WORTH_REMEMBERING)
      (this.#remembered ??= new Map()).set(container, text)
    return text
  }

  protected series<Item>(open: string, items: readonly Item[], close: string, print: (item: Item) => string): string {
    this.emit(open + close)
    const parts: string[] = []
    for (let at = 0; at < items.length; at++) {
      if (at > 0) this.emit(', ')
      parts.push(print(items[at]))
    }
    const text = open + parts.join(', ') + close
    spend(text.length >> 2)
    return text
  }
}
