/** The choices of a widget, as its template reads them. */
import { describe, entriesOf, isPlainObject, Kind, kindOf, str, toList } from '../../values'

/**
 * A list, a Map or an object of labels by value. An item of a list is `[value, label]`, `{ value, label }`, or a value
 * that is its own label. Where the label is itself choices, the item is a group, named by its value.
 */
export type Choices = Iterable<unknown> | Readonly<Record<string, unknown>>

export interface Option {
  value: string
  label: unknown
  selected: boolean
  /** In a list of inputs, the widget's id and the option's position. */
  id: string | undefined
}

/** Options that follow each other outside any group are one group with no label. */
export interface Group {
  label: unknown
  options: Option[]
}

export const textOf = (value: unknown): string => (typeof value === 'string' ? value : str(value ?? ''))

export const isList = (value: unknown): boolean => [Kind.List, Kind.Tuple, Kind.View].includes(kindOf(value))
const isGroup = (label: unknown): boolean => typeof label === 'object' && (isList(label) || kindOf(label) === Kind.Dict)

export function itemsOf(choices: unknown): readonly unknown[] {
  if (kindOf(choices) === Kind.Dict) return entriesOf(choices as object)
  if (isList(choices)) return toList(choices) ?? []
  // A template passes a missing variable as empty text.
  if (choices === '' || choices === null) return []
  throw new TypeError(`A widget's choices must be a list, a Map or an object, not ${describe(choices)}.`)
}

function pairOf(item: unknown): readonly unknown[] {
  if (Array.isArray(item)) {
    if (item.length === 2) return item
    throw new TypeError(`A choice must be [value, label], not a list of ${item.length}.`)
  }
  if (typeof item === 'object' && item !== null && 'value' in item && 'label' in item) return [item.value, item.label]
  if (isPlainObject(item)) throw new TypeError("A choice that is an object needs 'value' and 'label'.")
  return [item, item]
}

export function groupsOf(choices: unknown, value: unknown, isMultiple: boolean, id: string | undefined): Group[] {
  const values = isList(value) ? (toList(value) ?? []) : isMultiple && (value ?? null) === null ? [] : [value]
  const chosen = new Set(values.map(textOf))
  const optionOf = (pair: readonly unknown[], prefix: string | undefined, index: number): Option => {
    const text = textOf(pair[0])
    const selected = chosen.has(text)
    if (selected && !isMultiple) chosen.clear()
    return { value: text, label: pair[1], selected, id: prefix && `${prefix}_${index}` }
  }
  const groups: Group[] = []
  let loose: Option[] | undefined
  itemsOf(choices).forEach((item, index) => {
    const pair = pairOf(item)
    if (isGroup(pair[1])) {
      const prefix = id && `${id}_${index}`
      groups.push({ label: pair[0], options: itemsOf(pair[1]).map((inner, at) => optionOf(pairOf(inner), prefix, at)) })
      loose = undefined
    } else {
      if (loose === undefined) groups.push({ label: null, options: (loose = []) })
      loose.push(optionOf(pair, id, index))
    }
  })
  return groups
}
