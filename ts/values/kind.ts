import { types } from 'node:util'
import { isSafe, SafeString } from '../text/safe'
import { isPending, PendingValueError } from './pending'
import { DictView, Tuple, WholeFloat } from './wrappers'

/** The Python type that a JS value stands for. */
export const enum Kind {
  Missing,
  None,
  Bool,
  Int,
  Float,
  Decimal,
  Str,
  /** An array, or any other iterable. */
  List,
  Tuple,
  /** A plain object or a `Map`. */
  Dict,
  QueryDict,
  View,
  Aware,
  Naive,
  Date,
  Time,
  Function,
  Pending,
  AsyncIterable,
  Object,
}

export function kindOf(value: unknown): Kind {
  if (typeof value === 'string') return Kind.Str
  if (typeof value === 'number') return Number.isSafeInteger(value) ? Kind.Int : Kind.Float
  if (typeof value === 'object') return value === null ? Kind.None : kindOfObject(value)
  if (typeof value === 'boolean') return Kind.Bool
  if (value === undefined) return Kind.Missing
  if (typeof value === 'bigint') return Kind.Int
  return typeof value === 'function' ? Kind.Function : Kind.Object
}

/** The kind of a value that is about to be used: `undefined` is `None`, and a promise is an error. */
export function settledKind(value: unknown): Kind {
  const kind = kindOf(value)
  if (kind === Kind.Pending) throw new PendingValueError(value)
  return kind === Kind.Missing ? Kind.None : kind
}

// Symbols and functions are beyond JSON, so parsed data can pass for none of these kinds.
export interface Protocols {
  then?: unknown
  [Symbol.toStringTag]?: unknown
  [Symbol.iterator]?: unknown
  [Symbol.asyncIterator]?: unknown
}

const TAGGED = new Map<unknown, Kind>([
  ['Map', Kind.Dict],
  ['URLSearchParams', Kind.QueryDict],
  ['Decimal', Kind.Decimal],
  ['Temporal.Instant', Kind.Aware],
  ['Temporal.ZonedDateTime', Kind.Aware],
  ['Temporal.PlainDateTime', Kind.Naive],
  ['Temporal.PlainDate', Kind.Date],
  ['Temporal.PlainTime', Kind.Time],
])

export const tagOf = (value: object): unknown => (value as Protocols)[Symbol.toStringTag]

function kindOfObject(value: Protocols): Kind {
  if (Array.isArray(value)) return value instanceof Tuple ? Kind.Tuple : Kind.List
  if (isSafe(value)) return Kind.Str
  if (isPending(value)) return Kind.Pending
  const tag = value[Symbol.toStringTag]
  const tagged = tag === undefined ? undefined : TAGGED.get(tag)
  if (tagged !== undefined) return tagged
  if (typeof value[Symbol.iterator] === 'function') return kindOfIterable(value)
  // An HTTP request can be iterated too, but no template means to read its body.
  if (typeof value[Symbol.asyncIterator] === 'function' && !('httpVersion' in value)) return Kind.AsyncIterable
  // Readers know a dict by its constructor, which also takes in an object made by `Object.create(dict)`.
  if (value.constructor === Object || isPlainObject(value)) return Kind.Dict
  if (isDate(value)) return Number.isNaN(value.getTime()) ? Kind.Object : Kind.Aware
  return value instanceof WholeFloat ? Kind.Float : Kind.Object
}

function kindOfIterable(value: object): Kind {
  if (value instanceof DictView) return Kind.View
  if (value instanceof Map) return Kind.Dict
  return types.isStringObject(value) ? Kind.Str : Kind.List
}

export function isDate(value: object): value is Date {
  return 'getTime' in value && types.isDate(value)
}

/** Whether `value` is an object of no class, from this realm or another. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false
  const prototype: unknown = Object.getPrototypeOf(value)
  return prototype === Object.prototype || prototype === null || Object.getPrototypeOf(prototype) === null
}

/** The text of a value of kind `Str`. */
export function textOf(value: unknown): string {
  return typeof value === 'string' ? value : (SafeString.textOf(value) ?? String(value))
}

export const isNumeric = (kind: Kind): boolean => kind >= Kind.Bool && kind <= Kind.Decimal
export const isSequence = (kind: Kind): boolean => kind === Kind.List || kind === Kind.Tuple
export const isMapping = (kind: Kind): boolean => kind === Kind.Dict || kind === Kind.QueryDict
export const isTemporal = (kind: Kind): boolean => kind >= Kind.Aware && kind <= Kind.Time

const DESCRIPTIONS: Record<Kind, string> = {
  [Kind.Missing]: 'None',
  [Kind.None]: 'None',
  [Kind.Bool]: 'a boolean',
  [Kind.Int]: 'an integer',
  [Kind.Float]: 'a float',
  [Kind.Decimal]: 'a decimal',
  [Kind.Str]: 'a string',
  [Kind.List]: 'a list',
  [Kind.Tuple]: 'a tuple',
  [Kind.Dict]: 'a dict',
  [Kind.QueryDict]: 'a query string',
  [Kind.View]: 'a view of a dict',
  [Kind.Aware]: 'a datetime',
  [Kind.Naive]: 'a datetime',
  [Kind.Date]: 'a date',
  [Kind.Time]: 'a time',
  [Kind.Function]: 'a function',
  [Kind.Pending]: 'a promise',
  [Kind.AsyncIterable]: 'an async iterable',
  [Kind.Object]: 'an object',
}

/** The type of `value` for an error message: "a list". */
export const describe = (value: unknown): string => DESCRIPTIONS[kindOf(value)]
