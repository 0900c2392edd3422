/** Iteration, length and truth. */
import { checkDeadline, checkListSize, spend, STEP } from '../limits/bounds'
import { parseDecimal } from './decimal'
import { isMap, keysOf, sizeOf } from './dicts'
import { Kind, settledKind, tagOf, textOf } from './kind'
import { PendingValueError, started } from './pending'
import { numberStandIn } from './stand-in'
import { characters, countCodePoints } from './text'
import { DictView } from './wrappers'

/** What each generator has given so far. It runs only once, yet like a list it may be tested, counted and looped. */
const given = new WeakMap<object, unknown[]>()

/** The items of an async iterable that `settle` has used up. */
export const collected = new WeakMap<object, readonly unknown[]>()

/** The items of a value of kind `List` or `Tuple`: at least the first `wanted`, if it has so many. */
export function itemsOf(list: unknown, wanted = Infinity): readonly unknown[] {
  if (Array.isArray(list)) return list
  const iterator = (list as Iterable<unknown>)[Symbol.iterator]()
  const runsOnce = iterator === list
  const items = given.get(iterator) ?? []
  if (runsOnce) given.set(iterator, items)
  while (items.length < wanted) {
    checkListSize(items.length)
    checkDeadline()
    const step = iterator.next()
    if (step.done) return items
    items.push(started(step.value))
  }
  if (!runsOnce) iterator.return?.()
  return items
}

/** What `for` iterates, or `undefined` if `value` is not iterable. */
export function toList(value: unknown): readonly unknown[] | undefined {
  return Array.isArray(value) ? started(value) : iterate(value)
}

function iterate(value: unknown): readonly unknown[] | undefined {
  switch (settledKind(value)) {
    case Kind.View:
      return DictView.parts(value as DictView).items
    case Kind.List:
      return itemsOf(value)
    case Kind.Str:
      return characters(textOf(value))
    case Kind.Dict:
    case Kind.QueryDict:
      return keysOf(value as object)
    case Kind.AsyncIterable: {
      const items = collected.get(value as object)
      if (items === undefined) throw new PendingValueError(value)
      return items
    }
    default:
      return undefined
  }
}

/** Python's `len()`, or `undefined` if `value` has none. */
export function lengthOf(value: unknown): number | undefined {
  if (Array.isArray(value)) return value.length
  switch (settledKind(value)) {
    case Kind.Str:
      return countCodePoints(textOf(value))
    case Kind.Dict:
    case Kind.QueryDict:
      return sizeOf(value as object)
    case Kind.List:
      if (tagOf(value as object) === 'Set') return (value as Set<unknown>).size
      return ArrayBuffer.isView(value) ? (value as Uint8Array).length : itemsOf(value).length
    default:
      return iterate(value)?.length
  }
}

export function truthy(value: unknown): boolean {
  if (typeof value === 'boolean') return value
  // NaN is true in Python.
  if (typeof value !== 'object') return typeof value === 'number' ? value !== 0 : Boolean(value)
  return value !== null && (Array.isArray(value) ? value.length > 0 : objectIsTrue(value))
}

/** V8 lists all of a large dict's keys to give the first, so one that it had is remembered. */
const knownKeys = new WeakMap<object, string>()
const FEWEST_KEYS_REMEMBERED = 16

function hasKeys(dict: object): boolean {
  const known = knownKeys.get(dict)
  if (known !== undefined) {
    spend(2 * STEP)
    if (Object.prototype.propertyIsEnumerable.call(dict, known)) return true
  }
  const keys = Object.keys(dict)
  if (keys.length >= FEWEST_KEYS_REMEMBERED) {
    spend(keys.length * STEP)
    knownKeys.set(dict, keys[0])
  }
  return keys.length > 0
}

function objectIsTrue(value: object): boolean {
  switch (settledKind(value)) {
    case Kind.Dict:
      return isMap(value) ? value.size > 0 : hasKeys(value) && !isZero(value)
    case Kind.Str:
      return textOf(value) !== ''
    case Kind.List:
    case Kind.View:
    case Kind.QueryDict:
      return itemsOf(value, 1).length > 0
    case Kind.Float:
      return Number(value) !== 0
    case Kind.Decimal: {
      const exact = parseDecimal(value)
      return typeof exact === 'number' || exact.digits !== '0'
    }
    case Kind.AsyncIterable:
      return collected.get(value)?.length !== 0
    case Kind.Object:
      return !isZero(value)
    default:
      return true
  }
}

function isZero(value: object): boolean {
  const number = numberStandIn(value)
  return number !== undefined && !truthy(number)
}
