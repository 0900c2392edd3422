import { spend, STEP } from '../limits/bounds'
import { compareExact, type Exact, exactFloat, parseDecimal, truncate } from './decimal'
import { Kind, kindOf, settledKind, textOf } from './kind'
import { numberStandIn } from './stand-in'

/** The error that Python's `int()` or `float()` would raise. */
export type ConversionError = 'ValueError' | 'TypeError' | 'OverflowError'

const MOST_INT_DIGITS = 4300
const INT = /^[\t-\r ]*([+-]?)(\d[\d_]*)[\t-\r ]*$/
const FLOAT =
  /^[\t-\r ]*([+-]?)(?:((?:\d[\d_]*(?:\.[\d_]*)?|\.\d[\d_]*)(?:e[+-]?[\d_]+)?)|(inf|infinity)|nan)[\t-\r ]*$/i
const STRAY_UNDERSCORE = /(?<!\d)_|_(?!\d)/
const DIGIT = /\p{Nd}/u

const asciiForms = new Map<number, number>()

/** Python reads the digits and spaces of every script. Each script's digits are a run of ten from zero. */
function asciiForm(code: number): number | undefined {
  const character = String.fromCodePoint(code)
  if (/\p{White_Space}/u.test(character)) return 0x20
  if (!DIGIT.test(character)) return undefined
  let first = code
  while (DIGIT.test(String.fromCodePoint(first - 1))) first--
  return 0x30 + ((code - first) % 10)
}

/** `text` with ASCII digits and spaces; empty if it has any other character outside ASCII. */
function toAscii(text: string): string {
  spend(2 * text.length)
  if (!/[\x80-\uffff]/.test(text)) return text
  const bytes = Buffer.allocUnsafe(text.length)
  let length = 0
  for (let at = 0; at < text.length; at++) {
    const code = text.codePointAt(at) ?? 0
    const form = code < 0x80 ? code : (asciiForms.get(code) ?? asciiForm(code))
    if (form === undefined) return ''
    if (code >= 0x80 && !asciiForms.has(code)) asciiForms.set(code, form)
    if (code > 0xffff) at++
    bytes[length++] = form
  }
  return bytes.toString('latin1', 0, length)
}

/** An int in its usual form: a number when that is exact. */
export function narrow(value: bigint): number | bigint {
  const small = Number(value)
  return Number.isSafeInteger(small) ? small : value
}

function parseInteger(text: string): number | bigint | ConversionError {
  if (text.length < 16 && /^\d+$/.test(text)) return Number(text)
  const match = INT.exec(toAscii(text))
  if (match === null || STRAY_UNDERSCORE.test(match[2])) return 'ValueError'
  spend(match[2].length * STEP)
  const digits = match[2].replaceAll('_', '')
  return digits.length > MOST_INT_DIGITS ? 'ValueError' : narrow(BigInt(match[1] + digits))
}

function floatToInt(value: number): number | bigint | ConversionError {
  if (Number.isFinite(value)) return narrow(BigInt(Math.trunc(value)))
  return Number.isNaN(value) ? 'ValueError' : 'OverflowError'
}

/** Python's `int(value)`, or the name of its error. */
export function toInt(value: unknown): number | bigint | ConversionError {
  if (Number.isSafeInteger(value)) return value as number
  switch (settledKind(value)) {
    case Kind.Str:
      return parseInteger(textOf(value))
    case Kind.Int:
      return narrow(value as bigint)
    case Kind.Bool:
    case Kind.Float:
      return floatToInt(Number(value))
    case Kind.Decimal: {
      const exact = parseDecimal(value)
      return typeof exact === 'number' ? floatToInt(exact) : narrow(truncate(exact))
    }
    default:
      return viaStandIn(value, toInt)
  }
}

function viaStandIn<Result>(value: unknown, convert: (number: unknown) => Result): Result | 'TypeError' {
  const number = numberStandIn(value)
  return number === undefined ? 'TypeError' : convert(number)
}

function parseReal(text: string): number | ConversionError {
  const match = FLOAT.exec(toAscii(text))
  if (match === null) return 'ValueError'
  const [, sign, finite, infinite] = match
  if (finite === undefined) return infinite === undefined ? NaN : Number(`${sign}Infinity`)
  return STRAY_UNDERSCORE.test(finite) ? 'ValueError' : Number(sign + finite.replaceAll('_', ''))
}

/** Python's `float(value)`, or the name of its error. */
export function toFloat(value: unknown): number | ConversionError {
  if (typeof value === 'number') return value
  switch (settledKind(value)) {
    case Kind.Str:
      return parseReal(textOf(value))
    case Kind.Int:
      return Number.isFinite(Number(value)) ? Number(value) : 'OverflowError'
    case Kind.Bool:
    case Kind.Float:
      return Number(value)
    case Kind.Decimal:
      return Number(String(value))
    default:
      return viaStandIn(value, toFloat)
  }
}

const needsDigits = (value: unknown): boolean => typeof value === 'bigint' || kindOf(value) === Kind.Decimal
const exactly = (value: unknown): Exact | number =>
  needsDigits(value) ? parseDecimal(value) : exactFloat(Number(value))

/** Orders two numbers of any kinds exactly; NaN when either is NaN. */
export function compareNumbers(a: unknown, b: unknown): number {
  if (!needsDigits(a) && !needsDigits(b)) return Number(a) === Number(b) ? 0 : Number(a) - Number(b)
  spend((8 + String(a).length + String(b).length) * STEP)
  return compareExact(exactly(a), exactly(b))
}

/** Python's `repr()` of a float. */
export function floatText(value: number): string {
  const size = Math.abs(value)
  if (size >= 1e-4 && size < 1e16) return Number.isInteger(value) ? `${value}.0` : String(value)
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0'
  if (Number.isFinite(value)) return value.toExponential().replace(/(?<=e[+-])\d$/, '0$&')
  return Number.isNaN(value) ? 'nan' : value > 0 ? 'inf' : '-inf'
}
