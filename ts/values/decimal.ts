import { TemplateError, TemplateLimitError } from '../errors'
import { bounds } from '../limits/bounds'

/** A finite number, exactly: `digits` × 10 ** `exponent`. Zero has the digits '0'; no other has a leading zero. */
export interface Exact {
  negative: boolean
  digits: string
  exponent: number
}

const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i

/** Reads a Decimal or a bigint from its text. NaN and the infinities come back as numbers. */
export function parseDecimal(value: unknown): Exact | number {
  const text = String(value)
  const match = DECIMAL.exec(text)
  if (match === null) {
    if (/^[+-]?(?:NaN|Infinity)$/.test(text)) return Number(text)
    throw new TemplateError(`A Decimal's toString() gave '${text.slice(0, 40)}', which is not a number`)
  }
  const [, sign, whole, fraction = '', exponent = '0'] = match
  const digits = (whole + fraction).replace(/^0+/, '') || '0'
  return { negative: sign === '-', digits, exponent: Number(exponent) - fraction.length }
}

export function exactFloat(value: number): Exact | number {
  if (!Number.isFinite(value)) return value
  let scaled = Math.abs(value)
  let halvings = 0
  for (; !Number.isInteger(scaled); halvings++) scaled *= 2
  return { negative: value < 0, digits: String(BigInt(scaled) * 5n ** BigInt(halvings)), exponent: -halvings }
}

const signOf = ({ negative, digits }: Exact): number => (digits === '0' ? 0 : negative ? -1 : 1)

export function compareExact(a: Exact | number, b: Exact | number): number {
  if (typeof a === 'number') return typeof b !== 'number' ? a : a === b ? 0 : a - b
  if (typeof b === 'number') return -b
  const sign = signOf(a)
  if (sign !== signOf(b) || sign === 0) return sign - signOf(b)
  const magnitude = a.digits.length + a.exponent - (b.digits.length + b.exponent)
  if (magnitude !== 0) return sign * magnitude
  const left = a.digits.padEnd(b.digits.length, '0')
  const right = b.digits.padEnd(a.digits.length, '0')
  return left === right ? 0 : left < right ? -sign : sign
}

/** Converting digits to a bigint and back is slower than linear, so it gets a small share of the size limit. */
const COST_PER_DIGIT = 128

export function truncate({ negative, digits, exponent }: Exact): bigint {
  const length = digits.length + exponent
  if (length <= 0 || digits === '0') return 0n
  if (length * COST_PER_DIGIT > bounds.valueSize) {
    throw new TemplateLimitError('valueSize', `An integer of ${length} digits is too long`)
  }
  const whole = BigInt(digits.slice(0, length).padEnd(length, '0'))
  return negative ? -whole : whole
}

/** Python's `str()` of a Decimal. */
export function decimalText(value: unknown): string {
  const exact = parseDecimal(value)
  if (typeof exact === 'number') return String(exact)
  const { digits, exponent } = exact
  const sign = exact.negative ? '-' : ''
  const point = digits.length + exponent
  if (exponent === 0) return sign + digits
  if (exponent > 0 || point <= -6) {
    return `${sign}${digits[0]}${digits.length > 1 ? '.' : ''}${digits.slice(1)}E${point > 0 ? '+' : ''}${point - 1}`
  }
  return point > 0
    ? `${sign}${digits.slice(0, point)}.${digits.slice(point)}`
    : `${sign}0.${'0'.repeat(-point)}${digits}`
}
