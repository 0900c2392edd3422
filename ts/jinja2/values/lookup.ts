/** `owner.name`, `owner[key]` and slices. Which JS properties a template may see is the rule of Django templates. */
import { TemplateError, VariableDoesNotExist } from '../../errors'
import { checkListSize, spend, STEP } from '../../limits/bounds'
import { didYouMean } from '../../text/suggest'
import { attributeNames, field, itemAt, variable } from '../../values/attribute'
import { contains } from '../../values/compare'
import { isMapping, isSequence, Kind, kindOf, settledKind, textOf } from '../../values/kind'
import { pythonMembers } from '../../values/python-members'
import { characters, sliceText } from '../../values/text'
import { tupleOf } from '../../values/wrappers'
import { integer, isInt } from './arithmetic'
import { getItem, listOf, own, typeName } from './collections'
import { pythonMethod } from './methods'
import { Bound, Builtin, Range, unbound, UNSET, Writing } from './objects'
import { like, repr } from './printing'
import { undefinedMode } from './undefined'

/** A key, a field or an attribute of a Python type. A function is not bound yet. `read` is `owner[name]`, or `UNSET`. */
function fieldOf(owner: unknown, kind: Kind, name: string, read: unknown): unknown {
  if (owner instanceof Map && owner.has(name)) return owner.get(name)
  const isPlain = kind === Kind.Object || kind === Kind.Function || (kind === Kind.Dict && !(owner instanceof Map) && !(Symbol.toStringTag in (owner as object)))
  if (isPlain) return read === UNSET ? variable(owner as object, name) : read === undefined ? read : variable(owner as object, name, read)
  const found = field(owner, name)
  return typeof found === 'function' && found === pythonMembers(kind).get(name)?.get ? undefined : found
}

function member(given: unknown, name: string, read: unknown): unknown {
  spend(STEP / 2)
  const owner = unbound(given)
  const kind = settledKind(owner)
  const found = fieldOf(owner, kind, name, owner === given ? read : UNSET)
  if (found !== undefined) return typeof found === 'function' ? new Bound(found, owner) : found
  const method = pythonMethod(owner, kind, name)
  return method && new Bound(method, owner)
}

export const attribute = (owner: unknown, name: string): unknown => member(owner, name, UNSET)

/** Goes on from a direct read of `owner[name]` that gave `undefined` or a function. */
export const afterRead = member

const isCallable = (value: unknown): boolean => typeof value === 'function' || value instanceof Writing || value instanceof Bound || value instanceof Builtin

function methodOf(given: unknown, name: string, read: unknown): unknown {
  if (typeof given === 'string') return pythonMethod(given, Kind.Str, name)
  const owner = unbound(given)
  const kind = settledKind(owner)
  if (owner !== given) return attribute(owner, name)
  const found = fieldOf(owner, kind, name, read)
  // `order.items()` is the method, even where `order.items` is a key.
  return isCallable(found) ? found : (pythonMethod(owner, kind, name) ?? found)
}

/** What `owner.name(…)` calls. */
export const method = (owner: unknown, name: string): unknown => methodOf(owner, name, UNSET)

interface MethodSite {
  readonly name: string
  /** An inherited function that templates were found to be allowed to call. */
  known: unknown
}

export const methodSite = (name: string): MethodSite => ({ name, known: UNSET })

export function methodAfterRead(site: MethodSite, owner: unknown, read: unknown): unknown {
  if (read instanceof Writing) return read
  const found = methodOf(owner, site.name, read)
  if (found === read && typeof read === 'function' && !Object.hasOwn(owner as object, site.name)) site.known = read
  return found
}

/** `owner|attr(name)`, which reads no key of a dict. */
export function attributeOnly(owner: unknown, name: string): unknown {
  const kind = settledKind(owner)
  if (!isMapping(kind)) return attribute(owner, name)
  const found = pythonMethod(owner, kind, name)
  return found && new Bound(found, owner)
}

export function item(owner: unknown, key: unknown): unknown {
  if (owner === undefined) throw new VariableDoesNotExist(`An undefined value has no ${repr(key)}.`)
  const [kind, keyKind] = [settledKind(owner), settledKind(key)]
  if (keyKind === Kind.Str) return attribute(owner, textOf(key))
  if (isMapping(kind)) return key === undefined || contains(owner, key) === undefined ? undefined : getItem(owner as object, key)
  if (!isInt(keyKind)) return undefined
  const index = Number(key)
  if (owner instanceof Range) {
    const { start, step, length } = owner
    return index >= length || index < -length ? undefined : start + step * (index < 0 ? index + length : index)
  }
  const found = itemAt(owner, kind, index)
  return kind === Kind.Str && found !== undefined ? like(owner, found as string) : found
}

function boundsOf(length: number, start: unknown, stop: unknown, step: number): [start: number, stop: number] {
  const [lowest, highest] = step > 0 ? [0, length] : [-1, length - 1]
  const place = (given: unknown, absent: number): number => {
    if (given === null) return absent
    const index = integer(given)
    return index < 0 ? Math.max(index + length, lowest) : Math.min(index, highest)
  }
  return [place(start, step > 0 ? lowest : highest), place(stop, step > 0 ? highest : lowest)]
}

/** A part that is left out is None. */
export function slice(owner: unknown, start: unknown, stop: unknown, givenStep: unknown): unknown {
  // Where undefined values chain, readers give None in place of one.
  if (owner === null) return undefinedMode() === 'chainable' ? undefined : own([])
  const kind = settledKind(owner)
  const step = givenStep === null ? 1 : integer(givenStep)
  if (step === 0) throw new TemplateError("A slice's step cannot be zero.")
  if (kind !== Kind.Str && !isSequence(kind) && kind !== Kind.AsyncIterable) throw new TemplateError(`Cannot slice ${typeName(owner)}.`)
  if (kind === Kind.Str && step === 1) {
    return like(owner, sliceText(textOf(owner), start === null ? 0 : integer(start), stop === null ? undefined : integer(stop)))
  }
  if (owner instanceof Range) {
    const [from, to] = boundsOf(owner.length, start, stop, step)
    return new Range(owner.start + from * owner.step, owner.start + to * owner.step, owner.step * step)
  }
  const items = kind === Kind.Str ? characters(textOf(owner)) : listOf(owner)
  const [from, to] = boundsOf(items.length, start, stop, step)
  const taken: unknown[] = []
  for (let at = from; step > 0 ? at < to : at > to; at += step) checkListSize(taken.push(items[at]))
  return kind === Kind.Str ? like(owner, taken.join('')) : kind === Kind.Tuple ? tupleOf(taken) : own(taken)
}

/** In a constant expression, Jinja2 takes a slice of the wrong types for an undefined value. */
export function foldedSlice(owner: unknown, ...parts: [start: unknown, stop: unknown, step: unknown]): unknown {
  const kind = settledKind(owner)
  const fits = (kind === Kind.Str || isSequence(kind)) && parts.every((part) => part === null || isInt(settledKind(part)))
  return fits ? slice(owner, ...parts) : undefined
}

export function undefinedValue(quote: string): never {
  throw new VariableDoesNotExist(`'${quote}' is undefined.`)
}

export function undefinedMember(quote: string, owner: unknown, key: unknown): never {
  const hint = kindOf(key) === Kind.Str ? didYouMean(textOf(key), attributeNames(unbound(owner))) : ''
  throw new VariableDoesNotExist(`'${quote}' is undefined: ${typeName(owner)} has no ${repr(key)}.${hint}`)
}
