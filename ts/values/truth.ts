/** Python's truth of a value. */
import { spend, STEP } from '../limits/bounds'
import { parseDecimal } from './decimal'
import { isMap } from './dicts'
import { Kind, type Protocols, settledKind, tagOf, textOf } from './kind'
import { collected, itemsOf } from './lists'
import { isNumberClass, numberStandIn } from './stand-in'
import { WholeFloat } from './wrappers'

export function truthy(value: unknown): boolean {
  if (typeof value === 'boolean') return value
  // NaN is true in Python.
  if (typeof value !== 'object') return typeof value === 'number' ? value !== 0 : Boolean(value)
  return value !== null && (Array.isArray(value) ? value.length > 0 : objectIsTrue(value))
}

/** A record has no `then`, no iterator and no tag. `record_truth` in the compiler makes the same test. */
function isRecord(value: Protocols): boolean {
  if (value[Symbol.iterator] !== undefined || value[Symbol.asyncIterator] !== undefined) return false
  return value.then === undefined && tagOf(value) === undefined
}

function objectIsTrue(value: object): boolean {
  return isRecord(value) ? recordIsTrue(value, Object.getPrototypeOf(value)) : isTrueForItsKind(value)
}

/** By prototype: whether a class is neither a dict nor a number. */
const alwaysTrue = new WeakMap<object, boolean>()

function isAlwaysTrue(prototype: object): boolean {
  let verdict = alwaysTrue.get(prototype)
  if (verdict === undefined) {
    verdict = Object.getPrototypeOf(prototype) !== null && prototype !== WholeFloat.prototype && !isNumberClass(prototype)
    alwaysTrue.set(prototype, verdict)
  }
  return verdict
}

/** The caller gets the prototype, because V8 does that for nothing where it has met few shapes. */
export function recordIsTrue(record: object, prototype: object | null): boolean {
  if (prototype === Object.prototype || prototype === null) return hasKeys(record)
  return (record.constructor !== Object && isAlwaysTrue(prototype)) || isTrueForItsKind(record)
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

function isTrueForItsKind(value: object): boolean {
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
