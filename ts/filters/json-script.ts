import { TemplateError } from '../errors'
import { htmlOf } from '../values/html'
import { SafeString } from '../text/safe'
import { checkTextSize } from '../limits/bounds'
import { clockOf, isoFormat } from '../values/dates'
import { entriesOf } from '../values/dicts'
import { describe, isMapping, isSequence, isTemporal, Kind, settledKind, textOf } from '../values/kind'
import { toList, truthy } from '../values/lists'
import { isVisible } from '../values/members'
import { str } from '../values/print'
import { Printer } from '../values/printer'

const NEEDS_ESCAPES = /[^ !#-%'-;=?-[\]-~]/
const escapes: string[] = []

function escapeUnit(unit: string): string {
  const code = unit.charCodeAt(0)
  const hex = (): string => code.toString(16).padStart(4, '0')
  // Django writes the escapes of `<`, `>` and `&` in capitals, and Python the others in small letters.
  return (escapes[code] ??= `\\u${code < 0x7f ? hex().toUpperCase() : hex()}`)
}

const PIECE = 1 << 14

function jsonString(text: string): string {
  if (!NEEDS_ESCAPES.test(text)) return `"${text}"`
  let escaped = ''
  for (let at = 0; at < text.length; at += PIECE) {
    escaped += JSON.stringify(text.slice(at, at + PIECE))
      .slice(1, -1)
      .replace(/[<>&\x7f-\uffff]/g, escapeUnit)
    checkTextSize(escaped.length)
  }
  return `"${escaped}"`
}

/** The JSON of None, a boolean, an int or a float; `undefined` for the rest. */
function literal(value: unknown, kind: Kind): string | undefined {
  if (kind === Kind.None) return 'null'
  if (kind === Kind.Bool || kind === Kind.Int) return String(value)
  if (kind !== Kind.Float) return undefined
  return Number.isFinite(Number(value)) ? str(value) : String(value)
}

/** ECMAScript's format: milliseconds at most, and `Z` for UTC. */
function isoText(value: unknown, kind: Kind): string {
  return isoFormat(clockOf(value, kind), kind)
    .replace(/(?<=\.\d{3})\d{3}/, '')
    .replace(/\+00:00$/, 'Z')
}

/** Python's `json.dumps` with Django's encoder. An object's `toJSON` stands in for a custom encoder. */
class JsonPrinter extends Printer {
  print(value: unknown): string {
    const kind = settledKind(value)
    if (kind === Kind.Str) return this.emit(jsonString(textOf(value)))
    if (kind === Kind.Decimal) return this.emit(`"${str(value)}"`)
    if (isTemporal(kind)) return this.emit(`"${isoText(value, kind)}"`)
    const text = literal(value, kind)
    return text === undefined
      ? this.nested(value as object, () => this.#object(value as object, kind))
      : this.emit(text)
  }

  #object(value: { toJSON?: unknown }, kind: Kind): string {
    const { toJSON } = value
    if (typeof toJSON === 'function' && (kind === Kind.Object || isVisible(value, 'toJSON', toJSON))) {
      const replacement: unknown = toJSON.call(value)
      if (replacement !== value) return this.print(replacement)
    }
    if (isMapping(kind))
      return this.series('{', entriesOf(value), '}', ([key, item]) => this.#key(key) + this.print(item))
    if (isSequence(kind) || kind === Kind.AsyncIterable) {
      return this.series('[', toList(value) ?? [], ']', (item) => this.print(item))
    }
    const advice = kind === Kind.Object ? ': give its class a toJSON() method' : ''
    throw new TemplateError(`The 'json_script' filter cannot write ${describe(value)} as JSON${advice}`)
  }

  #key(key: unknown): string {
    const kind = settledKind(key)
    const text = kind === Kind.Str ? textOf(key) : literal(key, kind)
    if (text === undefined)
      throw new TemplateError(`The 'json_script' filter cannot use ${describe(key)} as a JSON key`)
    return this.emit(`${jsonString(text)}: `)
  }

  protected cycle(): never {
    throw new TemplateError("The 'json_script' filter cannot write data that contains itself")
  }
}

export function jsonScript(value: unknown, id: unknown): SafeString {
  const json = new JsonPrinter().print(value)
  return new SafeString(`<script ${truthy(id) ? `id="${htmlOf(id)}" ` : ''}type="application/json">${json}</script>`)
}
