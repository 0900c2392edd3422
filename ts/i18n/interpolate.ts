import { checkTextSize } from '../limits/bounds'
import { quoted } from '../values/print'

/** What follows a conversion's key: flags, width, precision, a length letter that means nothing, and the type. */
const SPECIFIER = /([-+ #0]*)(\d*)(?:\.(\d*))?[hlL]?(.?)/sy

/**
 * Python's `message % values`, for string values. The result is `undefined` where Python raises: a key that
 * `values` lacks, a malformed conversion, or one that needs a number.
 */
export function interpolate(message: string, values: ReadonlyMap<string, string>): string | undefined {
  let result = ''
  let done = 0
  let first = true
  for (let at = message.indexOf('%'); at >= 0; at = message.indexOf('%', done)) {
    result += message.slice(done, at++)
    if (message[at] === '%') {
      result += '%'
      done = at + 1
      continue
    }
    const keyed = message[at] === '('
    let value: string | undefined
    if (keyed) {
      const close = closingParenthesis(message, at)
      if (close < 0) return undefined
      value = values.get(message.slice(at + 1, close))
      at = close + 1
    } else if (first) {
      // With no key, the first conversion takes the whole dictionary.
      value = `{${Array.from(values, ([key, text]) => `${quoted(key)}: ${quoted(text)}`).join(', ')}}`
    }
    if (value === undefined) return undefined
    first = false
    checkTextSize(result.length + value.length)
    if (message[at] === 's') {
      result += value
      done = at + 1
      continue
    }
    SPECIFIER.lastIndex = at
    const [whole, flags, width, precision, type] = SPECIFIER.exec(message)!
    let text = convert(value, type, keyed)
    if (text === undefined) return undefined
    if (precision !== undefined && type !== 'c') text = [...text].slice(0, Number(precision)).join('')
    checkTextSize(result.length + Number(width))
    result += pad(text, Number(width), flags.includes('-'))
    done = at + whole.length
  }
  return result + message.slice(done)
}

function closingParenthesis(message: string, open: number): number {
  let depth = 0
  for (let at = open; at < message.length; at++) {
    if (message[at] === '(') depth++
    else if (message[at] === ')' && --depth === 0) return at
  }
  return -1
}

function convert(value: string, type: string, isString: boolean): string | undefined {
  if (type === 's') return value
  if (type === 'c') return [...value].length === 1 ? value : undefined
  if (type !== 'r' && type !== 'a') return undefined
  const text = isString ? quoted(value) : value
  return type === 'a' ? text.replace(/\P{ASCII}/gu, numericEscape) : text
}

function pad(text: string, width: number, left: boolean): string {
  const spaces = ' '.repeat(Math.max(0, width - [...text].length))
  return left ? text + spaces : spaces + text
}

function numericEscape(character: string): string {
  const hex = character.codePointAt(0)!.toString(16)
  if (hex.length <= 2) return `\\x${hex.padStart(2, '0')}`
  return hex.length <= 4 ? `\\u${hex.padStart(4, '0')}` : `\\U${hex.padStart(8, '0')}`
}
