/** The filters on numbers. */
import { TemplateError } from '../../errors'
import { spend, STEP } from '../../limits/bounds'
import { type Exact, exactFloat, parseDecimal } from '../../values/decimal'
import { Kind, settledKind, textOf } from '../../values/kind'
import { truthy } from '../../values/truth'
import { narrow, toFloat, toInt } from '../../values/numbers'
import { float } from '../../values/wrappers'
import { divide, integer, isInt, isReal, multiply, negate, positive, power } from '../values/arithmetic'
import { typeName } from '../values/collections'
import { fixed, isNegative, roundTo } from '../values/digits'
import type { Definitions } from '../values/signature'

const PREFIXES: Record<string, number | undefined> = { b: 2, o: 8, x: 16 }
const MOST_DIGITS = 4300

/** Python's `int(text, base)`, or `undefined`. */
function parseInBase(text: string, given: number): number | bigint | undefined {
  const match = text.length > MOST_DIGITS ? null : /^([+-]?)([\da-z]+(?:_[\da-z]+)*)$/.exec(text.trim().toLowerCase())
  if (match === null || given === 1 || given < 0 || given > 36) return undefined
  spend(text.length * 4 * STEP)
  const prefixed = match[2][0] === '0' ? PREFIXES[match[2][1]] : undefined
  const base = given === 0 ? (prefixed ?? 10) : given
  const digits = Array.from(match[2].slice(prefixed === base ? 2 : 0).replaceAll('_', ''), (digit) => Number.parseInt(digit, 36))
  if (digits.length === 0 || digits.some((digit) => digit >= base)) return undefined
  const size = digits.reduce((sum, digit) => sum * BigInt(base) + BigInt(digit), 0n)
  return narrow(match[1] === '-' ? -size : size)
}

function int(value: unknown, ...[fallback, base = 10]: unknown[]): unknown {
  const exact = base !== 10 && settledKind(value) === Kind.Str ? parseInBase(textOf(value), integer(base)) : toInt(value)
  if (exact === 'OverflowError') throw new TemplateError('An infinite number is no integer.')
  if (typeof exact !== 'string' && exact !== undefined) return exact
  const number = toFloat(value)
  const cut = typeof number === 'string' ? number : toInt(number)
  return typeof cut !== 'string' ? cut : fallback === undefined ? 0 : fallback
}

function floatFilter(value: unknown, fallback: unknown = float(0)): unknown {
  const number = toFloat(value)
  return typeof number === 'string' ? fallback : float(number)
}

function roundHalfEven(value: unknown, places: number): unknown {
  if (isInt(settledKind(value))) {
    if (places >= 0) return positive(value)
    const digits = roundTo(parseDecimal(positive(value)) as Exact, -places)
    const size = digits === '0' ? 0n : BigInt(digits + '0'.repeat(-places))
    return narrow(Number(value) < 0 ? -size : size)
  }
  const number = Number(value)
  if (!Number.isFinite(number) || places > 330) return value
  const size = Math.abs(number)
  const rounded = Number(places >= 0 ? fixed(size, places) : `${roundTo(exactFloat(size) as Exact, -places)}e${-places}`)
  return float(isNegative(number) ? -rounded : rounded)
}

function round(given: unknown, precision: unknown = 0, method: unknown = 'common'): unknown {
  const value = settledKind(given) === Kind.Decimal ? floatFilter(given) : given
  if (!isReal(settledKind(value))) throw new TemplateError(`Cannot round ${typeName(value)}.`)
  const way = settledKind(method) === Kind.Str ? textOf(method) : ''
  if (way === 'common') return precision === null ? int(roundHalfEven(value, 0)) : roundHalfEven(value, integer(precision))
  if (way !== 'ceil' && way !== 'floor') throw new TemplateError("The method of round must be 'common', 'ceil' or 'floor'.")
  const scale = power(10, precision)
  const scaled = multiply(value, scale)
  return divide(isInt(settledKind(scaled)) ? scaled : int(Math[way](Number(scaled)) + 0), scale)
}

function filesizeformat(value: unknown, isBinary: unknown): string {
  const bytes = toFloat(value)
  if (typeof bytes === 'string') throw new TemplateError(`filesizeformat needs a number, not ${typeName(value)}.`)
  const base = truthy(isBinary) ? 1024 : 1000
  if (bytes < base) return bytes === 1 ? '1 Byte' : `${String(int(bytes))} Bytes`
  const unitOf = (index: number): bigint => BigInt(base) ** BigInt(index + 2)
  let index = 0
  while (index < 7 && bytes >= unitOf(index)) index++
  const letter = 'KMGTPEZY'[index]
  return `${fixed((base * bytes) / Number(unitOf(index)), 1)} ${base === 1024 ? `${letter}i` : letter.replace('K', 'k')}B`
}

export const NUMBER_FILTERS: Definitions = {
  abs: ['', (value: unknown) => (isNegative(Number(positive(value))) ? negate(value) : positive(value))],
  filesizeformat: ['binary?', filesizeformat],
  float: ['default?', floatFilter],
  int: ['default? base?', int],
  round: ['precision? method?', round],
  // Jinja2 lacks this.
  bool: ['', truthy],
}
