/** Python's `str.format`. In safe text, the values are escaped. */
import { TemplateError, VariableDoesNotExist } from '../../errors'
import { checkTextSize, spend, STEP } from '../../limits/bounds'
import { isSafe } from '../../text/safe'
import { parseDecimal } from '../../values/decimal'
import { isNumeric, isTemporal, Kind, settledKind, textOf } from '../../values/kind'
import { countCodePoints, sliceText } from '../../values/text'
import { isInt, real } from './arithmetic'
import { typeName } from './collections'
import { asciiOf, characterOf, floatDigits, general, isNegative } from './digits'
import { item } from './lookup'
import { UNSET } from './objects'
import { escapeText, like, made, repr, str, type Text } from './printing'
import { strftime } from './strftime'

const SPEC = /^(?:(.)?([<>=^]))?([-+ ])?(z)?(#)?(0)?(\d*)([,_])?(?:\.(\d+))?([a-zA-Z%])?$/su
const PIECE = /\{\{|\}\}|\{((?:[^{}]|\{[^{}]*\})*)\}|[{}]/g
const FIELD = /^([^.[!:]*)((?:\.[^.[!:]+|\[[^\]]+\])*)(?:!([rsa]))?(?::(.*))?$/s
const RADIXES: Record<string, number | undefined> = { b: 2, o: 8, x: 16, X: 16, d: 10, n: 10 }

function refuse(spec: string, value: unknown): never {
  throw new TemplateError(`'${spec}' is not a format for ${typeName(value)}.`)
}

/** Groups whole digits, with zeros before them up to `width`. */
function grouped(digits: string, separator: string, size: number, width: number): string {
  let count = Math.max(digits.length, width - Math.floor(width / (size + 1)) - 1)
  while (count + Math.floor((count - 1) / size) < width) count++
  spend(4 * count)
  const padded = digits.padStart(count, '0')
  const groups = [padded.slice(0, count % size || size)]
  for (let at = groups[0].length; at < count; at += size) groups.push(padded.slice(at, at + size))
  return groups.join(separator)
}

function floatBody(value: unknown, type: string | undefined, precision: number | undefined, isAlternate: boolean): string {
  const number = Math.abs(real(settledKind(value) === Kind.Decimal ? String(value) : value))
  const exact = settledKind(value) === Kind.Decimal ? parseDecimal(value) : number
  const size = typeof exact === 'number' ? number : exact
  if (type === '%') return `${floatDigits(typeof size === 'number' ? size * 100 : { ...size, exponent: size.exponent + 2 }, 'f', precision ?? 6, isAlternate)}%`
  if (type !== undefined) return floatDigits(size, type === 'n' ? 'g' : type, precision ?? 6, isAlternate)
  if (precision === undefined || !Number.isFinite(number)) return str(value).replace('-', (sign, at) => (at === 0 ? '' : sign))
  const text = general(size, precision, isAlternate, 1)
  return /[.e]/.test(text) ? text : `${text}.0`
}

/** Python's `format(value, spec)`. */
export function formatValue(value: unknown, spec: string): string {
  if (spec === '') return str(value)
  const kind = settledKind(value)
  if (isTemporal(kind)) return strftime(value, spec)
  const [, givenFill, givenAlign, plus, dropsZeroSign, alternate, zero, size, separator, places, type] = SPEC.exec(spec) ?? refuse(spec, value)
  const [width, precision] = [Number(size), places === undefined ? undefined : Number(places)]
  checkTextSize(width)
  const fill = givenFill ?? zero ?? ' '
  const align = givenAlign ?? (kind === Kind.Str ? '<' : zero ? '=' : '>')
  let [sign, body] = ['', '']
  if (kind === Kind.Str) {
    if (plus || alternate || separator || align === '=' || (type ?? 's') !== 's') refuse(spec, value)
    body = sliceText(textOf(value), 0, precision)
  } else {
    const radix = isInt(kind) ? RADIXES[type ?? 'd'] : undefined
    const isCharacter = isInt(kind) && type === 'c'
    if (!isNumeric(kind) || (radix || isCharacter ? precision !== undefined : !'eEfFgGn%'.includes(type ?? 'g'))) refuse(spec, value)
    if (separator && (type === 'n' || isCharacter || (separator === ',' && (radix ?? 10) !== 10))) refuse(spec, value)
    if (isCharacter) body = characterOf(Number(value)) ?? refuse(spec, value)
    else if (radix === undefined) body = floatBody(value, type, precision, alternate !== undefined)
    else body = BigInt(value as number).toString(radix).replace('-', '')
    const hasMinus = isNegative(Number(kind === Kind.Decimal ? String(value) : value)) && !(dropsZeroSign && Number.parseFloat(body) === 0)
    sign = (hasMinus ? '-' : plus === '-' ? '' : (plus ?? '')) + (alternate && (radix ?? 10) !== 10 ? `0${type}` : '')
    const whole = radix === undefined ? (/^\d*/.exec(body) as string[])[0] : body
    if (separator && whole !== '') {
      const least = fill === '0' && align === '=' ? width - sign.length - body.length + whole.length : 0
      body = grouped(whole, separator, (radix ?? 10) === 10 ? 3 : 4, least) + body.slice(whole.length)
    }
    if (type === 'X') body = body.toUpperCase()
  }
  const room = Math.max(width - sign.length - countCodePoints(body), 0)
  const left = align === '<' ? 0 : align === '^' ? room >> 1 : room
  return (align === '=' ? sign + fill.repeat(left) : fill.repeat(left) + sign) + body + fill.repeat(room - left)
}

/** `named` gives `UNSET` for a name that it lacks. */
export function format(pattern: Text, values: readonly unknown[], named: (name: string) => unknown): Text {
  let next = 0
  let isNumbered: boolean | undefined
  let length = 0
  const find = (name: string): unknown => {
    const isPositional = /^\d*$/.test(name)
    if (isPositional && (isNumbered ??= name !== '') !== (name !== '')) throw new TemplateError('A format cannot mix {} with {0}.')
    const index = name === '' ? next++ : Number(name)
    const value = !isPositional ? named(name) : index < values.length ? values[index] : UNSET
    if (value === UNSET) throw new TemplateError(`The format has no value for {${name}}.`)
    return value
  }
  const expand = (text: string, escapes: boolean): string =>
    text.replace(PIECE, (piece, field?: string) => {
      spend(8 * STEP)
      if (piece === '{{' || piece === '}}') return piece[0]
      const parts = field === undefined ? null : FIELD.exec(field)
      if (parts === null) throw new TemplateError(`'${piece}' is not a field of a format.`)
      const [, name, path, conversion, spec = ''] = parts
      let value = find(name)
      for (const [, attribute, key] of path.matchAll(/\.([^.[]+)|\[([^\]]+)\]/g)) {
        value = item(value, attribute ?? (/^\d+$/.test(key) ? Number(key) : key))
        if (value === undefined) throw new VariableDoesNotExist(`The format's {${name}${path}} is undefined.`)
      }
      if (conversion) value = conversion === 's' ? str(value) : conversion === 'r' ? repr(value) : asciiOf(repr(value))
      const result = formatValue(value, expand(spec, false))
      checkTextSize((length += result.length))
      return escapes && !isSafe(value) ? escapeText(result) : result
    })
  return like(pattern, made(expand(textOf(pattern), isSafe(pattern))))
}
