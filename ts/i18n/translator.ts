import { spend } from '../limits/bounds'
import type { NativeLocale } from '../native'

/** How many characters of messages and answers one translator remembers, each entry counting for a few more. */
const CACHE_CHARACTERS = 1_000_000
const ENTRY_CHARACTERS = 32
const HUGE = 10n ** 15n

/** Answers by context, then by message. */
type Answers<T> = Map<string | undefined, Map<string, T>>

/** Looks messages up in a native locale as Django does, and remembers the answers. */
export class Translator {
  /** `undefined` when there are no catalogs. */
  readonly #messages: NativeLocale | undefined
  readonly #singular: Answers<string> = new Map()
  readonly #plural: Answers<Map<number, string | null>> = new Map()
  #room = CACHE_CHARACTERS

  constructor(messages: NativeLocale | undefined) {
    this.#messages = messages
  }

  gettext(message: string, context: string | undefined): string {
    spend(message.length + (context?.length ?? 0))
    if (this.#messages === undefined) return context === undefined ? withLineFeeds(message) : message
    let answer = this.#singular.get(context)?.get(message)
    if (answer === undefined) {
      const id = withLineFeeds(message)
      answer = this.#messages.find(id, context && withLineFeeds(context)) ?? (context === undefined ? id : message)
      if (this.#reserve(message, context)) within(this.#singular, context).set(message, answer)
    }
    return answer
  }

  ngettext(one: string, many: string, count: number | bigint, context: string | undefined): string {
    const n = typeof count === 'number' ? count : operand(count)
    spend(one.length + (context?.length ?? 0))
    const untranslated = n === 1 ? one : many
    if (this.#messages === undefined) return untranslated
    let answer = this.#plural.get(context)?.get(one)?.get(n)
    if (answer === undefined) {
      answer = this.#messages.findPlural(one, n, context)
      if (this.#reserve(one, context)) within(within(this.#plural, context), one).set(n, answer)
    }
    return answer ?? untranslated
  }

  /** Makes room for an answer, by forgetting all the others if need be; false if it is too large to keep. */
  #reserve(message: string, context = ''): boolean {
    const size = 2 * message.length + context.length + ENTRY_CHARACTERS
    if (size > CACHE_CHARACTERS) return false
    if (size > this.#room) {
      this.#singular.clear()
      this.#plural.clear()
      this.#room = CACHE_CHARACTERS
    }
    this.#room -= size
    return true
  }
}

/** Keeps a count's sign, its last digits and its being huge, which is all that plural rules look at. */
function operand(count: bigint): number {
  return Number(count % HUGE) + Math.sign(Number(count / HUGE)) * Number(HUGE)
}

function withLineFeeds(text: string): string {
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text
}

function within<K, L, V>(maps: Map<K, Map<L, V>>, key: K): Map<L, V> {
  let map = maps.get(key)
  if (map === undefined) maps.set(key, (map = new Map()))
  return map
}
