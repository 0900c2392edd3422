/** The lookup rule: a key, then an attribute, then an integer index. */
import { spend, STEP } from '../limits/bounds'
import { isMap, keysOf, lastOf } from './dicts'
import { isMapping, isSequence, isTemporal, Kind, kindOf, settledKind, textOf } from './kind'
import { itemsOf, toList } from './lists'
import { isMachinery, isUsersOwn, isVisible, memberNames } from './members'
import { compareNumbers, toInt } from './numbers'
import { started } from './pending'
import { pythonMembers } from './python-members'
import { characterAt } from './text'

/**
 * The names for which `owner[name]` can give data that the rule would not, or throw. So can a name of digits, which
 * indexes a string by UTF-16 unit.
 */
export const UNINLINABLE_NAMES: readonly string[] = [
  'length',
  'size',
  'microsecond',
  'constructor',
  'prototype',
  '__proto__',
  'caller',
  'callee',
  'arguments',
]

const UNREAD = Symbol('unread')

/** One step of a lookup, without calling its result. `undefined` means missing. */
export function attribute(owner: unknown, name: string): unknown {
  return attributeAfterRead(owner, name, UNREAD)
}

/** As `attribute`, when `owner[name]` has already given `read`. */
export function attributeAfterRead(owner: unknown, name: string, read: unknown): unknown {
  const kind = settledKind(owner)
  const own = keyOrProperty(owner, kind, name, read)
  if (own !== undefined) return own
  spend(STEP / 2)
  const member = pythonMembers(kind).get(name)
  if (member !== undefined) return kind === Kind.Dict && hasKey(owner, name) ? undefined : member.get(owner, kind)
  return mayBeInteger(name) ? indexed(owner, kind, name) : undefined
}

/** A name in a render's data. The data is not itself a value, so `items` and the like are no variables. */
export function variable(data: object, name: string, read: unknown = UNREAD): unknown {
  return data instanceof Map ? data.get(name) : keyOrProperty(data, Kind.Object, name, read)
}

/** A key or an attribute as `dictsort` sees it: no integer index, and Python's methods stay uncalled. */
export function field(owner: unknown, name: string): unknown {
  spend(STEP)
  const kind = settledKind(owner)
  if (isSequence(kind) && mayBeInteger(name)) return undefined
  const own = keyOrProperty(owner, kind, name, UNREAD)
  if (own !== undefined) return own
  if (kind === Kind.Dict && hasKey(owner, name)) return null
  const member = pythonMembers(kind).get(name)
  return member?.isMethod ? member.get : member?.get(owner, kind)
}

const hasKey = (dict: unknown, name: string): boolean =>
  isMap(dict as object) ? (dict as Map<unknown, unknown>).has(name) : Object.hasOwn(dict as object, name)

function keyOrProperty(value: unknown, kind: Kind, name: string, read: unknown): unknown {
  if (kind === Kind.Str || kind === Kind.None || (typeof value !== 'object' && kind !== Kind.Function)) return undefined
  const owner = value as Record<string, unknown>
  if (kind === Kind.Dict) {
    if (isMap(owner) && owner.has(name)) return owner.get(name)
  } else if (kind === Kind.QueryDict) {
    const last = lastOf(value as URLSearchParams, name)
    if (last !== undefined) return last
  } else if (name === 'microsecond' && isTemporal(kind)) {
    // Temporal counts these within the millisecond, and Python within the second.
    return undefined
  }
  if (read === undefined || (isMachinery(name) && !isUsersOwn(owner, name))) return undefined
  const found = read === UNREAD ? started(owner[name]) : read
  return found !== undefined && isVisible(owner, name, found) ? found : undefined
}

function mayBeInteger(name: string): boolean {
  const first = name.charCodeAt(0)
  return first <= 0x39 || (first > 0x7f && /^\p{Nd}/u.test(name))
}

function indexed(owner: unknown, kind: Kind, name: string): unknown {
  const index = toInt(name)
  if (typeof index === 'string') return undefined
  if (kind === Kind.Dict && isMap(owner as object)) {
    const map = owner as Map<unknown, unknown>
    for (const key of equalKeys(index)) if (map.has(key)) return map.get(key)
  }
  return typeof index === 'number' ? itemAt(owner, kind, index) : undefined
}

/** The keys of a Map that are, to Python, the same as this int. */
export function equalKeys(int: number | bigint): unknown[] {
  if (typeof int === 'bigint') return compareNumbers(int, Number(int)) === 0 ? [int, Number(int)] : [int]
  return int === 0 || int === 1 ? [int, BigInt(int), int === 1] : [int, BigInt(int)]
}

/** An item of a string or a list, counted from the end when `index` is negative. */
export function itemAt(owner: unknown, kind: Kind, index: number): unknown {
  if (kind === Kind.Str) return characterAt(textOf(owner), index)
  if (kind === Kind.AsyncIterable) return toList(owner)?.at(index)
  return isSequence(kind) ? itemsOf(owner, index < 0 ? Infinity : index + 1).at(index) : undefined
}

/** The names that `attribute` may find on `owner`, for suggestions. */
export function attributeNames(owner: unknown): string[] {
  const kind = kindOf(owner)
  const keys = isMapping(kind) ? keysOf(owner as object).filter((key) => typeof key === 'string') : []
  const members = kind !== Kind.Str && Object(owner) === owner ? memberNames(owner as object) : []
  spend((keys.length + members.length) * 4 * STEP)
  return Array.from(new Set([...keys, ...members, ...pythonMembers(kind).keys()]))
}
