/** Variables and attributes: the direct reads that inlined readers write out in place, and what follows them. */
import { types } from 'node:util'
import { VariableDoesNotExist } from '../../errors'
import { didYouMean } from '../../text/suggest'
import { attribute as attributeOf, attributeAfterRead, attributeNames, callInTemplate, describe, Kind, kindOf, spend, STEP } from '../../values'
import { variable as dataVariable } from '../../values/attribute'
import { started } from '../../values/pending'
import type { Render } from '../render'
import { nameBit, type Scope, UNSET } from '../scope'
import { whenSettled } from './values'

/**
 * Reads a property with no inline cache. A helper sees the objects of every template, and V8 takes ten times as long over
 * a shape that has dropped out of its cache as over this.
 */
export const readUncached: (owner: object, name: string) => unknown = Reflect.get

type Method = { (): unknown; altersData?: unknown; doNotCallInTemplates?: unknown }

function failedCall(render: Render, error: unknown): string {
  const isSilent = !types.isProxy(error) && (error as { silentVariableFailure?: unknown } | null)?.silentVariableFailure
  if (isSilent) return render.config.stringIfInvalid
  throw error
}

export function called(render: Render, owner: unknown, found: unknown): unknown {
  if (typeof found !== 'function') return found
  try {
    return callInTemplate(owner, found, render.config.stringIfInvalid)
  } catch (error) {
    return failedCall(render, error)
  }
}

/** Calls a function that a local variable holds. */
export const call = (render: Render, found: unknown): unknown => called(render, undefined, found)

export function variable(render: Render, name: string, scope = render.scope): unknown {
  const bound = scope.bound(name)
  return bound === UNSET ? called(render, scope.data, scope.given(name)) : called(render, undefined, bound)
}

/** Goes on from a direct read of the data that gave `undefined` or a function. */
export function afterData(render: Render, name: string, read: unknown): unknown {
  const { scope } = render
  const found = read === undefined ? undefined : dataVariable(scope.data, name, read)
  return called(render, scope.data, found === undefined ? scope.fallback(name) : found)
}

export function readVariable(render: Render, name: string): unknown {
  const { scope } = render
  if (render.prototypeIsPolluted || (scope.mask !== 0 && (scope.mask & nameBit(name)) !== 0)) return variable(render, name)
  const read = readUncached(scope.data, name)
  return read === undefined || typeof read === 'function' ? afterData(render, name, read) : read
}

export function attribute(render: Render, owner: unknown, name: string): unknown {
  if (name === 'length' && Array.isArray(owner)) return owner.length
  if (owner === undefined) return undefined
  let found: unknown
  try {
    found = attributeOf(owner, name)
  } catch (error) {
    // An index into an async iterable.
    if (kindOf(owner) !== Kind.AsyncIterable) throw error
    return whenSettled(render, error, owner, (items) => attribute(render, items, name))
  }
  return called(render, owner, found)
}

/** The methods that the lookup rule has let a template call, each with the class of the instance that had it. */
const allowedMethods = new WeakMap<object, object>()

function afterMethod(render: Render, owner: object, name: string, method: Method): unknown {
  const { constructor } = owner
  if (constructor !== undefined && allowedMethods.get(method) === constructor && !method.altersData && !method.doNotCallInTemplates) {
    if (render.endsAt !== 0) render.check()
    try {
      return started(Reflect.apply(method, owner, []))
    } catch (error) {
      return failedCall(render, error)
    }
  }
  const isOwn = Object.hasOwn(owner, name)
  if (isOwn && constructor === Object && !('then' in owner)) return called(render, owner, method)
  const found = attributeAfterRead(owner, name, method)
  // A class has a prototype, and is not called.
  const isPlainMethod = found === method && method.length === 0 && !Object.hasOwn(method, 'prototype')
  const isOfItsClass = constructor?.prototype === Object.getPrototypeOf(owner)
  if (isPlainMethod && !isOwn && isOfItsClass && kindOf(owner) === Kind.Object) allowedMethods.set(method, constructor)
  return called(render, owner, found)
}

/** Goes on from a direct read of `owner[name]` that gave `undefined` or a function. For None, `read` is not used. */
export function after(render: Render, owner: unknown, name: string, read: unknown): unknown {
  if (owner === undefined || owner === null) return undefined
  if (read !== undefined && typeof owner === 'object') return afterMethod(render, owner, name, read as Method)
  return called(render, owner, attributeAfterRead(owner, name, read))
}

/** `isMember` says that some Python type has a member of this name. */
export function readAttribute(render: Render, owner: unknown, name: string, isMember: boolean): unknown {
  if (render.prototypeIsPolluted) return attribute(render, owner, name)
  if (owner === undefined || owner === null) return undefined
  const read = readUncached(typeof owner === 'object' ? owner : Object(owner), name)
  const mayHaveMore = read === undefined ? isMember || mayBeMapOrPromise(render, owner) : typeof read === 'function'
  return mayHaveMore ? after(render, owner, name, read) : read
}

/** A record often lacks several keys in a row. */
function mayBeMapOrPromise(render: Render, owner: NonNullable<unknown>): boolean {
  if (owner === render.lastRecord) return false
  const object: object = typeof owner === 'object' ? owner : Object(owner)
  if (readUncached(object, 'get') !== undefined || readUncached(object, 'then') !== undefined) return true
  render.lastRecord = owner
  return false
}

export function missingVariable(scope: Scope, [name]: readonly string[], locals: readonly string[]): never {
  const names = [...locals, ...scope.names()]
  spend(names.length * 4 * STEP)
  throw new VariableDoesNotExist(`The variable '${name}' does not exist.${didYouMean(name, names)}`)
}

export function missingAttribute(path: readonly string[], index: number, owner: unknown): never {
  const hint = didYouMean(path[index], attributeNames(owner))
  const holder = `'${path.slice(0, index).join('.')}' (${describe(owner)})`
  throw new VariableDoesNotExist(`${holder} has no '${path[index]}'.${hint}`)
}
