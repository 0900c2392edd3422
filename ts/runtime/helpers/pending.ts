/** Operators and printing, where a promise may lie inside a value. */
import { withoutCharge } from '../../limits/bounds'
import { contains, Kind, kindOf } from '../../values'
import { strKeepingSafe } from '../../values/print'
import { Printed } from '../../values/printed'
import type { Render } from '../render'
import { retryWhenSettled, whenSettled } from './values'

export { started } from '../../values/pending'

export const isIn = (item: unknown, container: unknown): boolean | undefined => contains(container, item)

const isPlainPair = (a: unknown, b: unknown): boolean =>
  typeof a === 'number' ? typeof b === 'number' : typeof a === 'string' && typeof b === 'string' && b.length < 512

const isShortSearch = (part: unknown, text: unknown): boolean => typeof part === 'string' && typeof text === 'string' && text.length < 128

/** Applies an operator of `if`. */
export function operate(render: Render, operator: (a: unknown, b: unknown) => unknown, a: unknown, b: unknown): unknown {
  try {
    // Inlined readers compare these in place, at no charge.
    return (operator === isIn ? isShortSearch(a, b) : isPlainPair(a, b)) ? withoutCharge(() => operator(a, b)) : operator(a, b)
  } catch (error) {
    return whenSettled(render, error, [a, b], ([left, right]) => operator(left, right))
  }
}

const CONTAINERS = [Kind.List, Kind.Tuple, Kind.Dict, Kind.View, Kind.AsyncIterable]

/** Whether a promise can lie inside `value`, where printing would meet it. */
const mayHoldPromises = (value: unknown): boolean =>
  !(value instanceof Date || value instanceof String) && CONTAINERS.includes(kindOf(value))

const printed = (value: unknown): Printed => new Printed(value, strKeepingSafe(value))

/** `value`, or what prints as it does with no further wait. */
export function printable(render: Render, value: unknown): unknown {
  return mayHoldPromises(value) ? retryWhenSettled(render, value, printed) : value
}

/** For a language that prints in its own way: `value`, or a promise of a copy in which nothing is pending. */
export function settledWithin(render: Render, value: unknown): unknown {
  return mayHoldPromises(value) ? retryWhenSettled(render, value, (settled) => (strKeepingSafe(settled), settled)) : value
}
