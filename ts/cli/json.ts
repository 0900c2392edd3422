import { float } from '../values'
import { CommandError } from './command'

const MAX_DEPTH = 1000
const SPACE = /[ \t\n]*/y
const NUMBER = /-?(?:0|[1-9]\d*)(\.\d+)?([eE][-+]?\d+)?/y
// oxlint-disable-next-line no-control-regex -- JSON forbids them in strings.
const STRING_PART = /[^"\\\0-\x1f]+|\\["\\/bfnrt]|\\u[\da-fA-F]{4}/y
const WORD = /true|false|null/y

/**
 * Reads JSON as Python does. `JSON.parse` would round big integers, take `2.0` for `2`, move keys that are numbers to
 * the front, and not say on which line a fault is.
 */
class JsonReader {
  readonly #text: string
  readonly #name: string
  #at = 0

  constructor(text: string, name: string) {
    this.#text = text
    this.#name = name
  }

  document(): unknown {
    const value = this.#value(0)
    if (this.#next() !== undefined) this.#fail('the end of the file')
    return value
  }

  #match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#at
    const match = pattern.exec(this.#text)
    if (match !== null) this.#at = pattern.lastIndex
    return match
  }

  #next(): string | undefined {
    this.#match(SPACE)
    return this.#text[this.#at]
  }

  #take(mark: string): boolean {
    const isThere = this.#next() === mark
    if (isThere) this.#at++
    return isThere
  }

  #fail(expected: string): never {
    const lines = this.#text.slice(0, this.#at).split('\n')
    const [character] = this.#text.slice(this.#at, this.#at + 2)
    const code = `U+${character?.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}`
    const shown = character === '\n' ? 'the end of the line' : /[\p{C}\p{Z}]/u.test(character) ? code : `'${character}'`
    const found = character === undefined ? 'the end of the file' : shown
    const place = `${this.#name}, line ${lines.length}, column ${Array.from(lines[lines.length - 1]).length + 1}`
    throw new CommandError(`${place}: this is not valid JSON. Expected ${expected}, but found ${found}.`)
  }

  #value(depth: number): unknown {
    if (depth > MAX_DEPTH) this.#fail(`at most ${MAX_DEPTH} levels of nesting`)
    if (this.#take('[')) return this.#series(']', () => this.#value(depth + 1))
    if (this.#take('{')) return toDict(this.#series('}', () => this.#member(depth + 1)))
    if (this.#next() === '"') return this.#string()
    const [numeral, fraction, exponent] = this.#match(NUMBER) ?? []
    if (numeral === undefined) return JSON.parse(this.#match(WORD)?.[0] ?? this.#fail('a value'))
    if (fraction || exponent) return float(Number(numeral))
    return Number.isSafeInteger(Number(numeral)) ? Number(numeral) + 0 : BigInt(numeral)
  }

  #series<T>(close: string, item: () => T): T[] {
    const items: T[] = []
    if (this.#take(close)) return items
    do items.push(item())
    while (this.#take(','))
    return this.#take(close) ? items : this.#fail(`',' or '${close}'`)
  }

  #member(depth: number): [string, unknown] {
    const key = this.#next() === '"' ? this.#string() : this.#fail('a key in double quotes')
    return this.#take(':') ? [key, this.#value(depth)] : this.#fail("':'")
  }

  #string(): string {
    const start = this.#at++
    while (this.#match(STRING_PART) !== null);
    if (this.#text[this.#at] === '\\') this.#fail('an escape such as \\n or \\\\')
    if (this.#text[this.#at] !== '"') this.#fail('the closing quote')
    return JSON.parse(this.#text.slice(start, ++this.#at)) as string
  }
}

/** A plain object, unless only a Map would keep the keys in their order. */
function toDict(entries: readonly [string, unknown][]): object {
  const plain = Object.fromEntries(entries)
  return Object.keys(plain).every((key, index) => key === entries[index][0]) ? plain : new Map(entries)
}

/** `name` is for errors. */
export function parseJson(text: string, name: string): unknown {
  return new JsonReader(text, name).document()
}
