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

/** A query string that is parsed and encoded once, for the many links of a page that change a key or two of it. */
export class EncodedQuery {
  readonly #keys: string[] = []
  /** For each key, all its pairs. */
  readonly #pairs: string[] = []

  constructor(query: URLSearchParams) {
    for (const [key, values] of listsOf(query)) {
      const name = quotePlus(key)
      this.#keys.push(key)
      this.#pairs.push(values.map((value) => `${name}=${quotePlus(value)}`).join('&'))
    }
  }

  /** As `querystring` gives it. Each value is a string, an integer or `None`. */
  with(names: readonly string[], values: readonly unknown[]): string {
    let text = ''
    const add = (pairs: string): void => void (text = text === '' ? pairs : `${text}&${pairs}`)
    const change = (at: number): void => {
      const value = values[at]
      if (value !== null) add(`${quotePlus(names[at])}=${typeof value === 'number' ? value : quotePlus(value as string)}`)
    }
    spend(this.#keys.length * (4 + names.length))
    this.#keys.forEach((key, index) => (names.includes(key) ? change(names.indexOf(key)) : add(this.#pairs[index])))
    for (let at = 0; at < names.length; at++) if (!this.#keys.includes(names[at])) change(at)
    checkTextSize(text.length)
    return `?${text}`
  }
}
