/** The lists and dicts that a template makes. It may change those, and no others. */
import { TemplateError, VariableDoesNotExist } from '../../errors'
import { checkListSize, spend, STEP } from '../../limits/bounds'
import { SafeString } from '../../text/safe'
import { contains, equals, valueAt } from '../../values/compare'
import { type Entry, entriesOf } from '../../values/dicts'
import { describe, isMapping, Kind, kindOf } from '../../values/kind'
import { toList } from '../../values/lists'
import { Module, Namespace, Range, unbound, Writing } from './objects'
import { useUndefined } from './undefined'

// A constructor that returns its argument lets a subclass add a private field to any object.
class Marked {
  constructor(target: object) {
    return target
  }
}

class Owned extends Marked {
  // oxlint-disable-next-line no-unused-private-class-members
  readonly #isOwned = true

  static has(value: object): boolean {
    return #isOwned in value
  }
}

/** Marks a new list or dict as the template's own. */
export const own = <T extends object>(made: T): T => new Owned(made) as unknown as T

export const isOwned = (value: object): boolean => Owned.has(value)

export function typeName(value: unknown): string {
  if (value === undefined) return 'an undefined value'
  if (value instanceof Writing) return 'a macro'
  if (value instanceof Namespace) return 'a namespace'
  return value instanceof Module ? 'an imported template' : describe(unbound(value))
}

const NO_ITEMS: readonly unknown[] = []

function itemsOfRange({ start, step, length }: Range): number[] {
  checkListSize(length)
  spend(length)
  const items: number[] = []
  for (let index = 0; index < length; index++) items.push(start + index * step)
  return items
}

/** What Python's `for` goes through. The array may be the caller's own. */
export function listOf(value: unknown): readonly unknown[] {
  if (Array.isArray(value)) return value
  const items = value === undefined ? useUndefined(NO_ITEMS) : value instanceof Range ? itemsOfRange(value) : toList(value)
  if (items === undefined) throw new TemplateError(`Cannot loop over ${typeName(value)}.`)
  return items
}

/** `listOf`, for code that does some work on each item. */
export function eachOf(value: unknown): readonly unknown[] {
  const items = listOf(value)
  spend((items.length * STEP) / 2)
  return items
}

export const copyOf = (value: unknown): unknown[] => own(Array.from(eachOf(value)))

export function pairsOf(value: unknown): Entry[] {
  if (isMapping(kindOf(value))) return entriesOf(value as object)
  throw new TemplateError(`Expected a dict, not ${typeName(value)}.`)
}

export function unpack(value: unknown, count: number): readonly unknown[] {
  const items = value === undefined ? NO_ITEMS : toList(value)
  if (items?.length === count) return items
  const found = items === undefined ? typeName(value) : items.length
  throw new TemplateError(`Expected ${count} values to unpack, not ${found}.`)
}

export type Dict = Map<unknown, unknown>

/** The key of `dict` that Python takes for the same as `key`, or else the form in which `key` is to be stored. */
export function storedKey(dict: Dict, key: unknown): unknown {
  if (typeof key === 'string' || dict.has(key)) return key
  const text = SafeString.textOf(key)
  if (text !== undefined) return text
  if (contains(dict, key) === undefined) throw new TemplateError(`A key cannot be ${typeName(key)}.`)
  // A whole float is an object, which only a search finds.
  const needsSearch = valueAt(dict, key) !== undefined || (floatKeyed.has(dict) && kindOf(key) <= Kind.Float)
  if (needsSearch) for (const other of dict.keys()) if (equals(key, other)) return other
  return key
}

const floatKeyed = new WeakSet<Dict>()

export function setItem(dict: Dict, key: unknown, value: unknown): void {
  const stored = storedKey(dict, key)
  if (typeof stored === 'object' && kindOf(stored) === Kind.Float) floatKeyed.add(dict)
  checkListSize(dict.set(stored, value).size)
}

/** Python's `dict[key]`, or `absent`. */
export function getItem(dict: object, key: unknown, absent?: unknown): unknown {
  if (!isOwned(dict)) {
    const found = valueAt(dict, key)
    return found === undefined ? absent : found
  }
  const stored = storedKey(dict as Dict, key)
  return (dict as Dict).has(stored) ? (dict as Dict).get(stored) : absent
}

/** From keys and values in turn. */
export function dictOf(parts: readonly unknown[]): Dict {
  const dict: Dict = own(new Map())
  for (let at = 0; at < parts.length; at += 2) setItem(dict, parts[at], parts[at + 1])
  return dict
}

/** The pairs that `dict(…)` and `update(…)` are given. */
export function givenPairs(positional: readonly unknown[], keywords: ReadonlyMap<string, unknown>): Entry[] {
  if (positional.length > 1) throw new TemplateError(`Expected at most one positional argument, not ${positional.length}.`)
  const source = positional.length === 0 ? NO_ITEMS : positional[0]
  if (source === undefined) throw new VariableDoesNotExist('A dict cannot be made of an undefined value.')
  const pairs = isMapping(kindOf(source)) ? pairsOf(source) : eachOf(source).map((item) => unpack(item, 2) as Entry)
  return [...pairs, ...keywords]
}

export function dictFrom(pairs: readonly Entry[]): Dict {
  const dict: Dict = own(new Map())
  for (const [key, value] of pairs) setItem(dict, key, value)
  return dict
}
