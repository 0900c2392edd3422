/** The entries of objects that are no dicts: instances of classes, the models of ORMs, and the maps of libraries. */
import { spend, STEP } from '../limits/bounds'
import { attribute } from './attribute'
import { isBuiltin } from './builtins'
import { type Entry, ownKeys, pair } from './dicts'
import { isPlainObject, Kind, kindOf } from './kind'
import { itemsOf } from './lists'
import { callInTemplate, isMachinery, isVisible, prototypesOf } from './members'
import { standIn } from './stand-in'
import type { ViewType } from './wrappers'

type Method = (...args: unknown[]) => unknown

/** No template can spell `$`, and ORMs keep their state under it. */
function isPublic(name: string, underscoreNames: readonly string[]): boolean {
  return name.startsWith('_') ? underscoreNames.includes(name) : !name.startsWith('$') && !isMachinery(name)
}

function getterNames(owner: object): string[] {
  const classes = Array.from(prototypesOf(owner)).filter((holder) => !isBuiltin(holder))
  return classes.toReversed().flatMap((holder) => {
    const names = Object.getOwnPropertyNames(holder)
    spend(names.length * 2 * STEP)
    return names.filter((name) => Object.getOwnPropertyDescriptor(holder, name)?.get !== undefined)
  })
}

/** Whether `value` was made by one of the user's classes or a library's, not by one of JS, Node or the web. */
export function isInstance(value: unknown): value is object {
  return typeof value === 'object' && kindOf(value) === Kind.Object && !isBuiltin(Object.getPrototypeOf(value))
}

/** The names of an instance's own fields, then of its getters, that a template may read. */
export function readableNames(owner: object, underscoreNames: readonly string[]): string[] {
  return Array.from(new Set([...ownKeys(owner), ...getterNames(owner)])).filter((name) => isPublic(name, underscoreNames))
}

/** Whether what was read of an instance is a field's value. A function is a method, wherever it is kept. */
export const isFieldValue = (value: unknown): boolean => value !== undefined && typeof value !== 'function'

function fieldsNamed(names: readonly string[], read: (name: string) => unknown): Entry[] {
  spend(names.length * 2 * STEP)
  return names.map((name): Entry => [name, read(name)]).filter(([, value]) => isFieldValue(value))
}

/** The result of a method that a template could call itself. */
function resultOf(owner: object, name: string): unknown {
  const method = attribute(owner, name)
  return typeof method === 'function' ? callInTemplate(owner, method, undefined) : undefined
}

function fieldsOf(owner: object, underscoreNames: readonly string[]): Entry[] {
  const publicKeys = (holder: object): string[] => ownKeys(holder).filter((name) => isPublic(name, underscoreNames))
  // A model keeps its data out of sight. `toJSON()` is how it lists it, less what it is told to hide.
  const toJSON = attribute(owner, 'toJSON')
  const listed: unknown = typeof toJSON === 'function' ? toJSON.call(owner) : undefined
  if (isPlainObject(listed)) {
    return fieldsNamed(publicKeys(listed), (name) => {
      const value = attribute(owner, name)
      return isFieldValue(value) ? value : listed[name]
    })
  }
  // An id, or another value that is written as one word.
  if (typeof listed === 'string' || typeof listed === 'number') return []
  const read = (name: string): unknown => attribute(owner, name)
  const fields = fieldsNamed(publicKeys(owner), read)
  return fields.length > 0 || toJSON !== undefined ? fields : fieldsNamed(readableNames(owner, underscoreNames), read)
}

const isPair = (item: unknown): item is Entry => Array.isArray(item) && item.length === 2

/** The pairs of an object that has `get`, and that iterates over pairs, has `entries()`, or has `keys()`. */
function mapEntries(owner: object): readonly Entry[] | undefined {
  const { get } = owner as { get?: unknown }
  if (typeof get !== 'function') return undefined
  const source = kindOf(owner) === Kind.List ? owner : resultOf(owner, 'entries')
  if (kindOf(source) === Kind.List) {
    const items = itemsOf(source)
    spend(items.length)
    return items.every(isPair) ? items : undefined
  }
  const keys = isVisible(owner, 'get', get) && !('altersData' in get) ? resultOf(owner, 'keys') : undefined
  if (kindOf(keys) !== Kind.List) return undefined
  return itemsOf(keys).map((key) => (spend(2 * STEP), [key, (get as Method).call(owner, key)]))
}

/**
 * What a loop over `owner.items`, `.keys` or `.values` takes when `owner` has no such member; `undefined` if nothing.
 * An instance gives its fields only to a loop that `takesPairs`: any other is after a list that the instance lacks.
 */
export function loopEntries(
  owner: unknown,
  type: ViewType,
  takesPairs: boolean,
  underscoreNames: readonly string[],
): unknown[] | undefined {
  const kind = kindOf(owner)
  if (typeof owner !== 'object' || owner === null || (kind !== Kind.Object && kind !== Kind.List)) return undefined
  // A field of this name that is not set.
  if (type in owner && typeof Reflect.get(owner, type) !== 'function') return undefined
  let entries = mapEntries(owner)
  if (entries === undefined && takesPairs && type === 'items' && isInstance(owner) && standIn(owner) === undefined) {
    entries = fieldsOf(owner, underscoreNames)
  }
  return entries?.map(type === 'items' ? pair : (entry) => entry[type === 'keys' ? 0 : 1])
}
