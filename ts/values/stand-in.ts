/**
 * The dates and numbers of libraries. Such an object prints itself and keeps its own members. Comparisons, conditions and
 * the filters on dates and numbers use its stand-in: the same value, in a type that the engine knows.
 */
import { spend, STEP } from '../limits/bounds'
import { offsetText } from './dates'
import { isDate } from './kind'
import { hasMethod } from './members'
import { float, ZonedDate } from './wrappers'

type Read = (value: never) => unknown

/** `undefined` if the date is invalid. `zone` is absent where the library uses the host's, which must never show. */
function instant(date: unknown, minutesEast = 0, zone?: string, micros = 0): Date | undefined {
  if (typeof date !== 'object' || date === null || !isDate(date) || Number.isNaN(date.getTime())) return undefined
  const offset = Math.round(minutesEast * 60)
  return new ZonedDate(date.getTime(), micros, zone ?? (offset === 0 ? 'UTC' : offsetText(offset)), offset, false)
}

interface Luxon {
  toJSDate(): unknown
  offset: number
  zone?: { type?: string; name?: string }
}

function readLuxon(value: Luxon): unknown {
  const { type, name } = value.zone ?? {}
  if (type !== 'iana' && type !== 'fixed') return instant(value.toJSDate())
  return instant(value.toJSDate(), value.offset, type === 'iana' ? name : undefined)
}

interface MomentLike {
  toDate(): unknown
  utcOffset(): number
  isLocal?(): boolean
  tz?(): string | undefined
  $offset?: number
  $x?: { $timezone?: string }
}

function readMoment(value: MomentLike): unknown {
  return value.isLocal?.() ? instant(value.toDate()) : instant(value.toDate(), value.utcOffset(), value.tz?.())
}

function readDayjs(value: MomentLike): unknown {
  const zone = value.$x?.$timezone
  const isLocal = zone === undefined && value.$offset === undefined
  return isLocal ? instant(value.toDate()) : instant(value.toDate(), value.utcOffset(), zone)
}

function readFirestore(value: { toMillis(): number; nanoseconds?: number }): unknown {
  const micros = Math.floor((value.nanoseconds ?? 0) / 1000) % 1000
  return instant(new Date(Math.floor(value.toMillis())), 0, undefined, micros)
}

const ISO_DATE = /^(\d{4})-(\d\d)-(\d\d)(?:T|$)/
const ISO_TIME = /(?:^|T)(\d\d):(\d\d)(?::(\d\d)(?:\.(\d+))?)?(?:(Z|[+-]\d\d:\d\d)(?:\[([^\]]+)\])?)?$/

/** For a library that prints ISO 8601. What has no zone comes back in the shape of Temporal's types. */
function readIso(value: object): unknown {
  const text = String(value)
  const [date, time] = [ISO_DATE.exec(text), ISO_TIME.exec(text)]
  const [year, month, day] = date?.slice(1).map(Number) ?? []
  if (time === null) return date === null ? undefined : { [Symbol.toStringTag]: 'Temporal.PlainDate', year, month, day }
  const [, hour, minute, second = '00', fraction = '', offset, zone] = time
  const digits = fraction.padEnd(6, '0')
  const [millisecond, microsecond] = [digits.slice(0, 3), Number(digits.slice(3, 6))]
  if (date !== null && offset !== undefined) {
    const wall = `${date[0]}${hour}:${minute}:${second}.${millisecond}`
    const moment = new Date(wall + offset)
    const minutesEast = (Date.parse(`${wall}Z`) - moment.getTime()) / 60_000
    return zone === 'SYSTEM' ? instant(moment, 0, undefined, microsecond) : instant(moment, minutesEast, zone, microsecond)
  }
  const clock = { hour: Number(hour), minute: Number(minute), second: Number(second), millisecond: Number(millisecond) }
  const tag = date === null ? 'Temporal.PlainTime' : 'Temporal.PlainDateTime'
  return { [Symbol.toStringTag]: tag, year, month, day, ...clock, microsecond }
}

const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?(?:e[+-]?\d+)?|NaN|Infinity)$/i

function readDecimal(value: object): unknown {
  const text = String(value)
  return NUMBER.test(text) ? { [Symbol.toStringTag]: 'Decimal', toString: () => text } : undefined
}

const readLong = (value: object): unknown => (/^-?\d+$/.test(String(value)) ? BigInt(String(value)) : undefined)

function readBson(value: { _bsontype?: unknown }): unknown {
  const { _bsontype: type } = value
  if (type === 'Decimal128') return readDecimal(value)
  if (type === 'Int32') return Number(value)
  return type === 'Double' ? float(Number(value)) : undefined
}

/** A class is known by its methods, which parsed data cannot have and a minifier leaves alone. The first row wins. */
type Families = readonly (readonly [methods: string, read: Read])[]

const DATES: Families = [
  ['toJSDate', readLuxon],
  ['toDate utcOffset isLocal', readMoment],
  ['toDate utcOffset', readDayjs],
  ['toDate toMillis', readFirestore],
  // Spacetime, js-joda and @internationalized/date
  ['toNativeDate goto', (value: { toNativeDate(): unknown }) => instant(value.toNativeDate())],
  ['isSupported query until', readIso],
  ['cycle compare copy', readIso],
]

const NUMBERS: Families = [
  // big.js and decimal.js-light, bignumber.js, currency.js
  ['toFixed toExponential cmp', readDecimal],
  ['toFixed toExponential comparedTo', readDecimal],
  ['distribute cents', readDecimal],
  ['getHighBits toNumber', readLong],
  ['toExtendedJSON', readBson],
]

function findRead(families: Families, prototype: object): Read | null {
  return families.find(([methods]) => methods.split(' ').every((name) => hasMethod(prototype, name)))?.[1] ?? null
}

export const isNumberClass = (prototype: object): boolean => findRead(NUMBERS, prototype) !== null

function readerOf(families: Families): (value: unknown) => unknown {
  const readers = new WeakMap<object, Read | null>()
  return (value) => {
    if (typeof value !== 'object' || value === null) return undefined
    const prototype: object | null = Object.getPrototypeOf(value)
    if (prototype === Object.prototype || prototype === null) return undefined
    let read = readers.get(prototype)
    if (read === undefined) readers.set(prototype, (read = findRead(families, prototype)))
    const found = read?.(value as never)
    if (found !== undefined) spend(2 * STEP)
    return found
  }
}

/** The date that an object stands for; `undefined` if it is no library's date, or is invalid. */
export const dateStandIn = readerOf(DATES)
export const numberStandIn = readerOf(NUMBERS)
export const standIn = (value: unknown): unknown => dateStandIn(value) ?? numberStandIn(value)
