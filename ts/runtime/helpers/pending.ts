/** Operators and printing, where a promise may lie inside a value. */
import { contains, Kind, kindOf, str } from '../../values'
import type { Render } from '../render'
import { whenSettled } from './values'

export const isIn = (item: unknown, container: unknown): boolean | undefined => contains(container, item)

/** Applies an operator of `if`. */
export function operate(render: Render, operator: (a: unknown, b: unknown) => unknown, a: unknown, b: unknown): unknown {
  try {
    return operator(a, b)
  } catch (error) {
    return whenSettled(render, error, [a, b], ([left, right]) => operator(left, right))
  }
}

const CONTAINERS = [Kind.List, Kind.Tuple, Kind.Dict, Kind.View, Kind.AsyncIterable]

/** `value`, or a promise of a copy in which nothing is pending. */
export function printable(render: Render, value: unknown): unknown {
  if (value instanceof Date || value instanceof String || !CONTAINERS.includes(kindOf(value))) return value
  try {
    str(value)
    return value
  } catch (error) {
    return whenSettled(render, error, value, (settled) => settled)
  }
}
