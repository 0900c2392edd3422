/** Floats as decimal text, rounded as Python rounds them: exactly, and a half to even. */
import { checkTextSize, spend, STEP } from '../../limits/bounds'
import { type Exact, exactFloat } from '../../values/decimal'

/** The digits of a number, as a whole number of units of 10 ** `exponent`. */
export function roundTo({ digits, exponent: from }: Exact, exponent: number): string {
  checkTextSize(from - exponent)
  spend(8 * STEP + 4 * digits.length + Math.max(from - exponent, 0))
  if (from >= exponent) return digits === '0' ? '0' : digits + '0'.repeat(from - exponent)
  const kept = digits.length + from - exponent
  if (kept < 0) return '0'
  const [whole, rest] = [BigInt(digits.slice(0, kept)), digits.slice(kept)]
  const isHalf = /^50*$/.test(rest)
  return String((isHalf ? whole % 2n === 1n : rest >= '5') ? whole + 1n : whole)
}

const exactOf = (size: number | Exact): Exact => (typeof size === 'number' ? (exactFloat(size) as Exact) : size)

/** `%.Nf`, with no sign. */
export function fixed(size: number | Exact, places: number): string {
  // `toFixed` is exact too, but takes a half up. Only a number with one binary place more is a half.
  if (typeof size === 'number' && size < 1e21 && places <= 20 && (size * 2 ** (places + 1)) % 2 !== 1) return size.toFixed(places)
  const digits = roundTo(exactOf(size), -places).padStart(places + 1, '0')
  return places === 0 ? digits : `${digits.slice(0, -places)}.${digits.slice(-places)}`
}

/** The first `count` digits, and the exponent of the first. */
function significant(size: number | Exact, count: number): [digits: string, exponent: number] {
  const exact = exactOf(size)
  checkTextSize(count)
  if (exact.digits === '0') return ['0'.repeat(count), 0]
  const exponent = exact.digits.length + exact.exponent - 1
  const digits = roundTo(exact, exponent - count + 1)
  return digits.length > count ? [digits.slice(0, count), exponent + 1] : [digits, exponent]
}

/** `%.Ne`, with no sign. */
export function scientific(size: number | Exact, places: number): string {
  const [digits, exponent] = significant(size, places + 1)
  const power = String(Math.abs(exponent)).padStart(2, '0')
  return `${digits[0]}${places > 0 ? '.' : ''}${digits.slice(1)}e${exponent < 0 ? '-' : '+'}${power}`
}

/** `%.Ng`, with no sign. `spare` digits of the precision must be left after the point. */
export function general(size: number | Exact, precision: number, keepsZeros: boolean, spare = 0): string {
  const count = Math.max(precision, 1)
  const [, exponent] = significant(size, count)
  const text = exponent >= -4 && exponent < count - spare ? fixed(size, count - 1 - exponent) : scientific(size, count - 1)
  if (keepsZeros || !text.includes('.')) return text
  const [mantissa, power] = text.split('e')
  let end = mantissa.length
  while (mantissa[end - 1] === '0') end--
  return mantissa.slice(0, mantissa[end - 1] === '.' ? end - 1 : end) + (power === undefined ? '' : `e${power}`)
}

/** One of the conversions `e`, `f` and `g`, in either case and with no sign. `isAlternate` is the flag `#`. */
export function floatDigits(size: number | Exact, conversion: string, precision: number, isAlternate: boolean): string {
  const type = conversion.toLowerCase()
  let text: string
  if (typeof size === 'number' && !Number.isFinite(size)) text = Number.isNaN(size) ? 'nan' : 'inf'
  else {
    text = type === 'f' ? fixed(size, precision) : type === 'e' ? scientific(size, precision) : general(size, precision, isAlternate)
    if (isAlternate && !text.includes('.')) text = text.replace(/e|$/, '.$&')
  }
  return type === conversion ? text : text.toUpperCase()
}

export const isNegative = (number: number): boolean => number < 0 || Object.is(number, -0)

export function characterOf(code: number): string | undefined {
  return code >= 0 && code <= 0x10ffff ? String.fromCodePoint(code) : undefined
}

/** Python's `ascii()`, from a `repr()`. */
export function asciiOf(text: string): string {
  return text.replace(/[^\0-\x7f]/gu, (character) => {
    const hex = (character.codePointAt(0) as number).toString(16)
    return hex.length <= 2 ? `\\x${hex}` : hex.length <= 4 ? `\\u${hex.padStart(4, '0')}` : `\\U${hex.padStart(8, '0')}`
  })
}
