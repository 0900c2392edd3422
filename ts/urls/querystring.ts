import { TemplateSyntaxError } from '../errors'
import { quotePlus, urlencode } from '../text/quote'
import { checkTextSize, spend } from '../limits/bounds'
import { entriesOf, listsOf } from '../values/dicts'
import { describe, isMapping, Kind, settledKind, textOf } from '../values/kind'
import { toList } from '../values/lists'
import { str } from '../values/print'

function pairsOf(source: unknown): Iterable<readonly [unknown, unknown]> {
  const kind = settledKind(source)
  if (!isMapping(kind)) {
    throw new TemplateSyntaxError(
      `The positional arguments of 'querystring' must be dicts, but one is ${describe(source)}`,
    )
  }
  return kind === Kind.QueryDict ? listsOf(source as URLSearchParams) : entriesOf(source as object)
}

function textsOf(value: unknown): string[] {
  const items = settledKind(value) === Kind.Str ? undefined : toList(value)
  if (items === undefined) return [str(value)]
  const texts: string[] = []
  let length = 0
  for (const item of items) {
    if (item === null || item === undefined) continue
    const text = str(item)
    checkTextSize((length += text.length))
    texts.push(text)
  }
  return texts
}

/** The text of `{% querystring %}`: the sources merged in order, then the changes. `None` removes a key. */
export function querystring(sources: readonly unknown[], changes: ReadonlyMap<string, unknown>): string {
  const lists = new Map<string, string[]>()
  for (const source of [...sources, changes]) {
    for (const [key, value] of pairsOf(source)) {
      if (settledKind(key) !== Kind.Str) {
        throw new TemplateSyntaxError(`The keys given to 'querystring' must be strings, but one is ${describe(key)}`)
      }
      if (value === null || value === undefined) lists.delete(textOf(key))
      else lists.set(textOf(key), textsOf(value))
    }
  }
  return `?${urlencode(lists)}`
}

/** Pairs that decoding and encoding would leave as they are, under keys that need no decoding. */
const ALREADY_ENCODED = /^\?(?:[\w.~-]+=[\w.~+-]*(?:&|$)){0,64}$/

/** A query string that is parsed and encoded once, for the many links of a page that change a key or two of it. */
export class EncodedQuery {
  readonly #keys: string[] = []
  /** For each key, all its pairs. */
  readonly #pairs: string[] = []

  /** `search` is empty, or starts with its `?`. */
  constructor(search: string) {
    if (ALREADY_ENCODED.test(search)) this.#split(search)
    else this.#encode(new URLSearchParams(search))
  }

  #split(search: string): void {
    spend(4 * search.length)
    for (let start = 1, end; start < search.length; start = end + 1) {
      end = search.indexOf('&', start)
      if (end === -1) end = search.length
      const key = search.slice(start, search.indexOf('=', start))
      const known = this.#keys.indexOf(key)
      if (known !== -1) this.#pairs[known] += search.slice(start - 1, end)
      else this.#add(key, search.slice(start, end))
    }
  }

  #encode(query: URLSearchParams): void {
    for (const [key, values] of listsOf(query)) {
      const name = quotePlus(key)
      this.#add(key, values.map((value) => `${name}=${quotePlus(value)}`).join('&'))
    }
  }

  #add(key: string, pairs: string): void {
    this.#keys.push(key)
    this.#pairs.push(pairs)
  }

  /** As `querystring` gives it. Each value is a string, an integer or `None`. */
  with(names: readonly string[], values: readonly unknown[]): string {
    const keys = this.#keys
    let text = ''
    spend(keys.length * (4 + names.length))
    for (let at = 0; at < keys.length; at++) {
      const changed = names.indexOf(keys[at])
      text = joined(text, changed === -1 ? this.#pairs[at] : pairOf(names[changed], values[changed]))
    }
    for (let at = 0; at < names.length; at++) if (!keys.includes(names[at])) text = joined(text, pairOf(names[at], values[at]))
    checkTextSize(text.length)
    return `?${text}`
  }
}

const joined = (first: string, second: string): string => (first === '' || second === '' ? first + second : `${first}&${second}`)

function pairOf(name: string, value: unknown): string {
  return value === null ? '' : `${quotePlus(name)}=${typeof value === 'number' ? value : quotePlus(value as string)}`
}
