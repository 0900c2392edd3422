/** The methods of `str`. On safe text they give safe text, and escape what they add to it. */
import { TemplateError } from '../../errors'
import { checkTextSize } from '../../limits/bounds'
import { isSafe, SafeString } from '../../text/safe'
import { textOf } from '../../values/kind'
import { callNative } from '../../values/native'
import { characters, countCodePoints, sliceText, splitLines, splitWords } from '../../values/text'
import { Tuple, tupleOf } from '../../values/wrappers'
import { integer } from './arithmetic'
import { eachOf, getItem, own, pairsOf } from './collections'
import { format } from './format'
import { UNSET } from './objects'
import { htmlOf, like, made, type Text } from './printing'
import type { Definition, Definitions, Keywords } from './signature'
import { capitalize, join, lower, nativeMethod, pad, paySearch, replace, Side, split, string, strip, upper } from './strings'

const added = (owner: Text, value: unknown): string => (isSafe(owner) ? htmlOf(value) : string(value))
const listLike = (owner: Text, parts: string[]): unknown[] => own(isSafe(owner) ? parts.map((part) => new SafeString(part)) : parts)

const mapping = (parameters: string, run: (text: string, ...rest: never[]) => string): Definition => [
  parameters,
  (owner: Text, ...rest: never[]) => like(owner, run(textOf(owner), ...rest)),
]

/** The text between two optional positions, and where it starts. It is absent if that is past its end. */
function within(owner: Text, start: unknown, end: unknown): [part: string | undefined, offset: number] {
  const text = textOf(owner)
  if ((start ?? end ?? null) === null) return [text, 0]
  const length = countCodePoints(text)
  const place = (index: number): number => (index < 0 ? Math.max(index + length, 0) : index)
  const [from, to] = [place(integer(start ?? 0)), Math.min(place(integer(end ?? length)), length)]
  return [from > to ? undefined : sliceText(text, from, to), from]
}

function find(fromEnd: boolean, isRequired: boolean): Definition {
  const run = (owner: Text, sought: unknown, start: unknown, end: unknown): number => {
    const [part, offset] = within(owner, start, end)
    paySearch(part ?? '', string(sought))
    const at = part === undefined ? -1 : fromEnd ? part.lastIndexOf(string(sought)) : part.indexOf(string(sought))
    if (at === -1 && isRequired) throw new TemplateError(`The string does not contain '${string(sought)}'.`)
    return at === -1 ? at : offset + countCodePoints((part as string).slice(0, at))
  }
  return ['sub start? end?', run]
}

function hasEnd(method: 'startsWith' | 'endsWith'): Definition {
  const run = (owner: Text, sought: unknown, start: unknown, end: unknown): boolean => {
    const [part] = within(owner, start, end)
    return (sought instanceof Tuple ? eachOf(sought) : [sought]).some((one) => (part ?? string(one).slice(1))[method](made(string(one))) && part !== undefined)
  }
  return ['prefix start? end?', run]
}

function partition(owner: Text, separator: unknown, fromEnd: boolean): Tuple {
  const [first, second] = split(textOf(owner), string(separator), 1, fromEnd)
  const parts = second !== undefined ? [first, string(separator), second] : fromEnd ? ['', '', first] : [first, '', '']
  return tupleOf(listLike(owner, parts))
}

const padding = (side: Side): Definition => [
  'width fillchar?',
  (owner: Text, width: unknown, fill: unknown = ' ') => like(owner, pad(textOf(owner), integer(width), added(owner, fill), side)),
]

const splitting = (fromEnd: boolean): Definition => [
  'sep? maxsplit?',
  (owner: Text, separator: unknown, most: unknown = -1) => listLike(owner, split(textOf(owner), separator, integer(most), fromEnd)),
]

function zfill(text: string, width: unknown): string {
  const sign = /^[+-]/.test(text) ? text[0] : ''
  return sign + pad(text.slice(sign.length), integer(width) - sign.length, '0', Side.Left)
}

function expandTabs(text: string, given: unknown = 8): string {
  const size = integer(given)
  let [expanded, column] = ['', 0]
  for (const character of characters(text)) {
    const width = character !== '\t' ? 1 : size > 0 ? size - (column % size) : 0
    checkTextSize(expanded.length + width)
    expanded += character === '\t' ? ' '.repeat(width) : character
    column = character === '\n' || character === '\r' ? 0 : column + width
  }
  return expanded
}

export const unescape = (text: string): string => (text.includes('&') ? textOf(callNative('html.unescape', text)) : text)

export function stripTags(text: string): string {
  let [kept, at] = ['', 0]
  for (let start = text.indexOf('<'); start !== -1; start = text.indexOf('<', at)) {
    const isComment = text.startsWith('<!--', start)
    const end = isComment ? text.indexOf('-->', start + 4) : text.indexOf('>', start)
    if (end === -1) break
    checkTextSize((kept += text.slice(at, start)).length)
    at = end + (isComment ? 3 : 1)
  }
  return unescape(splitWords(kept + text.slice(at)).join(' '))
}

export const joinLike = (owner: Text, items: readonly unknown[]): Text =>
  like(owner, join(items.map((item) => added(owner, item)), textOf(owner)))

export const replaceLike = (owner: Text, old: unknown, replacement: unknown, most: unknown = -1): Text =>
  like(owner, replace(textOf(owner), string(old), added(owner, replacement), integer(most)))

const natives = (names: string, make: (name: string) => Definition): Definitions =>
  Object.fromEntries(names.split(' ').map((name) => [name, make(name)]))

export const STRING_METHODS: Definitions = {
  ...natives('title swapcase casefold', (name) => mapping('', (text) => made(nativeMethod(text, name) as string))),
  ...natives(
    'isalnum isalpha isascii isdecimal isdigit isidentifier islower isnumeric isprintable isspace istitle isupper',
    (name) => ['', (owner: Text) => nativeMethod(textOf(owner), name)],
  ),
  upper: mapping('', upper),
  lower: mapping('', lower),
  capitalize: mapping('', capitalize),
  strip: mapping('chars?', (text, removed: unknown) => strip(text, removed, Side.Both)),
  lstrip: mapping('chars?', (text, removed: unknown) => strip(text, removed, Side.Left)),
  rstrip: mapping('chars?', (text, removed: unknown) => strip(text, removed, Side.Right)),
  removeprefix: mapping('prefix', (text, part: unknown) => (text.startsWith(made(string(part))) ? text.slice(string(part).length) : text)),
  removesuffix: mapping('suffix', (text, part: unknown) => (text.endsWith(made(string(part))) ? text.slice(0, text.length - string(part).length) : text)),
  zfill: mapping('width', zfill),
  expandtabs: mapping('tabsize?', expandTabs),
  center: padding(Side.Both),
  ljust: padding(Side.Right),
  rjust: padding(Side.Left),
  find: find(false, false),
  rfind: find(true, false),
  index: find(false, true),
  rindex: find(true, true),
  startswith: hasEnd('startsWith'),
  endswith: hasEnd('endsWith'),
  count: [
    'sub start? end?',
    (owner: Text, sought: unknown, start: unknown, end: unknown) => {
      const [[part], mark] = [within(owner, start, end), string(sought)]
      return part === undefined ? 0 : mark === '' ? countCodePoints(part) + 1 : split(part, mark, -1).length - 1
    },
  ],
  split: splitting(false),
  rsplit: splitting(true),
  splitlines: ['keepends?', (owner: Text, keepsEnds: unknown = false) => listLike(owner, splitLines(textOf(owner), Boolean(keepsEnds)))],
  partition: ['sep', (owner: Text, separator: unknown) => partition(owner, separator, false)],
  rpartition: ['sep', (owner: Text, separator: unknown) => partition(owner, separator, true)],
  join: ['iterable', (owner: Text, items: unknown) => joinLike(owner, eachOf(items))],
  replace: ['old new count?', replaceLike],
  format: ['*', (owner: Text, values: unknown[], named: Keywords) => format(owner, values, (name) => (named.has(name) ? named.get(name) : UNSET))],
  format_map: ['mapping', (owner: Text, dict: object) => (pairsOf(dict), format(owner, [], (name) => getItem(dict, name, UNSET)))],
}

export const MARKUP_METHODS: Definitions = {
  ...STRING_METHODS,
  striptags: ['', (owner: Text) => stripTags(textOf(owner))],
  unescape: ['', (owner: Text) => unescape(textOf(owner))],
}
