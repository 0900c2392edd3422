/** Values as short text. No getter or function of the data runs, but for `toJSON`, by which a class says what it holds. */
import { EventEmitter } from 'node:events'
import { types } from 'node:util'
import { isPlainObject } from '../../values'
import { isSecretName, type Secrets } from './secrets'

const DEEPEST = 4
const MOST_ITEMS = 30
const MOST_PARTS = 300
const LONGEST_STRING = 300
/** A string is searched for secrets before it is cut, so that a cut cannot leave half of one. */
const LONGEST_SEARCHED = 10_000

const GETTER = Symbol('getter')

const classOf = (value: object): string => String(Object.getPrototypeOf(value)?.constructor?.name ?? '')
const tagOf = (value: object): string => Object.prototype.toString.call(value).slice(8, -1)

function firstOf<T>(items: Iterable<T>, most: number): T[] {
  const first: T[] = []
  for (const item of items) if (first.push(item) >= most) break
  return first
}

/** The first entries of a map or an object. */
export function entriesOf(owner: object, most: number): [name: string, value: unknown][] {
  if (types.isMap(owner) || ['URLSearchParams', 'Headers', 'FormData'].includes(tagOf(owner))) {
    return firstOf(owner as Map<unknown, unknown>, most).map(([name, value]) => [String(name), value])
  }
  return firstOf(Object.keys(owner), most).map((name) => {
    const property = Object.getOwnPropertyDescriptor(owner, name)
    return [name, property?.get === undefined ? property?.value : GETTER]
  })
}

export class ValueText {
  #partsLeft = MOST_PARTS
  readonly #open: object[] = []

  constructor(private readonly secrets: Secrets) {}

  /** A flag such as `is_authenticated` is no secret. */
  named(name: string, value: unknown): string {
    const isPlain = value === undefined || value === null || value === GETTER || ['boolean', 'function'].includes(typeof value)
    return !isPlain && isSecretName(name) ? this.secrets.hide(value) : this.#any(value)
  }

  #any(value: unknown): string {
    if (this.#partsLeft-- <= 0) return '…'
    if (value === GETTER) return '[getter]'
    if (typeof value === 'function') return '[function]'
    if (typeof value === 'string') return this.#string(value)
    if (typeof value !== 'object' || value === null) return String(value)
    if (this.#open.includes(value)) return '[circular]'
    this.#open.push(value)
    try {
      return this.#object(value)
    } catch {
      return '[cannot be shown]'
    } finally {
      this.#open.pop()
    }
  }

  #string(text: string): string {
    const scrubbed = this.secrets.scrub(text.slice(0, LONGEST_SEARCHED))
    return JSON.stringify(scrubbed.slice(0, LONGEST_STRING)) + (scrubbed.length > LONGEST_STRING ? '…' : '')
  }

  #object(value: object): string {
    const kind = isPlainObject(value) || Array.isArray(value) ? '' : classOf(value)
    if (types.isStringObject(value)) return `${kind} ${this.#string(String(value))}`
    if (types.isRegExp(value)) return String(value)
    // A request or a connection holds secrets in lists, where no name marks them.
    const isOpaque = types.isPromise(value) || ArrayBuffer.isView(value) || value instanceof EventEmitter
    const { toJSON } = value as { toJSON?: unknown }
    if (this.#open.length > DEEPEST || isOpaque) return `[${kind || (Array.isArray(value) ? 'Array' : 'Object')}]`
    if (kind !== '' && typeof toJSON === 'function') return `${kind} ${this.#any(toJSON.call(value))}`
    const isList = Array.isArray(value) || types.isSet(value)
    const parts = isList ? this.#items(value as Iterable<unknown>) : this.#fields(value)
    if (parts.length > MOST_ITEMS) parts[MOST_ITEMS] = '…'
    return `${kind && `${kind} `}${isList ? `[${parts.join(', ')}]` : `{${parts.join(', ')}}`}`
  }

  /** Two items may be a name and its value. */
  #items(list: Iterable<unknown>): string[] {
    const items = firstOf(list, MOST_ITEMS + 1)
    const name = items.length === 2 && typeof items[0] === 'string' ? items[0] : ''
    return items.map((item, index) => this.named(index === 1 ? name : '', item))
  }

  #fields(owner: object): string[] {
    return entriesOf(owner, MOST_ITEMS + 1).map(([name, value]) => {
      return `${/^[\w$]{1,100}$/.test(name) ? name : this.#string(name)}: ${this.named(name, value)}`
    })
  }
}
