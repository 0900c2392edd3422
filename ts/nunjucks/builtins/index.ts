/** The filters, tests and globals that every environment starts with. */
import { checkListSize } from '../../limits/bounds'
import { isSafe } from '../runtime/safe'
import { operand, weighed } from '../runtime/values'
import { refuse, textFor, withKeywords } from './arguments'
import * as lists from './lists'
import * as text from './text'

/** JS converts these itself, so any value can stand for a number. */
const n = (value: unknown): number => weighed(value) as number
const orElse = (number: number, fallback: unknown): unknown => (Number.isNaN(number) ? fallback : number)

function byDefault(value: unknown, fallback: unknown, replacesFalsy?: unknown): unknown {
  return (replacesFalsy ? !value : value === undefined) ? fallback : value
}

function round(value: unknown, digits?: unknown, method?: unknown): number {
  const factor = Math.pow(10, n(digits) || 0)
  return Math[method === 'ceil' || method === 'floor' ? method : 'round'](n(value) * factor) / factor
}

export const FILTERS = {
  ...lists,
  ...text,
  abs: (value: unknown) => Math.abs(n(value)),
  d: byDefault,
  default: byDefault,
  e: text.escape,
  float: (value: unknown, fallback?: unknown) => orElse(parseFloat(weighed(value) as string), fallback),
  int: withKeywords(['default', 'base'], (value, fallback, base = 10) => orElse(parseInt(weighed(value) as string, n(base)), fallback)),
  round,
}

const same = (a: unknown, b: unknown): boolean => a === b
const greater = (a: unknown, b: unknown): boolean => n(a) > n(b)
const less = (a: unknown, b: unknown): boolean => n(a) < n(b)

export const TESTS = {
  callable: (value: unknown) => typeof value === 'function',
  defined: (value: unknown) => value !== undefined,
  divisibleby: (value: unknown, divisor: unknown) => n(value) % n(divisor) === 0,
  eq: same,
  equalto: same,
  escaped: isSafe,
  even: (value: unknown) => n(value) % 2 === 0,
  falsy: (value: unknown) => !value,
  ge: (a: unknown, b: unknown) => n(a) >= n(b),
  greaterthan: greater,
  gt: greater,
  iterable: (value: unknown) => Boolean(((value ?? refuse('iterable', 'a value', value)) as Iterable<unknown>)[Symbol.iterator]),
  le: (a: unknown, b: unknown) => n(a) <= n(b),
  lessthan: less,
  lower: (value: unknown) => textFor('lower', value).toLowerCase() === value,
  lt: less,
  mapping: (value: unknown) => typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Set),
  ne: (a: unknown, b: unknown) => a !== b,
  null: (value: unknown) => value === null,
  number: (value: unknown) => typeof value === 'number',
  odd: (value: unknown) => n(value) % 2 === 1,
  sameas: same,
  string: (value: unknown) => typeof value === 'string',
  truthy: (value: unknown) => Boolean(value),
  undefined: (value: unknown) => value === undefined,
  upper: (value: unknown) => textFor('upper', value).toUpperCase() === value,
}

function range(first: unknown, second?: unknown, third?: unknown): unknown[] {
  const [start, stop, step] = second === undefined ? [0, n(first), 1] : [n(first), n(second), n(third) || 1]
  const items: unknown[] = []
  for (let at = start; step > 0 ? at < stop : at > stop; at += operand(step) as number) {
    // Given strings, JS joins where it would add.
    checkListSize(items.push(at) + (typeof at === 'string' ? (at as string).length * items.length : 0))
  }
  return items
}

function cycler(...items: unknown[]): object {
  let at = -1
  const state = {
    current: null as unknown,
    reset(): void {
      at = -1
      state.current = null
    },
    next(): unknown {
      at = at + 1 < items.length ? at + 1 : 0
      return (state.current = items[at])
    },
  }
  return state
}

function joiner(separator?: unknown): () => unknown {
  let uses = 0
  return () => (uses++ === 0 ? '' : separator || ',')
}

export const GLOBALS = { range, cycler, joiner }
