/** Filters that measure a sequence or pick from it. */
import { itemAt } from '../values/attribute'
import { checkListSize } from '../limits/bounds'
import { valueAt } from '../values/compare'
import { isMapping, isSequence, Kind, settledKind, textOf } from '../values/kind'
import { lengthOf, toList } from '../values/lists'
import { toInt } from '../values/numbers'
import { str } from '../values/print'
import { characters, sliceText } from '../values/text'
import { tupleOf } from '../values/wrappers'
import { refusal } from './refusal'
import { remember } from './remember'

export function length(value: unknown): number {
  return lengthOf(value) ?? 0
}

export function makeList(value: unknown): string[] {
  return characters(str(value))
}

const isList = (kind: Kind): boolean => isSequence(kind) || kind === Kind.AsyncIterable

/** Python's `value[index]`, or '' when `value` is empty. */
function pick(filter: string, value: unknown, index: number): unknown {
  const kind = settledKind(value)
  if (kind === Kind.Str) return itemAt(value, kind, index) ?? ''
  if (isList(kind)) return itemAt(value, kind, index) ?? (lengthOf(value) === 0 ? '' : null)
  const item = isMapping(kind) ? valueAt(value as object, index) : undefined
  if (item === undefined) throw refusal(filter, 'a list or a string', value)
  return item
}

export const first = (value: unknown): unknown => pick('first', value, 0)
export const last = (value: unknown): unknown => pick('last', value, -1)

export function random(value: unknown): unknown {
  const count = lengthOf(value)
  return count === 0 ? '' : pick('random', value, Math.floor(Math.random() * (count ?? 0)))
}

type Slice = [start: number | undefined, stop: number | undefined, step: number]

function parseSlice(text: string): Slice | undefined {
  const numbers: (number | undefined)[] = []
  for (const part of text.split(':', 4)) {
    const int = part === '' ? undefined : toInt(part)
    if (typeof int === 'string') return undefined
    numbers.push(int === undefined ? int : Number(int))
  }
  if (numbers.length === 1) return [undefined, numbers[0], 1]
  return numbers.length > 3 || numbers[2] === 0 ? undefined : [numbers[0], numbers[1], numbers[2] ?? 1]
}

const rangeOf = remember(parseSlice)

function sliceOf<Item>(items: readonly Item[], [start, stop, step]: Slice): Item[] {
  const [lowest, highest] = step > 0 ? [0, items.length] : [-1, items.length - 1]
  const place = (index: number | undefined, absent: number): number =>
    index === undefined ? absent : index < 0 ? Math.max(index + items.length, lowest) : Math.min(index, highest)
  const end = place(stop, step > 0 ? highest : lowest)
  const taken: Item[] = []
  for (let at = place(start, step > 0 ? lowest : highest); step > 0 ? at < end : at > end; at += step) {
    checkListSize(taken.push(items[at]))
  }
  return taken
}

export function slice(value: unknown, arg: unknown): unknown {
  const range = rangeOf(str(arg))
  const kind = settledKind(value)
  if (range === undefined) return value
  if (kind === Kind.Str) {
    const text = textOf(value)
    return range[2] === 1 ? sliceText(text, range[0], range[1]) : sliceOf(characters(text), range).join('')
  }
  if (!isList(kind)) return value
  const items = sliceOf(toList(value) ?? [], range)
  return kind === Kind.Tuple ? tupleOf(items) : items
}
