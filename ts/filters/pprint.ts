import { TemplateError } from '../errors'
import { checkTextSize } from '../limits/bounds'
import { compare } from '../values/compare'
import { type Entry, entriesOf } from '../values/dicts'
import { isSequence, Kind, kindOf, settledKind, textOf } from '../values/kind'
import { toList } from '../values/lists'
import { printsItself, quoted, repr, ReprPrinter } from '../values/print'
import { countCodePoints, SPACE, splitLines } from '../values/text'
import { Group } from '../values/wrappers'

const WIDTH = 80
const WORD_AND_GAP = new RegExp(`[^${SPACE}]+[${SPACE}]*|[${SPACE}]+`, 'g')

/** Keys that cannot be compared are ordered by the names of their Python types, which sort like this. */
const TYPE_ORDER = [
  Kind.None,
  Kind.Bool,
  Kind.Date,
  Kind.Aware,
  Kind.Naive,
  Kind.Time,
  Kind.Decimal,
  Kind.Float,
  Kind.Int,
  Kind.Str,
  Kind.Tuple,
]

function sortedEntries(dict: object): Entry[] {
  const rank = (key: unknown): number => TYPE_ORDER.indexOf(settledKind(key))
  return entriesOf(dict).toSorted(([a], [b]) => compare(a, b) ?? rank(a) - rank(b))
}

/** Whether `pprint` looks inside a value, or leaves it to `repr`. */
function isOpened(value: unknown, kind: Kind): value is object {
  const isContainer = kind === Kind.Dict || kind === Kind.AsyncIterable || isSequence(kind)
  return isContainer && !(value instanceof Group) && !printsItself(value as object)
}

const widthOf = (text: string): number => (text.length > 2 * WIDTH ? text.length : countCodePoints(text))

/** Splits a line between words, into pieces whose quoted forms fit `room`; the last piece has `lastRoom`. */
function wrapLine(line: string, room: number, lastRoom: number): string[] {
  const pieces: string[] = []
  let piece = ''
  for (const { 0: word, index } of line.matchAll(WORD_AND_GAP)) {
    const fits = widthOf(quoted(piece + word)) <= (index + word.length === line.length ? lastRoom : room)
    if (!fits && piece !== '') pieces.push(piece)
    piece = fits ? piece + word : word
  }
  pieces.push(piece)
  return pieces
}

class PrettyPrinter extends ReprPrinter {
  readonly #parts: string[] = []
  #written = 0
  #ids: Map<object, number> | undefined

  format(value: unknown): string {
    this.#lay(value, 0, 0, true)
    return this.#parts.join('')
  }

  /** Python shows an address. A serial number keeps the output the same from run to run. */
  protected override cycle(container: object): string {
    const ids = (this.#ids ??= new Map<object, number>())
    if (!ids.has(container)) ids.set(container, ids.size + 1)
    const kind = kindOf(container)
    const type = kind === Kind.Dict ? 'dict' : kind === Kind.Tuple ? 'tuple' : 'list'
    return `<Recursion on ${type} with id=${ids.get(container)}>`
  }

  protected override container(value: object, kind: Kind): string {
    if (!isOpened(value, kind)) return this.emit(repr(value))
    return kind === Kind.Dict ? this.dict('{', sortedEntries(value), '}') : super.container(value, kind)
  }

  #write(text: string): void {
    checkTextSize((this.#written += text.length))
    this.#parts.push(text)
  }

  #oneLine(value: unknown): string {
    this.length = 0
    return this.print(value)
  }

  /** Writes `value` from column `indent`, leaving `allowance` columns for what follows it. */
  #lay(value: unknown, indent: number, allowance: number, outermost = false): void {
    const line = this.#oneLine(value)
    const kind = settledKind(value)
    if (widthOf(line) <= WIDTH - indent - allowance) this.#write(line)
    else if (kind === Kind.Str) this.#layText(textOf(value), indent, allowance, outermost)
    else if (!isOpened(value, kind) || this.isOpen(value)) this.#write(line)
    else this.inside(value, () => this.#layItems(value, kind, indent + 1, allowance))
  }

  #layItems(container: object, kind: Kind, indent: number, allowance: number): void {
    const entries = kind === Kind.Dict ? sortedEntries(container) : undefined
    const items = entries?.map((entry) => entry[1]) ?? toList(container) ?? []
    const [open, close] = entries ? '{}' : kind !== Kind.Tuple ? '[]' : ['(', items.length === 1 ? ',)' : ')']
    const separator = `,\n${' '.repeat(indent)}`
    this.#write(open)
    for (let at = 0; at < items.length; at++) {
      const label = entries ? `${this.#oneLine(entries[at][0])}: ` : ''
      this.#write(at === 0 ? label : separator + label)
      this.#lay(items[at], indent + countCodePoints(label), at === items.length - 1 ? allowance + close.length : 1)
    }
    this.#write(close)
  }

  #layText(text: string, indent: number, allowance: number, outermost: boolean): void {
    // On its own, a wrapped string needs parentheses.
    const margin = Number(outermost)
    const room = WIDTH - indent - margin
    const lines = splitLines(text, true)
    const pieces: string[] = []
    for (let at = 0; at < lines.length; at++) {
      const lastRoom = at === lines.length - 1 ? room - allowance - margin : room
      const whole = quoted(lines[at])
      if (widthOf(whole) <= lastRoom) pieces.push(whole)
      else for (const piece of wrapLine(lines[at], room, lastRoom)) pieces.push(quoted(piece))
    }
    if (pieces.length <= 1) return this.#write(quoted(text))
    const separator = `\n${' '.repeat(indent + margin)}`
    checkTextSize(pieces.length * separator.length)
    this.#write('('.repeat(margin) + pieces.join(separator))
    this.#write(')'.repeat(margin))
  }
}

/** Python's `pprint.pformat`. */
export function pformat(value: unknown): string {
  return new PrettyPrinter().format(value)
}

export function pprint(value: unknown): string {
  try {
    return pformat(value)
  } catch (error) {
    if (error instanceof TemplateError || !(error instanceof Error)) throw error
    return `Error in formatting: ${error.name}: ${error.message}`
  }
}
