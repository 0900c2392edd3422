/** `wordwrap`, which breaks lines as Python's `textwrap` does. */
import { TemplateError } from '../../errors'
import { spend, STEP } from '../../limits/bounds'
import { truthy } from '../../values/truth'
import { SPACE, splitLines } from '../../values/text'
import { integer } from '../values/arithmetic'
import type { Text } from '../values/printing'
import { joinLike } from '../values/string-methods'
import { string } from '../values/strings'
import type { Use } from './use'

const GAP = '[\\t-\\r ]'
const WORDLY = '[\\p{L}\\p{N}_]'
const LETTER = '[\\p{L}\\p{Nl}\\p{No}_]'
const BEFORE_DASH = `[\\p{L}\\p{N}_!"'&.,?]`
const HYPHEN = `-(?<=${LETTER}{2}-|${LETTER}-${LETTER}-)(?=${LETTER}-?${LETTER})`
const DASH_AHEAD = `(?<=${BEFORE_DASH})(?=-{2,}${WORDLY})`
const AT_HYPHENS = new RegExp(`(${GAP}+|(?<=${BEFORE_DASH})-{2,}(?=${WORDLY})|[^\\t-\\r ]+?(?:${HYPHEN}|(?=${GAP}|$)|${DASH_AHEAD}))`, 'u')
const AT_GAPS = new RegExp(`(${GAP}+)`)
const NOT_SPACE = new RegExp(`[^${SPACE}]`)

const isBlank = (chunk: readonly string[]): boolean => !chunk.some((character) => NOT_SPACE.test(character))

/** How much of a word that fits no line goes on this one. */
function headLength(word: readonly string[], room: number, breaksAtHyphens: boolean): number {
  const head = word.slice(0, room)
  const hyphen = breaksAtHyphens ? head.lastIndexOf('-') : -1
  return hyphen > 0 && head.slice(0, hyphen).some((character) => character !== '-') ? hyphen + 1 : room
}

function wrap(text: string, width: number, breaksWords: boolean, breaksAtHyphens: boolean): string[] {
  if (width <= 0) throw new TemplateError('wordwrap needs a width of at least 1.')
  spend(text.length * STEP)
  const chunks = text.split(breaksAtHyphens ? AT_HYPHENS : AT_GAPS).filter(Boolean).map((chunk) => Array.from(chunk))
  const lines: string[] = []
  for (let at = 0; at < chunks.length; ) {
    const line: string[][] = []
    let room = width
    if (lines.length > 0 && isBlank(chunks[at])) at++
    for (; at < chunks.length && chunks[at].length <= room; at++) {
      room -= chunks[at].length
      line.push(chunks[at])
    }
    if (at < chunks.length && chunks[at].length > width) {
      spend(chunks[at].length >> 2)
      if (breaksWords) line.push(chunks[at].splice(0, headLength(chunks[at], room, breaksAtHyphens)))
      else if (line.length === 0) line.push(chunks[at++])
    }
    if (line.length > 0 && isBlank(line[line.length - 1])) line.pop()
    if (line.length > 0) lines.push(line.flat().join(''))
  }
  return lines
}

export function wordwrap(this: Use, value: unknown, width: unknown = 79, breaksWords: unknown = true, given?: unknown, breaksAtHyphens: unknown = true): Text {
  const separator = (given ?? this.environment.newlineSequence) as Text
  string(separator)
  const wrapLine = (line: string): Text => joinLike(separator, wrap(line, integer(width), truthy(breaksWords), truthy(breaksAtHyphens)))
  return joinLike(separator, splitLines(string(value)).map(wrapLine))
}
