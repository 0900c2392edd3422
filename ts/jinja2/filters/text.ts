/** The filters that make text. */
import { TemplateError } from '../../errors'
import { pformat } from '../../filters/pprint'
import { checkTextSize, spend } from '../../limits/bounds'
import { quoter } from '../../text/quote'
import { isSafe, SafeString } from '../../text/safe'
import { isMapping, Kind, kindOf, settledKind, textOf } from '../../values/kind'
import { toList } from '../../values/lists'
import { truthy } from '../../values/truth'
import { countCodePoints, SPACE, sliceText, splitLines } from '../../values/text'
import { integer, joinTexts } from '../values/arithmetic'
import { dictFrom, eachOf, own, pairsOf, unpack } from '../values/collections'
import { isUndefined } from '../values/objects'
import { fill } from '../values/percent'
import { escape, escapeText, hasHtml, htmlOf, like, made, markup, print, repr, str, type Text } from '../values/printing'
import type { Definition, Definitions, Keywords } from '../values/signature'
import { replaceLike, stripTags } from '../values/string-methods'
import { capitalize, join, lower, pad, replace, Side, split, string, strip, upper } from '../values/strings'
import { toJson } from './json'
import { lengthOfValue } from './sequences'
import { urlize } from './urlize'
import type { Use } from './use'
import { wordwrap } from './wordwrap'

/** A filter that keeps safe text safe. */
const mapping = (parameters: string, run: (text: string, argument: never) => string): Definition => [
  parameters,
  (value: unknown, argument: never) => {
    const text = print(value)
    return typeof text === 'string' ? run(text, argument) : new SafeString(run(textOf(text), argument))
  },
]

const TITLE_WORD = new RegExp(`([^-${SPACE}({[<])([^-${SPACE}({[<]*)`, 'gu')

function title(value: unknown): string {
  const text = str(value)
  spend(8 * text.length)
  return text.replace(TITLE_WORD, (_, first: string, rest: string) => upper(first) + lower(rest))
}

function replaceFilter(this: Use, value: unknown, old: unknown, replacement: unknown, count: unknown): Text {
  if (!this.escapes) return replace(str(value), str(old), str(replacement), integer(count ?? -1))
  const text = hasHtml(old) || hasHtml(replacement) ? escape(value) : print(value)
  return replaceLike(text, str(old), print(replacement), count ?? -1)
}

function indent(value: unknown, width: unknown = 4, indentsFirst: unknown = false, indentsBlank: unknown = false): Text {
  const isText = settledKind(width) === Kind.Str
  if (!isText) checkTextSize(integer(width))
  const margin = isText ? textOf(width) : ' '.repeat(Math.max(integer(width), 0))
  const lines = splitLines(`${string(value)}\n`)
  checkTextSize(lines.length * margin.length)
  const isIndented = (line: string, index: number): boolean => (index === 0 ? truthy(indentsFirst) : line !== '' || truthy(indentsBlank))
  return like(value, join(lines.map((line, index) => (isIndented(line, index) ? margin + line : line)), '\n'))
}

function truncate(value: unknown, size: unknown = 255, cutsWords: unknown = false, end: unknown = '...', slack?: unknown): unknown {
  const [length, leeway] = [integer(size), integer(slack ?? 5)]
  const kept = length - countCodePoints(string(end))
  if (kept < 0 || leeway < 0) throw new TemplateError('truncate needs a length of at least its end, and no negative leeway.')
  if ((typeof value === 'string' && value.length <= length + leeway) || lengthOfValue(value) <= length + leeway) return value
  const start = sliceText(string(value), 0, kept)
  const space = truthy(cutsWords) ? -1 : start.lastIndexOf(' ')
  return joinTexts(like(value, space === -1 ? start : start.slice(0, space)), end as Text)
}

function format(value: unknown, values: unknown[], keywords: Keywords): Text {
  if (keywords.size === 0) return fill(print(value), values)
  if (values.length > 0) throw new TemplateError('format takes positional or keyword arguments, not both.')
  const dict = dictFrom([...keywords])
  return fill(print(value), [dict], dict)
}

const [quotePath, quoteQuery] = [quoter('/'), quoter('', '+')]

function urlencode(value: unknown): string {
  const kind = settledKind(value)
  if (kind === Kind.Str || toList(value) === undefined) return made(quotePath(str(value)))
  const pairs = isMapping(kind) ? pairsOf(value) : eachOf(value).map((item) => unpack(item, 2))
  return join(pairs.map(([key, item]) => `${quoteQuery(str(key))}=${quoteQuery(str(item))}`), '&')
}

function xmlattr(this: Use, value: unknown, hasSpace: unknown = true): Text {
  const attributes = pairsOf(value).flatMap(([key, item]) => {
    if (item === null || isUndefined(item)) return []
    if (/[\t-\r />=]/.test(string(key))) throw new TemplateError(`${repr(key)} cannot be the name of an attribute.`)
    return [`${htmlOf(key)}="${htmlOf(item)}"`]
  })
  const text = (attributes.length > 0 && truthy(hasSpace) ? ' ' : '') + join(attributes, ' ')
  return this.escapes ? new SafeString(text) : text
}

function wordcount(value: unknown): number {
  const text = str(value)
  spend(4 * text.length)
  let count = 0
  for (const _ of text.matchAll(/[\p{L}\p{N}_]+/gu)) count++
  return count
}

function pprint(value: unknown): string {
  const line = repr(value)
  return kindOf(value) === Kind.Missing || isSafe(value) || kindOf(value) === Kind.Object ? line : pformat(value)
}

export const TEXT_FILTERS: Definitions<Use> = {
  capitalize: mapping('', capitalize),
  center: mapping('width?', (text, width: unknown = 80) => pad(text, integer(width), ' ', Side.Both)),
  e: ['', escape],
  escape: ['', escape],
  forceescape: ['', (value: unknown) => new SafeString(escapeText(str(value)))],
  format: ['*', format],
  indent: ['width? first? blank?', indent],
  lower: mapping('', lower),
  pprint: ['', pprint],
  replace: ['old new count?', replaceFilter],
  safe: ['', markup],
  string: ['', print],
  striptags: ['', (value: unknown) => stripTags(str(value))],
  title: ['', title],
  tojson: ['indent?', toJson],
  trim: mapping('chars?', (text, removed: unknown) => strip(text, removed, Side.Both)),
  truncate: ['length? killwords? end? leeway?', truncate],
  upper: mapping('', upper),
  urlencode: ['', urlencode],
  urlize: ['trim_url_limit? nofollow? target? rel? extra_schemes?', urlize],
  wordcount: ['', wordcount],
  wordwrap: ['width? break_long_words? wrapstring? break_on_hyphens?', wordwrap],
  xmlattr: ['autospace?', xmlattr],
  // Jinja2 lacks these.
  lines: ['', (value: unknown) => own(splitLines(str(value)))],
  split: ['sep? maxsplit?', (value: unknown, separator: unknown, most: unknown) => own(split(str(value), separator, integer(most ?? -1)))],
}
