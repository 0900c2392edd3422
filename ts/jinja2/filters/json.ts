/** `tojson`: Python's `json.dumps` with sorted keys, safe inside a script or a single-quoted attribute. */
import { TemplateError } from '../../errors'
import { checkTextSize, spend } from '../../limits/bounds'
import { SafeString } from '../../text/safe'
import { entriesOf } from '../../values/dicts'
import { isMapping, isSequence, Kind, settledKind, textOf } from '../../values/kind'
import { Printer } from '../../values/printer'
import { integer } from '../values/arithmetic'
import { listOf, typeName } from '../values/collections'
import { sortedBy } from '../values/container-methods'
import { str } from '../values/printing'

const hex = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`

function quote(text: string): string {
  spend(4 * text.length)
  return JSON.stringify(text).replace(/[<>&'\x7f-\uffff]/g, hex)
}

function scalar(value: unknown, kind: Kind): string | undefined {
  if (kind === Kind.None) return 'null'
  if (kind === Kind.Bool) return String(value)
  if (kind === Kind.Float && !Number.isFinite(Number(value))) return String(value)
  return kind === Kind.Int || kind === Kind.Float ? str(value) : undefined
}

class JsonPrinter extends Printer {
  #level = 0

  constructor(private readonly indent: string | undefined) {
    super()
  }

  print(value: unknown): string {
    const kind = settledKind(value)
    const simple = kind === Kind.Str ? quote(textOf(value)) : scalar(value, kind)
    if (simple !== undefined) return this.emit(simple)
    const { toJSON } = value as { toJSON?: unknown }
    return this.inside(value as object, () => {
      if (isMapping(kind) && typeof toJSON !== 'function') {
        const pairs = sortedBy(entriesOf(value as object), ([key]) => key, false)
        return this.#series('{}', pairs, ([key, item]) => this.emit(`${this.#key(key)}: `) + this.print(item))
      }
      if (isSequence(kind) || kind === Kind.View || kind === Kind.AsyncIterable) return this.#series('[]', listOf(value), (item) => this.print(item))
      if (typeof toJSON !== 'function') throw new TemplateError(`tojson cannot write ${typeName(value)} that has no toJSON method.`)
      return this.print(toJSON.call(value))
    })
  }

  protected cycle(): string {
    return ''
  }

  #key(key: unknown): string {
    const kind = settledKind(key)
    const text = kind === Kind.Str ? textOf(key) : scalar(key, kind)
    if (text === undefined) throw new TemplateError(`tojson cannot write a key that is ${typeName(key)}.`)
    return quote(text)
  }

  #series<Item>([open, close]: string, items: readonly Item[], print: (item: Item) => string): string {
    if (this.indent === undefined || items.length === 0) return this.series(open, items, close, print)
    checkTextSize(this.indent.length * ++this.#level)
    const margin = `\n${this.indent.repeat(this.#level)}`
    const lines = Array.from(items, (item) => this.emit(margin) + print(item))
    return open + lines.join(',') + this.emit(`\n${this.indent.repeat(--this.#level)}${close}`)
  }
}

export function toJson(value: unknown, given: unknown = null): SafeString {
  const isText = settledKind(given) === Kind.Str
  const width = given === null || isText ? 0 : Math.max(integer(given), 0)
  checkTextSize(width)
  const indent = given === null ? undefined : isText ? textOf(given).replace(/[<>&']/g, hex) : ' '.repeat(width)
  return new SafeString(new JsonPrinter(indent).print(value))
}
