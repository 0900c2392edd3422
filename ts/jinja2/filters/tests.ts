/** What `is` can ask. */
import { isSafe } from '../../text/safe'
import { isMapping, isNumeric, isSequence, Kind, kindOf, settledKind } from '../../values/kind'
import { remainder } from '../values/arithmetic'
import { atLeast, atMost, equal, greater, isIn, less } from '../values/comparison'
import { Bound, Builtin, isUndefined, Module, unbound, Writing } from '../values/objects'
import { hasHtml, str } from '../values/printing'
import type { Definition, Definitions } from '../values/signature'
import { nativeMethod } from '../values/strings'
import type { Use } from './use'

const ofKind = (accepts: (kind: Kind) => boolean, isTrueOfUndefined = false): Definition => [
  '',
  (value: unknown) => (isUndefined(value) ? isTrueOfUndefined : accepts(settledKind(value))),
]

const hasItems = (kind: Kind): boolean => kind === Kind.Str || isSequence(kind) || isMapping(kind)
const leaves = (value: unknown, divisor: unknown, rest: number): boolean => equal(remainder(value, divisor), rest)
const operator = (names: string, run: (a: unknown, b: unknown) => boolean): Definitions =>
  Object.fromEntries(names.split(' ').map((name) => [name, ['other', run]]))

function isCallable(value: unknown): boolean {
  return value === undefined || kindOf(value) === Kind.Function || [Writing, Builtin, Bound].some((type) => value instanceof type)
}

export const TESTS: Definitions<Use> = {
  boolean: ofKind((kind) => kind === Kind.Bool),
  callable: ['', isCallable],
  defined: ['', (value: unknown) => !isUndefined(value)],
  divisibleby: ['num', (value: unknown, divisor: unknown) => leaves(value, divisor, 0)],
  escaped: ['', (value: unknown) => hasHtml(value) || value instanceof Module],
  even: ['', (value: unknown) => leaves(value, 2, 0)],
  false: ['', (value: unknown) => value === false],
  filter: ['', function (name: unknown) { return this.environment.hasFilter(name) }],
  float: ofKind((kind) => kind === Kind.Float),
  in: ['seq', isIn],
  integer: ofKind((kind) => kind === Kind.Int),
  iterable: ofKind((kind) => hasItems(kind) || kind === Kind.View || kind === Kind.AsyncIterable, true),
  lower: ['', (value: unknown) => nativeMethod(str(value), 'islower')],
  mapping: ofKind(isMapping),
  none: ['', (value: unknown) => value === null],
  number: ofKind(isNumeric),
  odd: ['', (value: unknown) => leaves(value, 2, 1)],
  sameas: ['other', (a: unknown, b: unknown) => a !== undefined && unbound(a) === unbound(b)],
  sequence: ofKind(hasItems, true),
  string: ofKind((kind) => kind === Kind.Str),
  test: ['', function (name: unknown) { return this.environment.hasTest(name) }],
  true: ['', (value: unknown) => value === true],
  undefined: ['', isUndefined],
  upper: ['', (value: unknown) => nativeMethod(str(value), 'isupper')],
  ...operator('== eq equalto', equal),
  ...operator('!= ne', (a, b) => !equal(a, b)),
  ...operator('< lt lessthan', less),
  ...operator('<= le', atMost),
  ...operator('> gt greaterthan', greater),
  ...operator('>= ge', atLeast),
  // Jinja2 lacks these.
  ...operator('startingwith', (text, start) => str(text).startsWith(str(start))),
  ...operator('endingwith', (text, end) => str(text).endsWith(str(end))),
  int: ofKind((kind) => kind === Kind.Int),
  safe: ['', isSafe],
}
