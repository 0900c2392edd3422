/** The methods of lists, tuples and dicts. */
import { TemplateError } from '../../errors'
import { checkListSize, spend, STEP } from '../../limits/bounds'
import { listsOf, viewOf } from '../../values/dicts'
import { truthy } from '../../values/truth'
import { tuple } from '../../values/wrappers'
import { integer } from './arithmetic'
import { copyOf, type Dict, dictFrom, eachOf, getItem, givenPairs, isOwned, own, pairsOf, setItem, storedKey } from './collections'
import { equal, order } from './comparison'
import { repr } from './printing'
import type { Definition, Definitions, Keywords } from './signature'
import { string } from './strings'

/** A stable sort, as Python's. */
export function sortedBy<T>(items: readonly T[], keyOf: (item: T) => unknown, isReversed: boolean, compare = order): T[] {
  spend(items.length * STEP)
  const keyed = Array.from(items, (item) => ({ item, key: keyOf(item) }))
  keyed.sort(isReversed ? (a, b) => compare(b.key, a.key) : (a, b) => compare(a.key, b.key))
  return own(keyed.map(({ item }) => item))
}

function indexOf(owner: unknown, sought: unknown, start: unknown = 0, end?: unknown): number {
  const items = eachOf(owner)
  const place = (index: number): number => (index < 0 ? Math.max(index + items.length, 0) : Math.min(index, items.length))
  for (let at = place(integer(start)); at < place(integer(end ?? items.length)); at++) if (equal(items[at], sought)) return at
  throw new TemplateError(`${repr(sought)} is not in the list.`)
}

/** A method that gives None where `run` gives nothing, unless it `givesValue`. */
function changing<T extends object>(name: string, parameters: string, run: (owner: T, ...rest: never[]) => unknown, givesValue = false): Definitions {
  const checked = (owner: T, ...rest: never[]): unknown => {
    if (!isOwned(owner)) throw new TemplateError(`${name}() would change the caller's data. Set a variable to its .copy() first.`)
    const result = run(owner, ...rest)
    return givesValue ? result : null
  }
  return { [name]: [parameters, checked] satisfies Definition }
}

type List = unknown[]

function popItem(list: List, given: unknown = -1): unknown {
  const index = integer(given)
  if (index >= list.length || index < -list.length) throw new TemplateError(`The list has no item ${index} to pop.`)
  if (index === -1) return list.pop()
  spend(list.length >> 2)
  return list.splice(index, 1)[0]
}

function insert(list: List, index: unknown, item: unknown): void {
  spend(list.length >> 2)
  list.splice(integer(index), 0, item)
  checkListSize(list.length)
}

export const TUPLE_METHODS: Definitions = {
  count: ['value', (owner: unknown, sought: unknown) => eachOf(owner).filter((item) => equal(item, sought)).length],
  index: ['value start? stop?', indexOf],
}

export const LIST_METHODS: Definitions = {
  ...TUPLE_METHODS,
  copy: ['', copyOf],
  ...changing('append', 'object', (list: List, item: unknown) => checkListSize(list.push(item))),
  ...changing('extend', 'iterable', (list: List, items: unknown) => copyOf(items).forEach((item) => checkListSize(list.push(item)))),
  ...changing('insert', 'index object', insert),
  ...changing('pop', 'index?', popItem, true),
  ...changing('remove', 'value', (list: List, item: unknown) => popItem(list, indexOf(list, item))),
  ...changing('clear', '', (list: List) => (list.length = 0)),
  ...changing('reverse', '', (list: List) => (eachOf(list) as List).reverse()),
  ...changing('sort', 'reverse?', (list: List, isReversed: unknown) =>
    sortedBy(list, (item) => item, truthy(isReversed)).forEach((item, index) => (list[index] = item)),
  ),
}

function popKey(dict: Dict, key: unknown, ...fallback: unknown[]): unknown {
  const stored = storedKey(dict, key)
  const value = dict.get(stored)
  if (dict.delete(stored)) return value
  if (fallback.length === 0) throw new TemplateError(`The dict has no key ${repr(key)}.`)
  return fallback[0]
}

function popLast(dict: Dict): unknown {
  const last = pairsOf(dict).at(-1)
  if (last === undefined) throw new TemplateError('The dict is empty.')
  dict.delete(last[0])
  return tuple(...last)
}

function setDefault(dict: Dict, key: unknown, value: unknown = null): unknown {
  if (!dict.has(storedKey(dict, key))) setItem(dict, key, value)
  return getItem(dict, key)
}

export const DICT_METHODS: Definitions = {
  get: ['key default?', (dict: object, key: unknown, ...fallback: unknown[]) => getItem(dict, key, fallback.length === 0 ? null : fallback[0])],
  items: ['', (dict: object) => viewOf(dict, 'items')],
  keys: ['', (dict: object) => viewOf(dict, 'keys')],
  values: ['', (dict: object) => viewOf(dict, 'values')],
  copy: ['', (dict: object) => dictFrom(pairsOf(dict))],
  ...changing('update', '*', (dict: Dict, positional: List, keywords: Keywords) =>
    givenPairs(positional, keywords).forEach(([key, value]) => setItem(dict, key, value)),
  ),
  ...changing('pop', 'key default?', popKey, true),
  ...changing('popitem', '', popLast, true),
  ...changing('setdefault', 'key default?', setDefault, true),
  ...changing('clear', '', (dict: Dict) => dict.clear()),
}

export const QUERY_METHODS: Definitions = {
  ...DICT_METHODS,
  getlist: ['key', (query: URLSearchParams, key: unknown) => own(listsOf(query).get(string(key)) ?? [])],
}
