/** The choices of a widget, as its template reads them. */
import { describe, entriesOf, isPlainObject, Kind, kindOf, str, toList } from '../../values'
import { LazyOption, type Option } from './option'

/**
 * A list, a Map or an object of labels by value. An item of a list is `[value, label]`, `{ value, label }`, or a value
 * that is its own label. Where the label is itself choices, the item is a group, named by its value.
 */
export type Choices = Iterable<unknown> | Readonly<Record<string, unknown>>

/** Options that follow each other outside any group are one group with no label. */
export interface Group {
  label: unknown
  options: Option[]
}

export const textOf = (value: unknown): string => (typeof value === 'string' ? value : str(value ?? ''))

const isList = (value: unknown): boolean => [Kind.List, Kind.Tuple, Kind.View].includes(kindOf(value))
const isGroup = (label: unknown): boolean => typeof label === 'object' && (isList(label) || kindOf(label) === Kind.Dict)

function itemsOf(choices: unknown): readonly unknown[] {
  if (kindOf(choices) === Kind.Dict) return entriesOf(choices as object)
  if (isList(choices)) return toList(choices) ?? []
  // A template passes a missing variable as empty text.
  if (choices === '' || choices === null) return []
  throw new TypeError(`A widget's choices must be a list, a Map or an object, not ${describe(choices)}.`)
}

function refuseChoice(item: unknown): never {
  if (Array.isArray(item)) throw new TypeError(`A choice must be [value, label], not a list of ${item.length}.`)
  throw new TypeError("A choice that is an object needs 'value' and 'label'.")
}

const isSmallInteger = (value: unknown): value is number => typeof value === 'number' && (value | 0) === value

/** The values that are still to be marked as selected. They are compared as text. */
class Selection {
  readonly #texts: Set<string>
  readonly #isMultiple: boolean
  /** No integer outside these bounds has one of the texts. */
  #least = Infinity
  #most = -Infinity

  constructor(value: unknown, isMultiple: boolean) {
    const values = isList(value) ? (toList(value) ?? []) : isMultiple && (value ?? null) === null ? [] : [value]
    this.#texts = new Set(values.map(textOf))
    this.#isMultiple = isMultiple
    for (const number of Array.from(this.#texts, Number).filter(isSmallInteger)) {
      this.#least = Math.min(this.#least, number)
      this.#most = Math.max(this.#most, number)
    }
  }

  takesNumber(number: number): boolean {
    return number >= this.#least && number <= this.#most && this.takes(`${number}`)
  }

  takes(text: string): boolean {
    if (this.#texts.size === 0 || !this.#texts.has(text)) return false
    if (!this.#isMultiple) this.#texts.clear()
    return true
  }
}

/** Gives the options after the last group. Groups, and the options before each, go into `groups`. */
function optionsOf(items: readonly unknown[], selection: Selection, prefix: string | undefined, groups?: Group[]): Option[] {
  let options: Option[] = []
  for (let index = 0; index < items.length; index++) {
    const item = items[index]
    let value = item
    let label = item
    if (Array.isArray(item)) {
      if (item.length !== 2) refuseChoice(item)
      value = item[0]
      label = item[1]
    } else if (typeof item === 'object' && item !== null) {
      value = (item as Option).value
      label = (item as Option).label
      if ((value === undefined && !('value' in item)) || (label === undefined && !('label' in item))) {
        value = label = isPlainObject(item) ? refuseChoice(item) : item
      }
    }
    if (groups !== undefined && isGroup(label)) {
      if (options.length > 0) groups.push({ label: null, options })
      options = []
      groups.push({ label: value, options: optionsOf(itemsOf(label), selection, prefix && `${prefix}_${index}`) })
    } else if (isSmallInteger(value) && value !== 0) {
      options.push(new LazyOption(value, '', label, selection.takesNumber(value), prefix, index))
    } else {
      const text = textOf(value)
      options.push(new LazyOption(0, text, label, selection.takes(text), prefix, index))
    }
  }
  return options
}

export function groupsOf(choices: unknown, value: unknown, isMultiple: boolean, id: string | undefined): Group[] {
  const groups: Group[] = []
  const options = optionsOf(itemsOf(choices), new Selection(value, isMultiple), id, groups)
  return options.length > 0 ? [...groups, { label: null, options }] : groups
}

/** The same groups as plain data, which can be changed, copied or sent. */
export function plainGroups(groups: readonly Group[]): Group[] {
  return groups.map((group) => ({ ...group, options: group.options.map(({ value, label, selected, id }) => ({ value, label, selected, id })) }))
}
