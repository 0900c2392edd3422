/** Python's `str()` and `repr()`. */
import { checkDeadline, runningRender } from '../limits/bounds'
import { isSafe, SafeString } from '../text/safe'
import { constantText, noneRepr } from './constants'
import { clockOf, dateRepr, isoFormat } from './dates'
import { decimalText } from './decimal'
import { type Entry, entriesOf, listsOf } from './dicts'
import { isMapping, isSequence, isTemporal, Kind, kindOf, settledKind, textOf } from './kind'
import { toList } from './lists'
import { isClass, isVisible } from './members'
import { callNative } from './native'
import { floatText } from './numbers'
import { Printer } from './printer'
import { DictView, Group } from './wrappers'

export function str(value: unknown): string {
  if (typeof value === 'string') return value
  return Number.isSafeInteger(value) ? `${value}` : (SafeString.textOf(value) ?? textOf(strKeepingSafe(value)))
}

/** As `str`, but a safe string, or one that an object's `toString()` returns, stays safe, as it does in Python. */
export function strKeepingSafe(value: unknown): string | SafeString {
  const kind = settledKind(value)
  switch (kind) {
    case Kind.Str:
      return isSafe(value) ? value : textOf(value)
    case Kind.None:
    case Kind.Bool:
      return constantText(value)
    case Kind.Int:
      return String(value)
    case Kind.Float:
      return floatText(Number(value))
    case Kind.Decimal:
      return decimalText(value)
    case Kind.Function:
      return functionText(value as () => unknown)
    default:
      if (isTemporal(kind)) return isoFormat(clockOf(value, kind), kind, ' ')
      return kind === Kind.Object || printsItself(value as object) ? ownText(value as object) : repr(value)
  }
}

/** Never the source, which JS would print. */
function functionText(fn: () => unknown): string {
  const name = typeof fn.name === 'string' && fn.name !== '' ? fn.name : '<lambda>'
  return isClass(fn) ? `<class '${name}'>` : `<function ${name}>`
}

/** Whether a list or a dict has a `toString` that its user wrote. */
export function printsItself(value: object): boolean {
  const { toString } = value
  if (toString === Array.prototype.toString || toString === Object.prototype.toString) return false
  return typeof toString === 'function' && isVisible(value, 'toString', toString)
}

const printedOpaque = new WeakSet<object>()

/** Whether the running render has made text such as `[object Object]`, which stands for any number of values. */
export const hasPrintedOpaque = (): boolean => printedOpaque.has(runningRender() as object)

function ownText(value: object): string | SafeString {
  checkDeadline()
  const given: unknown = typeof value.toString === 'function' ? value.toString() : undefined
  const kind = settledKind(given)
  const text = kind > Kind.None && kind <= Kind.Str ? strKeepingSafe(given) : Object.prototype.toString.call(value)
  const render = text.startsWith('[object ') ? runningRender() : undefined
  if (render !== undefined) printedOpaque.add(render)
  return text
}

const NEEDS_CARE = /[^ -&(-[\]-~]/
const LONGEST_ESCAPED_HERE = 4096
const ESCAPES: Record<string, string> = { '\t': '\\t', '\n': '\\n', '\r': '\\r', '\\': '\\\\', "'": "\\'" }

export function quoted(text: string): string {
  if (!NEEDS_CARE.test(text)) return `'${text}'`
  if (text.length > LONGEST_ESCAPED_HERE || /[^\t\n\r -~]/.test(text)) return textOf(callNative('str.repr', text))
  const escape = (character: string): string => ESCAPES[character]
  if (text.includes("'") && !text.includes('"')) return `"${text.replace(/[\t\n\r\\]/g, escape)}"`
  return `'${text.replace(/[\t\n\r\\']/g, escape)}'`
}

export function repr(value: unknown): string {
  return new ReprPrinter().print(value)
}

export class ReprPrinter extends Printer {
  print(value: unknown): string {
    const kind = settledKind(value)
    if (kind === Kind.Str) return this.emit(quoted(textOf(value)))
    if (kind === Kind.None) return this.emit(noneRepr())
    if (kind === Kind.Decimal) return this.emit(`Decimal('${decimalText(value)}')`)
    if (isTemporal(kind)) return this.emit(dateRepr(value, kind))
    const isContainer = isSequence(kind) || isMapping(kind) || kind === Kind.View || kind === Kind.AsyncIterable
    if (!isContainer || printsItself(value as object)) return this.emit(str(value))
    return this.nested(value as object, () => this.container(value as object, kind))
  }

  protected cycle(container: object): string {
    const kind = kindOf(container)
    return kind === Kind.Dict ? '{...}' : kind === Kind.Tuple ? '(...)' : kind === Kind.View ? '...' : '[...]'
  }

  protected container(value: object, kind: Kind): string {
    if (kind === Kind.Dict) return this.dict('{', entriesOf(value), '}')
    if (kind === Kind.QueryDict) return this.dict('<QueryDict: {', entriesOf(listsOf(value as URLSearchParams)), '}>')
    if (value instanceof Group) {
      this.emit('GroupedResult(grouper=, list=)')
      return `GroupedResult(grouper=${this.print(value[0])}, list=${this.print(value[1])})`
    }
    const items = toList(value) ?? []
    const print = (item: unknown): string => this.print(item)
    if (kind === Kind.Tuple) return this.series('(', items, items.length === 1 ? ',)' : ')', print)
    if (value instanceof DictView) return this.series(`dict_${DictView.parts(value).type}([`, items, '])', print)
    return this.series('[', items, ']', print)
  }

  protected dict(open: string, entries: readonly Entry[], close: string): string {
    return this.series(open, entries, close, ([key, value]) => this.print(key) + this.emit(': ') + this.print(value))
  }
}
