/** What `installJinjaCompat()` adds to lookups: slices, and some methods of Python's lists and dicts. */
import { TemplateError } from '../../errors'
import { checkListSize, spend } from '../../limits/bounds'
import { member } from './members'
import { isObject, weighed } from './values'

type Dict = Record<string, unknown>
type Method<Owner> = (owner: Owner, first?: unknown, second?: unknown) => unknown

function fail(message: string): never {
  throw new TemplateError(message)
}

function position(list: unknown[], item: unknown): number {
  const at = list.indexOf(item)
  return at === -1 ? fail('The list has no such item.') : at
}

const LIST_METHODS = new Map(Object.entries<Method<unknown[]>>({
  append: (list, item) => list.push(item),
  count: (list, item) => list.filter((own) => own === item).length,
  find: (list, item) => list.indexOf(item),
  index: position,
  insert: (list, at, item) => list.splice(at as number, 0, item),
  pop(list, at) {
    if (at === undefined) return list.pop()
    return (at as number) >= list.length || (at as number) < 0 ? fail('The list has no such index.') : list.splice(at as number, 1)
  },
  remove: (list, item) => list.splice(position(list, item), 1),
}))

function put(dict: Dict, key: unknown, value: unknown): void {
  Object.defineProperty(dict, String(weighed(key)), { value, writable: true, enumerable: true, configurable: true })
}

const entries = (dict: Dict): [string, unknown][] => Object.keys(dict).map((key) => (spend(8), [key, member(dict, key)]))
const keys = (dict: Dict): string[] => entries(dict).map(([key]) => key)
const values = (dict: Dict): unknown[] => entries(dict).map(([, value]) => value)

function pop(dict: Dict, key: unknown, fallback?: unknown): unknown {
  const value = member(dict, key)
  if (value === undefined) return fallback === undefined ? fail('The object has no such key.') : fallback
  delete dict[key as string]
  return value
}

const DICT_METHODS = new Map(Object.entries<Method<Dict>>({
  items: entries,
  iteritems: entries,
  keys,
  iterkeys: keys,
  values,
  itervalues: values,
  pop,
  get(dict, key, fallback) {
    const value = member(dict, key)
    return value === undefined ? fallback : value
  },
  has_key: (dict, key) => Object.hasOwn(dict, weighed(key) as string),
  popitem(dict) {
    const [first = fail('The object is empty.')] = entries(dict)
    delete dict[first[0]]
    return first
  },
  setdefault(dict, key, fallback = null) {
    if (!((weighed(key) as string) in dict)) put(dict, key, fallback)
    return member(dict, key)
  },
  update(dict, other) {
    for (const [key, value] of entries((other ?? {}) as Dict)) put(dict, key, value)
    return null
  },
}))

export function pythonMember(given: unknown, key: unknown): unknown {
  const owner = given || {}
  const methods = Array.isArray(owner) ? LIST_METHODS : isObject(owner) ? DICT_METHODS : undefined
  const method = methods?.get(key as string) as Method<unknown> | undefined
  if (method === undefined) return member(owner, key)
  return (first: unknown, second: unknown) => {
    if (Array.isArray(owner) && key !== 'append') spend(owner.length)
    if (Array.isArray(owner)) checkListSize(owner.length)
    return method(owner, first, second)
  }
}

/** It gives a list, even of a string. */
export function slice(given: unknown, [from, to, by]: (number | null)[]): unknown[] {
  const owner = (given || []) as ArrayLike<unknown>
  const { length } = owner
  const step = by ?? 1
  const start = from === null ? (step < 0 ? length - 1 : 0) : from < 0 ? from + length : from
  const stop = to === null ? (step < 0 ? -1 : length) : to < 0 ? to + length : to
  const items: unknown[] = []
  for (let at = start; !(at < 0 || at > length || (step > 0 && at >= stop) || (step < 0 && at <= stop)); at += step) {
    checkListSize(items.push(member(owner, at)))
  }
  return items
}
