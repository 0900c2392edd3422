/** What a template may read from a value, and how it calls functions. Nothing here leads to a class or a prototype. */
import { TemplateError } from '../../errors'
import { spend, STEP } from '../../limits/bounds'
import type { Render } from '../../runtime/render'
import { isClass, isMachinery, isUsersOwn, isVisible } from '../../values/members'
import { captureMacro, MACRO, type MacroFunction } from './macro'
import { callGuarded, guardOf, isPure, ownVersion } from './methods'
import { describe, weighed } from './values'

type Members = Record<PropertyKey, unknown>

const NO_ITEMS: readonly unknown[] = []

/** Whether `fn`, which is `owner[name]` and none of the allowed built-in methods, is the application's to offer. */
function isOffered(owner: unknown, name: string, fn: unknown): boolean {
  if (typeof owner !== 'object' && typeof owner !== 'function') return false
  if (typeof owner === 'function' && name in Function.prototype) return false
  return isVisible(owner as object, name, fn) || isPure(fn, owner, name)
}

/** `fn`, which is `owner[name]`, if the template may have it. */
export const held = (owner: unknown, name: string, fn: unknown): unknown => (isOffered(owner, name, fn) ? fn : undefined)

function refuseToCall(fn: unknown, written: string): never {
  if (typeof fn !== 'function') throw new TemplateError(`${written} cannot be called: it is ${describe(fn)}.`)
  throw new TemplateError(`${written} cannot be called from a template: ${isClass(fn) ? 'it is a class' : 'it alters data'}.`)
}

export function call(render: Render, self: unknown, fn: unknown, args: unknown[], written: string): unknown {
  if (typeof fn !== 'function') refuseToCall(fn, written)
  const macro = (fn as MacroFunction)[MACRO]
  if (macro !== undefined && macro.render === render) return captureMacro(macro, args)
  if ((fn as { altersData?: unknown }).altersData) refuseToCall(fn, written)
  render.charge(1)
  return Reflect.apply(fn, self, args)
}

const NO_METHOD = (): void => {}

/** The calls of one method in one template. A class's method is checked once, and then readers call it themselves. */
export class KnownMethod {
  method: unknown = NO_METHOD

  constructor(
    private readonly name: string,
    private readonly written: string,
  ) {}

  /** `read` is `owner[name]`, with no check. */
  call(render: Render, owner: unknown, read: unknown, args: unknown[]): unknown {
    const fn = ownVersion(owner, this.name) ?? read
    const guard = guardOf(fn)
    if (guard !== undefined) return callGuarded(guard, fn as Function, owner, args)
    const offered = typeof fn === 'function' ? held(owner, this.name, fn) : fn
    // An object's own function may hold one request's data, so it is not kept.
    const isShared = typeof offered === 'function' && !Object.hasOwn(owner as object, this.name)
    if (isShared && !(MACRO in offered) && !('altersData' in offered)) this.method = offered
    return call(render, owner, offered, args, this.written)
  }
}

/** A method as a value. It stays with its owner, so no template can point it at anything else. */
export function method(owner: unknown, name: string, read: Function): unknown {
  const fn = ownVersion(owner, name) ?? read
  const guard = guardOf(fn)
  if (guard !== undefined) return (...args: unknown[]) => callGuarded(guard, fn, owner, args)
  if (!isOffered(owner, name, fn)) return undefined
  if (MACRO in fn) return fn
  const bound = (...args: unknown[]): unknown => Reflect.apply(fn, owner, args)
  return (fn as { altersData?: unknown }).altersData ? Object.assign(bound, { altersData: true }) : bound
}

export function member(owner: unknown, key: unknown): unknown {
  if (owner === undefined || owner === null) return undefined
  if (typeof key === 'number' && Array.isArray(owner) && typeof owner[key] !== 'function') return owner[key]
  const name = typeof key === 'string' ? key : String(weighed(key))
  if (name.length > 64) spend(name.length)
  if (isMachinery(name) && !(typeof owner === 'object' && isUsersOwn(owner, name))) return undefined
  const value = (owner as Members)[name]
  if (typeof value === 'function') return method(owner, name, value)
  // Only what pollutes a prototype can be found on every array too.
  const mayBePollution = value !== undefined && value === (NO_ITEMS as unknown as Members)[name] && name !== 'length'
  return mayBePollution && !isVisible(Object(owner), name, value) ? undefined : value
}

/** The keys that `for … in` would give, but for any that pollute a prototype. */
export function enumerableKeys(owner: unknown): string[] {
  const keys = Object.keys(owner as object)
  const prototype: unknown = Object.getPrototypeOf(owner)
  if (prototype !== Object.prototype && prototype !== null && typeof owner === 'object') {
    for (const key in prototype as object) {
      if (!Object.hasOwn(owner as object, key) && !Object.prototype.propertyIsEnumerable.call(Object.prototype, key)) keys.push(key)
    }
  }
  spend(STEP + 4 * keys.length)
  return keys
}
