import { isSafe, SafeString } from '../text/safe'
import { checkDepth, checkListSize, checkTextSize, spend, STEP, withoutCharge } from '../limits/bounds'
import { str } from './print'

const SPECIAL = /["&'<>]/

function entityOf(code: number): string | undefined {
  switch (code) {
    case 0x22:
      return '&quot;'
    case 0x26:
      return '&amp;'
    case 0x27:
      return '&#x27;'
    case 0x3c:
      return '&lt;'
    case 0x3e:
      return '&gt;'
    default:
      return undefined
  }
}

/** Above this length, one string per entity would take far more memory than the text. */
const PIECE = 1 << 14

/** Up to this length, a loop is quicker than starting a regular expression. */
const LONGEST_SCANNED = 8

/** Escapes the five characters that are special in HTML. */
export function escapeText(text: string): string {
  // After `+`, V8 needs no inline cache for the many shapes of strings.
  const { length } = '' + text
  if (length > LONGEST_SCANNED) {
    spend(length)
    return SPECIAL.test(text) ? replaceSpecials(text) : text
  }
  for (let at = 0; at < length; at++) {
    const code = text.charCodeAt(at)
    if (code <= 0x3e && entityOf(code) !== undefined) return replaceSpecials(text)
  }
  return text
}

function replaceSpecials(text: string): string {
  spend((text.length * STEP) >> 2)
  if (text.length > PIECE) return escapeLongText(text)
  let escaped = ''
  let copied = 0
  for (let at = 0; at < text.length; at++) {
    const entity = entityOf(text.charCodeAt(at))
    if (entity === undefined) continue
    escaped += text.slice(copied, at) + entity
    copied = at + 1
  }
  return escaped + text.slice(copied)
}

function escapeLongText(text: string): string {
  let escaped = ''
  for (let at = 0; at < text.length; at += PIECE) {
    let piece = text.slice(at, at + PIECE)
    for (const special of `&"'<>`) piece = piece.split(special).join(entityOf(special.charCodeAt(0)))
    escaped += piece
  }
  return escaped
}

/** Marks a value's text as HTML, to be written as it is. Never pass it text that a visitor wrote. */
export function markSafe(value: unknown): SafeString {
  return isSafe(value) ? value : new SafeString(str(value))
}

/** Escapes a value's text, even if it is marked safe. */
export function escape(value: unknown): SafeString {
  return new SafeString(escapeText(str(value)))
}

/** Escapes a value's text, unless it is marked safe. */
export function conditionalEscape(value: unknown): SafeString {
  return isSafe(value) ? value : escape(value)
}

/** @internal The text of `conditionalEscape(value)`. */
export function htmlOf(value: unknown): string {
  return typeof value === 'string' ? escapeText(value) : (SafeString.textOf(value) ?? escapeText(str(value)))
}

function joinedHtmlOf(value: readonly unknown[]): string {
  let text = ''
  let count = 0
  const append = (item: unknown, depth: number): void => {
    checkListSize(++count)
    if (!Array.isArray(item)) return checkTextSize((text += htmlOf(item)).length)
    checkDepth(depth)
    for (const inner of item) append(inner, depth + 1)
  }
  append(value, 1)
  return text
}

function htmlPart(value: unknown): string {
  return typeof value === 'string' ? escapeText(value) : Array.isArray(value) ? joinedHtmlOf(value) : htmlOf(value)
}

/** @internal A value of a markup tag's literal. Readers leave most strings and numbers to the renderer, which takes no steps. */
export function markupPart(value: unknown): string {
  return typeof value === 'string' || typeof value === 'number' ? withoutCharge(() => htmlPart(value)) : htmlPart(value)
}

/** @internal A markup tag's function gets this for an argument that it only prints. It shows `html` that a reader is the caller. */
export const STAND_IN = {
  [Symbol.toPrimitive](): never {
    throw new TypeError("The name 'html' in a tag's function no longer means what it did when the tag was first used.")
  },
}

type Trial = (strings: TemplateStringsArray, values: unknown[]) => SafeString | undefined

/** @internal While `call` is set, it may answer in place of `html`. */
export const htmlTrial: { call: Trial | undefined } = { call: undefined }

/** V8 reads a plain array faster than the frozen one of a template literal. */
const piecesByLiteral = new WeakMap<object, readonly string[]>()

/** @internal The text around the values of a literal. */
export function piecesOf(strings: TemplateStringsArray): readonly string[] {
  if (!Array.isArray(strings?.raw)) throw new TypeError('html is a tag for template literals: html`<b>${name}</b>`')
  const pieces = strings.raw.map((raw, at) => strings[at] ?? raw)
  if (Object.isFrozen(strings)) piecesByLiteral.set(strings, pieces)
  return pieces
}

/** Builds safe HTML, as Django's `format_html` does: each value is escaped unless it is safe, and arrays are joined. */
export function html(strings: TemplateStringsArray, ...values: unknown[]): SafeString {
  for (let at = 0; at < values.length; at++) if (values[at] === STAND_IN) return values as never
  return htmlTrial.call?.(strings, values) ?? filledIn(strings, values)
}

function filledIn(strings: TemplateStringsArray, values: readonly unknown[]): SafeString {
  const pieces = piecesByLiteral.get(strings) ?? piecesOf(strings)
  let text = '' + pieces[0]
  for (let at = 0; at < values.length; at++) text = text + htmlPart(values[at]) + pieces[at + 1]
  return new SafeString(text)
}
