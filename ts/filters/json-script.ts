import { TemplateError, TemplateLimitError } from '../errors'
import { htmlOf } from '../values/html'
import { SafeString } from '../text/safe'
import { checkTextSize } from '../limits/bounds'
import { clockOf, isoFormat } from '../values/dates'
import { attribute } from '../values/attribute'
import { type Entry, entriesOf } from '../values/dicts'
import { isFieldValue, isInstance, readableNames } from '../values/fields'
import { describe, isMapping, isSequence, isTemporal, Kind, settledKind, textOf } from '../values/kind'
import { toList } from '../values/lists'
import { truthy } from '../values/truth'
import { isVisible } from '../values/members'
import { str } from '../values/print'
import { Printer } from '../values/printer'
import { readSettled } from '../values/replay'
import { standIn } from '../values/stand-in'
import { unwrap } from '../values/wrappers'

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

/** The most names of a path that an error shows. */
const LONGEST_PATH = 16

/** Python's `json.dumps` with Django's encoder. An object's `toJSON` stands in for a custom encoder. */
class JsonPrinter extends Printer {
  /** The keys and indexes that lead to the value that is being written. */
  readonly #path: unknown[] = []

  constructor(private readonly underscoreNames: readonly string[]) {
    super()
  }

  get place(): string {
    const names = this.#path.slice(0, LONGEST_PATH).map((key) => String(unwrap(key)).slice(0, 64))
    return names.length === 0 ? '' : ` at '${names.join('.')}${this.#path.length > LONGEST_PATH ? '…' : ''}'`
  }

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

  #printAt(key: unknown, value: unknown): string {
    this.#path.push(key)
    const text = this.print(value)
    this.#path.pop()
    return text
  }

  #object(value: { toJSON?: unknown }, kind: Kind): string {
    const { toJSON } = value
    if (typeof toJSON === 'function' && (kind === Kind.Object || isVisible(value, 'toJSON', toJSON))) {
      const replacement = readSettled(value, toJSON, true, () => toJSON.call(value))
      if (replacement !== value) return this.print(replacement)
    }
    if (isMapping(kind)) return this.#dict(entriesOf(value))
    if (isSequence(kind) || kind === Kind.AsyncIterable) {
      let index = 0
      return this.series('[', toList(value) ?? [], ']', (item) => this.#printAt(index++, item))
    }
    const known = standIn(value)
    if (known !== undefined) return this.print(known)
    if (isInstance(value)) return this.#dict(this.#fields(value))
    throw this.#refusal(`write ${kind === Kind.Object ? `a built-in ${classOf(value)}` : describe(value)} as JSON`)
  }

  #dict(entries: readonly Entry[]): string {
    return this.series('{', entries, '}', ([key, item]) => this.#key(key) + this.#printAt(key, item))
  }

  #fields(owner: object): Entry[] {
    return readableNames(owner, this.underscoreNames).flatMap((name) => {
      this.#path.push(name)
      const value = readSettled(owner, name, true, () => attribute(owner, name))
      this.#path.pop()
      return isFieldValue(value) ? [[name, value] as const] : []
    })
  }

  #key(key: unknown): string {
    const kind = settledKind(key)
    const text = kind === Kind.Str ? textOf(key) : literal(key, kind)
    if (text === undefined) throw this.#refusal(`use ${describe(key)} as a JSON key`)
    return this.emit(`${jsonString(text)}: `)
  }

  protected cycle(): never {
    throw this.#refusal('write data that contains itself')
  }

  #refusal(what: string): TemplateError {
    return new TemplateError(`The 'json_script' filter cannot ${what}${this.place}`)
  }
}

const classOf = (value: unknown): string => (typeof value === 'symbol' ? 'Symbol' : (Object(value).constructor?.name ?? 'object'))

export function jsonScript(value: unknown, id: unknown, _state?: unknown, underscoreNames: readonly string[] = []): SafeString {
  const printer = new JsonPrinter(underscoreNames)
  let json: string
  try {
    json = printer.print(value)
  } catch (error) {
    if (error instanceof TemplateLimitError) error.message += printer.place
    throw error
  }
  return new SafeString(`<script ${truthy(id) ? `id="${htmlOf(id)}" ` : ''}type="application/json">${json}</script>`)
}
