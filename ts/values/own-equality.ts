/** The equality that a class defines, which stands for Python's `__eq__`. */
import { TemplateError } from '../errors'
import { spend, STEP } from '../limits/bounds'
import { isPlainObject } from './kind'
import { unwrap } from './wrappers'

type Method = ((other: unknown) => unknown) & { altersData?: unknown }

/** Firebase's classes spell it `isEqual`. A plain object is a dict, whatever its keys. */
export function equalityOf(value: unknown): Method | undefined {
  if (typeof value !== 'object' || value === null || !('equals' in value || 'isEqual' in value)) return undefined
  if (isPlainObject(value)) return undefined
  const method = Reflect.get(value, 'equals' in value ? 'equals' : 'isEqual') as Method
  return typeof method === 'function' && !method.altersData ? method : undefined
}

function ask(owner: unknown, other: unknown): boolean | undefined {
  const method = equalityOf(owner)
  if (method === undefined) return undefined
  spend(4 * STEP)
  try {
    return method.call(owner, unwrap(other)) === true
  } catch (error) {
    // Many are written for their own class alone, and throw on anything else.
    if (error instanceof TemplateError || Object.getPrototypeOf(owner) === Object.getPrototypeOf(other)) throw error
    return false
  }
}

/** Whether the class of either value holds the two to be equal. Neither may be `null` or `undefined`. */
export const equalByClass = (a: unknown, b: unknown): boolean => ask(a, b) === true || ask(b, a) === true

/**
 * The data of a nested path of Mongoose, or `undefined` for any other value. Such a path inherits an `equals` that compares
 * the documents around it, by which an order's two addresses would be equal.
 */
export function nestedData(value: unknown): unknown {
  if (typeof value !== 'object' || value === null || !('$__isNested' in value) || !('toObject' in value)) return undefined
  return value.$__isNested === true && typeof value.toObject === 'function' ? (value.toObject() ?? {}) : undefined
}
