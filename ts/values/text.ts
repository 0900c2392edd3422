/** Python's view of strings: code points, and its own white space and line breaks. */
import { checkListSize, spend, spendOnText, STEP } from '../limits/bounds'

const SURROGATE = /[\ud800-\udfff]/

/** The inside of a character class that matches what `str.isspace` accepts. */
export const SPACE = '\\t-\\r\\x1c-\\x20\\x85\\xa0\\u1680\\u2000-\\u200a\\u2028\\u2029\\u202f\\u205f\\u3000'
const LINE_BREAK = '\\n-\\r\\x1c-\\x1e\\x85\\u2028\\u2029'
const WORD = new RegExp(`[^${SPACE}]+`, 'g')
const LINE = new RegExp(`(?!$)([^${LINE_BREAK}]*)(?:\\r\\n|[${LINE_BREAK}]|$)`, 'g')

const widthAt = (text: string, at: number): number => ((text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1)

function hasSurrogates(text: string): boolean {
  spendOnText(text)
  return SURROGATE.test(text)
}

export function countCodePoints(text: string): number {
  if (!hasSurrogates(text)) return text.length
  spend(text.length)
  let count = 0
  for (let at = 0; at < text.length; at += widthAt(text, at)) count++
  return count
}

/** The UTF-16 offset of the character at `index`, counted from the end when negative; past an end if there is none. */
function offsetOf(text: string, index: number): number {
  spend(Math.min(Math.abs(index), text.length))
  let at = index < 0 ? text.length : 0
  for (let left = index; left < 0 && at >= 0; left++) at -= widthAt(text, at - 2)
  for (let left = index; left > 0 && at < text.length; left--) at += widthAt(text, at)
  return at
}

export function characterAt(text: string, index: number): string | undefined {
  const at = offsetOf(text, index)
  return at >= 0 && at < text.length ? text.slice(at, at + widthAt(text, at)) : undefined
}

/** Python's `text[start:stop]`. */
export function sliceText(text: string, start = 0, stop?: number): string {
  if (!hasSurrogates(text)) return text.slice(start, stop)
  return text.slice(Math.max(offsetOf(text, start), 0), stop === undefined ? stop : Math.max(offsetOf(text, stop), 0))
}

export function characters(text: string): string[] {
  checkListSize(countCodePoints(text))
  spend(text.length * STEP)
  return Array.from(text)
}

export function sameText(a: string, b: string): boolean {
  if (a.length !== b.length) return false
  spend(a.length >> 3)
  return a === b
}

/** V8's own search takes quadratic time for a longer part. */
const LONGEST_SEARCHED_BY_V8 = 250

export function includesText(text: string, part: string): boolean {
  if (part.length > text.length) return false
  spend(text.length)
  if (part.length <= LONGEST_SEARCHED_BY_V8) return text.includes(part)
  // Knuth, Morris and Pratt: `borders[n]` is the length of the longest proper prefix that ends `part.slice(0, n)`.
  spend(text.length + 4 * part.length)
  const borders = new Int32Array(part.length + 1)
  const extend = (matched: number, unit: number): number => {
    while (matched > 0 && part.charCodeAt(matched) !== unit) matched = borders[matched]
    return part.charCodeAt(matched) === unit ? matched + 1 : 0
  }
  for (let at = 1; at < part.length; at++) borders[at + 1] = extend(borders[at], part.charCodeAt(at))
  let matched = 0
  for (let at = 0; at < text.length && matched < part.length; at++) matched = extend(matched, text.charCodeAt(at))
  return matched === part.length
}

/** Orders by code point, where JS's `<` orders by UTF-16 unit. */
export function compareText(a: string, b: string): number {
  if (sameText(a, b)) return 0
  const shared = Math.min(a.length, b.length)
  let at = 0
  while (at < shared && a.charCodeAt(at) === b.charCodeAt(at)) at++
  spend(2 * at)
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1)
}

function matches(text: string, pattern: RegExp, part: number): string[] {
  const found: string[] = []
  for (const match of text.matchAll(pattern)) checkListSize(found.push(match[part]))
  spend(text.length + (found.length + 4) * 2 * STEP)
  return found
}

export const splitWords = (text: string): string[] => matches(text, WORD, 0)
export const splitLines = (text: string, keepEnds = false): string[] => matches(text, LINE, keepEnds ? 0 : 1)
