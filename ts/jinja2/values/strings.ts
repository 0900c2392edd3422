/** The work of Python's string methods, on plain text. They count characters, not UTF-16 units. */
import { TemplateError } from '../../errors'
import { checkListSize, checkTextSize, spend, STEP } from '../../limits/bounds'
import { Kind, settledKind, textOf } from '../../values/kind'
import { callNative } from '../../values/native'
import { characters, countCodePoints, SPACE } from '../../values/text'
import { typeName } from './collections'
import { made } from './printing'

const NOT_ASCII = /[\x80-\uffff]/
const IS_SPACE = new RegExp(`[${SPACE}]`)
const WORD = new RegExp(`[^${SPACE}]+`, 'g')

/** An argument that has to be a string. */
export function string(value: unknown): string {
  if (typeof value === 'string') return value
  if (settledKind(value) === Kind.Str) return textOf(value)
  throw new TemplateError(`Expected a string, not ${typeName(value)}.`)
}

/** A method with no arguments that the addon has. */
export const nativeMethod = (text: string, name: string): unknown => callNative('str.method', text, name)

export function upper(text: string): string {
  spend(text.length)
  return NOT_ASCII.test(text) ? made(nativeMethod(text, 'upper') as string) : text.toUpperCase()
}

export function lower(text: string): string {
  spend(text.length)
  return NOT_ASCII.test(text) ? made(nativeMethod(text, 'lower') as string) : text.toLowerCase()
}

export function capitalize(text: string): string {
  spend(text.length)
  return NOT_ASCII.test(text) ? (nativeMethod(text, 'capitalize') as string) : text.charAt(0).toUpperCase() + text.slice(1).toLowerCase()
}

export const enum Side {
  Left = 1,
  Right,
  Both,
}

/** `removed` is None for white space. */
export function strip(text: string, removed: unknown, side: Side): string {
  const isSpace = removed === undefined || removed === null
  const set = isSpace ? undefined : new Set(characters(string(removed)))
  const parts = isSpace ? text : characters(text)
  const isRemoved = (at: number): boolean => set?.has(parts[at]) ?? IS_SPACE.test(parts[at])
  let [start, end] = [0, parts.length]
  if (side & Side.Left) while (start < end && isRemoved(start)) start++
  if (side & Side.Right) while (end > start && isRemoved(end - 1)) end--
  spend(4 * (parts.length - end + start))
  return typeof parts === 'string' ? parts.slice(start, end) : parts.slice(start, end).join('')
}

export function pad(text: string, width: number, fill: string, side: Side): string {
  if (countCodePoints(fill) !== 1) throw new TemplateError('The fill must be one character.')
  checkTextSize(width)
  const room = Math.max(width - countCodePoints(text), 0)
  const left = side === Side.Left ? room : side === Side.Right ? 0 : (room >> 1) + (room & width & 1)
  return made(fill.repeat(left) + text + fill.repeat(room - left))
}

/** Pays for a search, which at worst compares all of a long part at each place. */
export function paySearch(text: string, part: string): void {
  spend(text.length * (1 + (part.length >> 8)))
}

function splitAtSpace(text: string, most: number, fromEnd: boolean): string[] {
  spend(text.length)
  const words: RegExpExecArray[] = []
  for (const word of text.matchAll(WORD)) checkListSize(words.push(word))
  spend(words.length * 2 * STEP)
  if (most < 0 || most >= words.length) return words.map(([word]) => word)
  if (!fromEnd) return [...words.slice(0, most).map(([word]) => word), text.slice(words[most].index)]
  const last = words[words.length - most - 1]
  return [text.slice(0, last.index + last[0].length), ...words.slice(words.length - most).map(([word]) => word)]
}

/** `most` is negative for no limit. */
export function split(text: string, separator: unknown, most: number, fromEnd = false): string[] {
  if (separator === undefined || separator === null) return splitAtSpace(text, most, fromEnd)
  const mark = string(separator)
  if (mark === '') throw new TemplateError('The separator is empty.')
  paySearch(text, mark)
  const parts: string[] = []
  let [start, end] = [0, text.length]
  while (parts.length !== most && end - start >= mark.length) {
    const at = fromEnd ? text.lastIndexOf(mark, end - mark.length) : text.indexOf(mark, start)
    if (at === -1) break
    checkListSize(parts.push(fromEnd ? text.slice(at + mark.length, end) : text.slice(start, at)))
    if (fromEnd) end = at
    else start = at + mark.length
  }
  parts.push(text.slice(start, end))
  return fromEnd ? parts.toReversed() : parts
}

export function join(parts: readonly string[], separator: string): string {
  let text = parts.length === 0 ? '' : parts[0]
  for (let at = 1; at < parts.length; at++) if ((text += separator + parts[at]).length > 256) checkTextSize(text.length)
  return made(text)
}

export function replace(text: string, old: string, replacement: string, most: number): string {
  if (old !== '') return join(split(text, old, most), replacement)
  const parts = ['', ...characters(text), '']
  return join(most < 0 || most >= parts.length ? parts : [...parts.slice(0, most), parts.slice(most).join('')], replacement)
}
