/** Most selects are a flat list with one choice selected. The package's own template then reads the list as it is given. */
import { LiveContext } from '../tag-context'
import type { TagContext } from '../types'
import { isPending } from '../../values'
import { textOf } from './choices'

const OPTION_TEMPLATE = 'nuages/widgets/select_option.html'

export interface FlatChoices {
  /** Each is `{ value, label }`. */
  objects: readonly unknown[]
  /** Each is `[value, label]`. */
  pairs: readonly unknown[]
  /** The index of the selected one, or -1. */
  selected: number
}

const isValue = (value: unknown): boolean => typeof value === 'string' || (typeof value === 'number' && (value | 0) === value)

/** `undefined` unless every item has the same form, a string or an integer for its value, and a string for its label. */
export function flatChoices(items: readonly unknown[], chosen: unknown): FlatChoices | undefined {
  const text = textOf(chosen)
  const number = `${Number(text) | 0}` === text ? Number(text) | 0 : 0.5
  const arePairs = Array.isArray(items[0])
  let selected = -1
  for (let index = items.length - 1; index >= 0; index--) {
    const item = items[index] as { value?: unknown; label?: unknown } & unknown[]
    if (typeof item !== 'object' || item === null || Array.isArray(item) !== arePairs) return undefined
    const value = arePairs ? item[0] : item.value
    if (!isValue(value) || typeof (arePairs ? item.length === 2 && item[1] : item.label) !== 'string') return undefined
    if (typeof value === 'number' ? value === number : value === text) selected = index
  }
  return arePairs ? { objects: [], pairs: items, selected } : { objects: items, pairs: [], selected }
}

/** Whether an option's template is the one in `folder`. One of the user's has to be given each option. */
export function hasOwnOptionTemplate(context: TagContext, folder: string): boolean {
  const found = LiveContext.holderOf(context).store.get(OPTION_TEMPLATE)
  if (!isPending(found)) return found.origin.name.startsWith(folder)
  // The include that follows reports a failure.
  found.then(undefined, () => {})
  return false
}
