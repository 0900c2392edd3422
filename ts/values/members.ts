/** Which JS properties a template may see, and how it calls them. */
import { checkDeadline } from '../limits/bounds'
import { isBuiltin, isConnection } from './builtins'
import { hasOwnKey } from './dicts'
import { isPlainObject } from './kind'
import { started } from './pending'

/** Names that lead from an object to its machinery. They count only as keys that a user wrote. */
export function isMachinery(name: string): boolean {
  switch (name) {
    case 'constructor':
    case 'prototype':
    case '__proto__':
    case 'caller':
    case 'callee':
    case 'arguments':
      return true
    default:
      return false
  }
}

/** Whether a name of the machinery is, on this owner, the user's own field or getter. */
export function isUsersOwn(owner: object, name: string): boolean {
  if (typeof owner === 'function') return false
  if (Object.hasOwn(owner, name)) {
    // Some libraries, such as decimal.js, copy the class onto each instance.
    const isClassCopy = name === 'constructor' && !isPlainObject(owner) && typeof owner.constructor === 'function'
    return hasOwnKey(owner, name) && !isClassCopy
  }
  if (name === 'constructor' || name === '__proto__') return false
  const holder = inheritedFrom(owner, name)
  return holder === null || !isBuiltin(holder)
}

/** A proxy can invent an endless chain of prototypes. */
const LONGEST_CHAIN = 1000

export function* prototypesOf(owner: object): Generator<object> {
  let holder: object | null = Object.getPrototypeOf(owner)
  for (let count = 0; holder !== null && count < LONGEST_CHAIN; count++) {
    yield holder
    holder = Object.getPrototypeOf(holder)
  }
}

function inheritedFrom(owner: object, name: string): object | null {
  let holder: object | null = Object.getPrototypeOf(owner)
  for (let count = 0; holder !== null && count < LONGEST_CHAIN; count++) {
    if (Object.hasOwn(holder, name)) return holder
    holder = Object.getPrototypeOf(holder)
  }
  return null
}

/** Whether the instances of `prototype` have this method. No getter is run. */
export function hasMethod(prototype: object, name: string): boolean {
  const holder = Object.hasOwn(prototype, name) ? prototype : inheritedFrom(prototype, name)
  if (holder === null || holder === Object.prototype) return false
  return typeof Object.getOwnPropertyDescriptor(holder, name)?.value === 'function'
}

/** Of a built-in prototype only getters and constants show; pollution is enumerable, or sits on the root. */
function isBuiltinData(holder: object, name: string): boolean {
  if (Object.getPrototypeOf(holder) === null) return false
  const property = Object.getOwnPropertyDescriptor(holder, name)
  return property?.get !== undefined || (property?.enumerable === false && typeof property.value !== 'function')
}

/** Whether a template may have `read`, the value of `owner[name]`. */
export function isVisible(owner: object, name: string, read: unknown): boolean {
  if (Object.hasOwn(owner, name)) return typeof read !== 'function' || !isConnection(owner)
  const holder = inheritedFrom(owner, name)
  // With no holder, a proxy made the value up.
  if (holder === null || !isBuiltin(holder)) return true
  return typeof read !== 'function' && isBuiltinData(holder, name)
}

export function memberNames(owner: object): string[] {
  const indexed = Array.isArray(owner) || ArrayBuffer.isView(owner)
  const names = indexed ? ['length'] : Object.getOwnPropertyNames(owner)
  for (const holder of prototypesOf(owner)) {
    const builtin = isBuiltin(holder)
    for (const name of Object.getOwnPropertyNames(holder)) if (!builtin || isBuiltinData(holder, name)) names.push(name)
  }
  return names.filter((name) => !isMachinery(name) || hasOwnKey(owner, name))
}

interface Callable {
  readonly length: number
  readonly prototype?: unknown
  readonly altersData?: unknown
  readonly doNotCallInTemplates?: unknown
}

/** Only a class, or a function that was frozen, has a `prototype` that cannot be replaced. */
export function isClass(fn: Callable): boolean {
  if (fn.prototype === undefined || Object.getOwnPropertyDescriptor(fn, 'prototype')?.writable !== false) return false
  return !Object.isFrozen(fn) || /^class\b/.test(Function.prototype.toString.call(fn))
}

/** Django's rule for a callable that a lookup found. */
export function callInTemplate(owner: unknown, fn: Callable, invalid: unknown): unknown {
  if (fn.doNotCallInTemplates || isClass(fn)) return fn
  if (fn.altersData || fn.length > 0) return invalid
  checkDeadline()
  return started(Reflect.apply(fn as () => unknown, owner, []))
}
