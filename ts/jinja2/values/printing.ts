/** Python's `str()` and `repr()` with Jinja2's own values, and MarkupSafe's escaping. */
import { checkTextSize, spend, STEP } from '../../limits/bounds'
import { isSafe, SafeString } from '../../text/safe'
import { isMapping, isSequence, Kind, kindOf, textOf } from '../../values/kind'
import { floatText } from '../../values/numbers'
import { printsItself, quoted, ReprPrinter, strKeepingSafe } from '../../values/print'
import { Group, tupleOf } from '../../values/wrappers'
import { BLANK, Bound, Module, Namespace, Range, unbound } from './objects'
import { undefinedMode, useUndefined } from './undefined'

export type Text = string | SafeString

class Jinja2Printer extends ReprPrinter {
  override print(value: unknown): string {
    if (value === undefined || value === BLANK) return this.emit('Undefined')
    if (isSafe(value)) return this.emit(`Markup(${quoted(textOf(value))})`)
    if (value instanceof Range) return this.emit(String(value))
    if (value instanceof Module) return this.emit(`<TemplateModule ${quoted(Module.nameOf(value))}>`)
    if (!(value instanceof Namespace)) return super.print(unbound(value))
    return this.inside(value, () => this.dict('<Namespace {', Object.entries(value), '}>'))
  }

  protected override container(value: object, kind: Kind): string {
    return super.container(value instanceof Group ? tupleOf(value) : value, kind)
  }
}

export const repr = (value: unknown): string => new Jinja2Printer().print(value)

/** What a value prints as. Safe text stays safe. */
export function print(value: unknown): Text {
  if (typeof value === 'string') return value
  if (typeof value === 'number') return Number.isSafeInteger(value) ? `${value}` : floatText(value)
  if (value === undefined) return useUndefined('')
  return isSafe(value) ? value : printOther(value)
}

/** For `{{ … }}`, which has already refused an undefined value if it has to. */
export const output = (value: unknown): Text => (value === undefined ? '' : print(value))

function printOther(value: unknown): Text {
  if (value instanceof Module) return new SafeString(Module.textOf(value))
  if (value instanceof Namespace || value instanceof Bound) return repr(value)
  const kind = kindOf(value)
  const isContainer = isSequence(kind) || isMapping(kind) || kind === Kind.View
  if (typeof value === 'bigint') spend(STEP * value.toString(16).length)
  return isContainer && !printsItself(value as object) ? repr(value) : strKeepingSafe(value)
}

export const str = (value: unknown): string => (typeof value === 'string' ? value : textOf(print(value)))

/** Whether Python's value has `__html__`, as a chainable undefined one does. */
export const hasHtml = (value: unknown): boolean => (value === undefined ? undefinedMode() === 'chainable' : isSafe(value))

export const markup = (value: unknown): SafeString => (isSafe(value) ? value : new SafeString(str(value)))

/** `text`, safe if `model` is. */
export const like = (model: unknown, text: string): Text => (typeof model === 'object' && isSafe(model) ? new SafeString(text) : text)

const SPECIAL = /["&'<>]/
const ENTITIES = Object.entries({ '&': '&amp;', '"': '&#34;', "'": '&#39;', '<': '&lt;', '>': '&gt;' })

export function escapeText(text: string): string {
  spend(text.length)
  if (!SPECIAL.test(text)) return text
  spend(text.length * 4)
  let escaped = text
  for (const [special, entity] of ENTITIES) {
    if (escaped.includes(special)) checkTextSize((escaped = escaped.split(special).join(entity)).length)
  }
  return escaped
}

/** A value as HTML: escaped, unless it is safe. */
export function htmlOf(value: unknown): string {
  const text = print(value)
  return typeof text === 'string' ? escapeText(text) : textOf(text)
}

export const escape = (value: unknown): SafeString => (isSafe(value) ? value : new SafeString(htmlOf(value)))

/** Pays for text that the template has made. */
export function made(text: string): string {
  const { length } = text
  if (length > 256) {
    checkTextSize(length)
    spend(length >> 1)
  }
  return text
}

/** Writes one entry of the tape, and gives the text to add to the joined values. */
export function putText(tape: Int32Array, at: number, op: number, safeOp: number, printed: Text): string {
  const isPlain = typeof printed === 'string'
  const text = isPlain ? printed : (SafeString.textOf(printed) as string)
  tape[at] = isPlain ? op : safeOp
  tape[at + 1] = text.length
  return text
}
