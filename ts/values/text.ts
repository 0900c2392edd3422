/** Python's view of strings: code points, and its own white space and line breaks. */
import { checkListSize } from './bounds'

const SURROGATE = /[\ud800-\udfff]/

/** The inside of a character class that matches what `str.isspace` accepts. */
export const SPACE = '\\t-\\r\\x1c-\\x20\\x85\\xa0\\u1680\\u2000-\\u200a\\u2028\\u2029\\u202f\\u205f\\u3000'
const LINE_BREAK = '\\n-\\r\\x1c-\\x1e\\x85\\u2028\\u2029'
const WORD = new RegExp(`[^${SPACE}]+`, 'g')
const LINE = new RegExp(`(?!$)([^${LINE_BREAK}]*)(?:\\r\\n|[${LINE_BREAK}]|$)`, 'g')

export const hasSurrogates = (text: string): boolean => SURROGATE.test(text)

const widthAt = (text: string, at: number): number => ((text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1)

export function countCodePoints(text: string): number {
  if (!SURROGATE.test(text)) return text.length
  let count = 0
  for (let at = 0; at < text.length; at += widthAt(text, at)) count++
  return count
}

/** The character at `index`, counted from the end when negative. */
export function characterAt(text: string, index: number): string | undefined {
  let at = 0
  if (index < 0) {
    at = text.length
    for (let left = -index; left > 0 && at >= 0; left--) at -= widthAt(text, at - 2)
  } else {
    for (let left = index; left > 0 && at < text.length; left--) at += widthAt(text, at)
  }
  return at >= 0 && at < text.length ? text.slice(at, at + widthAt(text, at)) : undefined
}

export function characters(text: string): string[] {
  checkListSize(countCodePoints(text))
  return Array.from(text)
}

/** Orders by code point, where JS's `<` orders by UTF-16 unit. */
export function compareText(a: string, b: string): number {
  if (a === b) return 0
  const shared = Math.min(a.length, b.length)
  let at = 0
  while (at < shared && a.charCodeAt(at) === b.charCodeAt(at)) at++
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1)
}

function matches(text: string, pattern: RegExp, part: number): string[] {
  const found: string[] = []
  for (const match of text.matchAll(pattern)) checkListSize(found.push(match[part]))
  return found
}

export const splitWords = (text: string): string[] => matches(text, WORD, 0)
export const splitLines = (text: string, keepEnds = false): string[] => matches(text, LINE, keepEnds ? 0 : 1)
