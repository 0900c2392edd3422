/** Python's `text % values`. In safe text, the values are escaped. */
import { TemplateError } from '../../errors'
import { checkTextSize, spend, STEP } from '../../limits/bounds'
import { isSafe } from '../../text/safe'
import { isMapping, isNumeric, Kind, kindOf, settledKind, textOf } from '../../values/kind'
import { toFloat, toInt } from '../../values/numbers'
import { countCodePoints, sliceText } from '../../values/text'
import { float } from '../../values/wrappers'
import { getItem, typeName } from './collections'
import { asciiOf, characterOf, floatDigits, isNegative } from './digits'
import { UNSET } from './objects'
import { escapeText, htmlOf, like, made, repr, str, type Text } from './printing'

export interface Conversion {
  readonly key: string | undefined
  readonly flags: string
  readonly width: string
  readonly precision: string | undefined
  readonly type: string
  /** The text up to the next conversion. */
  after: string
}

export interface Pattern {
  start: string
  readonly conversions: Conversion[]
}

const CONVERSION = /%(?:\(([^)]*)\))?([-+ #0]*)(\*|\d*)(?:\.(\*|\d*))?[hlL]?(.?)/gsu
const MOST_REMEMBERED = 500
const LONGEST_REMEMBERED = 200
const patterns = new Map<string, Pattern>()

export function patternOf(text: string): Pattern {
  const known = patterns.get(text)
  if (known !== undefined) return known
  spend(4 * text.length)
  const pattern: Pattern = { start: '', conversions: [] }
  const addText = (part: string): void => {
    const last = pattern.conversions.at(-1)
    if (last === undefined) pattern.start += part
    else last.after += part
  }
  let end = 0
  for (const { 0: whole, 1: key, 2: flags, 3: width, 4: precision, 5: type, index } of text.matchAll(CONVERSION)) {
    spend(2 * STEP)
    addText(text.slice(end, index))
    end = index + whole.length
    if (whole === '%%') addText('%')
    else if (/^[sradiuoxXeEfFgGc]$/.test(type)) pattern.conversions.push({ key, flags, width, precision, type, after: '' })
    else throw new TemplateError(`'${whole}' is not a format. For a percent sign, write %%.`)
  }
  addText(text.slice(end))
  if (patterns.size === MOST_REMEMBERED) patterns.clear()
  if (text.length <= LONGEST_REMEMBERED) patterns.set(text, pattern)
  return pattern
}

function refuse(type: string, value: unknown): never {
  throw new TemplateError(`The format %${type} cannot take ${typeName(value)}.`)
}

/** The sign and any prefix, then the digits. */
function numberParts({ type, flags }: Conversion, precision: number | undefined, value: unknown, escapes: boolean): [string, string] {
  const kind = settledKind(value)
  // Safe text converts its values with `int()` and `float()`, which read strings.
  if (!isNumeric(kind) && !(escapes && kind === Kind.Str)) refuse(type, value)
  const plus = flags.includes('+') ? '+' : flags.includes(' ') ? ' ' : ''
  if ('eEfFgG'.includes(type)) {
    const number = toFloat(value)
    if (typeof number === 'string') refuse(type, value)
    // JS's -0 is the integer zero, which has no sign.
    return [value !== 0 && isNegative(number) ? '-' : plus, floatDigits(Math.abs(number), type, precision ?? 6, flags.includes('#'))]
  }
  const isDecimal = 'diu'.includes(type)
  const int = toInt(value)
  if (typeof int === 'string' || (!isDecimal && kind > Kind.Int)) refuse(type, value)
  checkTextSize(precision ?? 0)
  const digits = (int < 0 ? -int : int).toString(isDecimal ? 10 : type === 'o' ? 8 : 16).padStart(precision ?? 0, '0')
  const prefix = !isDecimal && flags.includes('#') ? `0${type}` : ''
  return [(int < 0 ? '-' : plus) + prefix, type === 'X' ? digits.toUpperCase() : digits]
}

function textPart(type: string, value: unknown, escapes: boolean): string {
  if (type === 's') return escapes ? htmlOf(value) : str(value)
  if (type === 'c') {
    const kind = settledKind(value)
    const character = kind === Kind.Str ? textOf(value) : kind === Kind.Int || kind === Kind.Bool ? characterOf(Number(value)) : undefined
    return character !== undefined && countCodePoints(character) === 1 && !escapes ? character : refuse(type, value)
  }
  const text = escapes ? escapeText(repr(value)) : repr(value)
  return type === 'a' ? asciiOf(text) : text
}

/** `take` gives the values for `*`, and then the one to convert. */
export function convert(conversion: Conversion, take: (key: string | undefined) => unknown, escapes: boolean): string {
  const { key, flags, type } = conversion
  const size = (given: string): number => {
    const value = given === '*' ? take(undefined) : Number(given)
    return Number.isInteger(value) ? (value as number) : refuse('*', value)
  }
  const width = conversion.width === '' ? 0 : size(conversion.width)
  const precision = conversion.precision === undefined ? undefined : Math.max(size(conversion.precision), 0)
  const isText = 'srac'.includes(type)
  const value = take(key)
  const [sign, whole] = isText ? ['', textPart(type, value, escapes)] : numberParts(conversion, precision, value, escapes)
  const body = isText && type !== 'c' && precision !== undefined ? sliceText(whole, 0, precision) : whole
  if (width === 0) return sign + body
  checkTextSize(Math.abs(width))
  const room = Math.max(Math.abs(width) - sign.length - countCodePoints(body), 0)
  if (width < 0 || flags.includes('-')) return sign + body + ' '.repeat(room)
  return flags.includes('0') && !isText ? sign + '0'.repeat(room) + body : ' '.repeat(room) + sign + body
}

/** `values` are for the conversions with no key, and `dict` for the others. */
export function fill(format: Text, values: readonly unknown[], dict?: unknown): Text {
  const { start, conversions } = patternOf(textOf(format))
  const escapes = isSafe(format)
  let used = 0
  const take = (key: string | undefined): unknown => {
    if (key === undefined && used === values.length) throw new TemplateError('The format needs more values than it is given.')
    if (key === undefined) return values[used++]
    if (!isMapping(kindOf(dict))) throw new TemplateError(`The format %(${key}) needs its values by name.`)
    used = values.length
    const value = getItem(dict as object, key, UNSET)
    if (value === UNSET) throw new TemplateError(`The format needs a value named '${key}'.`)
    return value
  }
  let text = start
  for (const conversion of conversions) checkTextSize((text += convert(conversion, take, escapes) + conversion.after).length)
  if (used < values.length && dict === undefined) throw new TemplateError('The format is given more values than it takes.')
  return like(format, made(text))
}

export function percent(format: Text, given: unknown): Text {
  const kind = settledKind(given)
  if (kind === Kind.Tuple) return fill(format, given as unknown[])
  // Python takes whatever has items for a dict, and lets it go unused.
  const hasItems = isMapping(kind) || kind === Kind.List || given === undefined
  return fill(format, [given], hasItems ? (given ?? null) : undefined)
}

export const formatOne = (format: string, value: unknown): Text => fill(format, [value])

export const floatOf = (text: string): unknown => float(toFloat(text) as number)
