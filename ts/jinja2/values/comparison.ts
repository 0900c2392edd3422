/** Python's `==`, `<` and `in`, where an undefined value is not None. */
import { TemplateError, VariableDoesNotExist } from '../../errors'
import { compare, contains, equals } from '../../values/compare'
import { isMapping, isNumeric, Kind, kindOf } from '../../values/kind'
import { truthy } from '../../values/truth'
import { tupleOf } from '../../values/wrappers'
import { listOf, typeName } from './collections'
import { BLANK, isUndefined, Range, unbound } from './objects'
import { useUndefined } from './undefined'

export function equal(a: unknown, b: unknown): boolean {
  if (a === undefined || b === undefined) return useUndefined(isUndefined(a) && isUndefined(b))
  if (a === BLANK || b === BLANK) return a === b
  if (typeof a !== 'object' || typeof b !== 'object') return equals(a, b)
  return a instanceof Range === b instanceof Range && equals(unbound(a), unbound(b))
}

const rankOf = (kind: Kind): number => (isNumeric(kind) ? Kind.Int : kind)

/** Negative, zero or positive, or NaN. Where Python refuses two types, they are ordered by type. */
export function order(a: unknown, b: unknown): number {
  if (a === undefined || b === undefined) throw new VariableDoesNotExist('An undefined value cannot be put in order.')
  return compare(a, b) ?? rankOf(kindOf(a)) - rankOf(kindOf(b))
}

export const less = (a: unknown, b: unknown): boolean => order(a, b) < 0
export const atMost = (a: unknown, b: unknown): boolean => order(a, b) <= 0
export const greater = (a: unknown, b: unknown): boolean => order(a, b) > 0
export const atLeast = (a: unknown, b: unknown): boolean => order(a, b) >= 0

export function isIn(item: unknown, container: unknown): boolean {
  if (container === undefined) return useUndefined(false)
  if (item === undefined && (isMapping(kindOf(container)) || truthy(container))) useUndefined(item)
  if (container instanceof Range && typeof item === 'number') {
    const index = (item - container.start) / container.step
    return Number.isInteger(index) && index >= 0 && index < container.length
  }
  if (Array.isArray(container) && (item === undefined || item === null)) return container.includes(item)
  // A Set compares strings as Python does, unless it holds safe ones.
  if (container instanceof Set && typeof item === 'string' && !holdsObjects(container)) return container.has(item)
  const found = contains(container, item instanceof Range && !Array.isArray(container) ? tupleOf(listOf(item)) : item)
  if (found === undefined) throw new TemplateError(`Cannot look for ${typeName(item)} in ${typeName(container)}.`)
  return found
}

const setsSeen = new WeakMap<Set<unknown>, { size: number; hasObjects: boolean }>()

function holdsObjects(set: Set<unknown>): boolean {
  let seen = setsSeen.get(set)
  if (seen?.size !== set.size) {
    seen = { size: set.size, hasObjects: Array.from(set).some((item) => typeof item === 'object') }
    setsSeen.set(set, seen)
  }
  return seen.hasObjects
}
