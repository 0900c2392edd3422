import { TemplateError } from '../errors'
import { field, itemAt } from '../values/attribute'
import { checkListSize } from '../limits/bounds'
import { compare, valueAt } from '../values/compare'
import { isMapping, isNumeric, isSequence, Kind, settledKind, textOf } from '../values/kind'
import { lengthOf, toList } from '../values/lists'
import { toFloat } from '../values/numbers'
import { repr } from '../values/print'
import { isWaiting, readSettled } from '../values/replay'
import type { BuiltinFilter } from './types'

/** Gives an item's sort key, or `undefined` where the filter gives up. */
type KeyOf = (item: unknown) => unknown

/** A number, or text that reads as one, is used as a subscript as it is: "0" finds the key '0', never the first item. */
function subscript(key: unknown): KeyOf {
  const keyKind = settledKind(key)
  const index = keyKind === Kind.Int || keyKind === Kind.Bool ? Number(key) : undefined
  return (item) => {
    const kind = settledKind(item)
    let found: unknown
    if (isMapping(kind)) found = valueAt(item as object, key)
    else if (index === undefined || !(isSequence(kind) || kind === Kind.Str)) return undefined
    else found = itemAt(item, kind, index) ?? (isWithin(index, lengthOf(item) ?? 0) ? null : undefined)
    if (found === undefined) throw new TemplateError(`Cannot sort by ${repr(key)}: an item has no such key or index`)
    return found
  }
}

const isWithin = (index: number, length: number): boolean => index >= -length && index < length

function keyFunction(arg: unknown, underscoreNames: readonly string[]): KeyOf | undefined {
  const kind = settledKind(arg)
  if (kind !== Kind.Str) return isNumeric(kind) ? subscript(arg) : undefined
  if (toFloat(arg) !== 'ValueError') return subscript(arg)
  const path = textOf(arg)
  if (path === '') throw new TemplateError('Cannot sort by an empty name')
  const names = path.split('.')
  if (names.some((name) => name.startsWith('_') && !underscoreNames.includes(name))) return undefined
  return (item) => {
    let found = item
    for (let at = 0; at < names.length && found !== undefined; at++) {
      const owner = found
      found = readSettled(owner, names[at], at === names.length - 1, () => field(owner, names[at]))
    }
    return found
  }
}

function sortBy(value: unknown, arg: unknown, direction: 1 | -1, underscoreNames: readonly string[]): unknown[] | '' {
  const keyOf = keyFunction(arg, underscoreNames)
  const items = keyOf && toList(value)
  if (keyOf === undefined || items === undefined) return ''
  checkListSize(items.length)
  const rows: { key: unknown; item: unknown }[] = []
  for (let at = 0, count = items.length; at < count; at++) {
    const key = keyOf(items[at] ?? null)
    if (key === undefined && !isWaiting()) return ''
    rows.push({ key, item: items[at] })
  }
  if (isWaiting()) return ''
  let comparable = true
  rows.sort((a, b) => {
    const order = comparable ? compare(a.key, b.key) : 0
    if (order === undefined) comparable = false
    return direction * (order ?? 0)
  })
  return comparable ? rows.map((row) => row.item) : ''
}

function sorter(direction: 1 | -1): BuiltinFilter['run'] {
  return (value, arg, _, underscoreNames = []) => sortBy(value, arg, direction, underscoreNames)
}

export const dictsort = sorter(1)
export const dictsortreversed = sorter(-1)
