/** Plain objects, Maps and URLSearchParams as dicts. */
import { spend, STEP } from '../limits/bounds'
import { tagOf } from './kind'
import { noteRead } from './replay'
import { DictView, Tuple, type ViewType } from './wrappers'

export type Entry = readonly [key: unknown, value: unknown]

export function isMap(dict: object): dict is ReadonlyMap<unknown, unknown> {
  return dict instanceof Map || tagOf(dict) === 'Map'
}

export function isQuery(dict: object): dict is URLSearchParams {
  return tagOf(dict) === 'URLSearchParams'
}

export function hasOwnKey(dict: object, key: string): boolean {
  return Object.prototype.propertyIsEnumerable.call(dict, key)
}

function paidFor<Item>(items: Item[], workForEach: number): Item[] {
  spend(items.length * workForEach)
  return items
}

export function ownKeys(dict: object): string[] {
  return paidFor(Object.keys(dict), STEP)
}

export function lastOf(query: URLSearchParams, key: string): string | undefined {
  spend(query.size)
  return query.getAll(key).at(-1)
}

/** Every value of each key of a query string. */
export function listsOf(query: URLSearchParams): Map<string, string[]> {
  spend(query.size * 2 * STEP)
  const lists = new Map<string, string[]>()
  for (const [key, value] of query) {
    const list = lists.get(key)
    if (list === undefined) lists.set(key, [value])
    else list.push(value)
  }
  return lists
}

/** The pairs of a dict. A query string gives the last value of each key. */
export function entriesOf(dict: object): Entry[] {
  if (isMap(dict)) return paidFor(Array.from(dict), 2 * STEP)
  if (isQuery(dict)) return Array.from(new Map(paidFor(Array.from(dict), 4 * STEP)))
  // Several times faster than `Object.entries`.
  return paidFor(ownKeys(dict), STEP).map((key) => [key, noteRead(dict, key, (dict as Record<string, unknown>)[key])])
}

export function keysOf(dict: object): unknown[] {
  if (isMap(dict)) return paidFor(Array.from(dict.keys()), STEP / 2)
  return isQuery(dict) ? Array.from(listsOf(dict).keys()) : ownKeys(dict)
}

export function sizeOf(dict: object): number {
  return isMap(dict) ? dict.size : keysOf(dict).length
}

export function pair(entry: Entry): Tuple {
  return new Tuple(entry[0], entry[1])
}

export function viewOf(dict: object, type: ViewType): DictView {
  spend(3 * STEP)
  if (type === 'keys') return new DictView(dict, type, keysOf(dict))
  return new DictView(dict, type, entriesOf(dict).map(type === 'items' ? pair : (entry) => entry[1]))
}
