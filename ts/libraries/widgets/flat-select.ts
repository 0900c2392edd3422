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

/** `undefined` unless every item has the same form, a string or an integer for its value, and a string for its label. */
export function flatChoices(items: readonly unknown[], chosen: unknown): FlatChoices | undefined {
  const text = textOf(chosen)
  const number = `${Number(text) | 0}` === text ? Number(text) | 0 : 0.5
  const arePairs = Array.isArray(items[0])
  let selected = -1
  for (let index = items.length - 1; index >= 0; index--) {
    const item = items[index] as ({ value?: unknown; label?: unknown } & unknown[]) | null | undefined
    if (item === null || item === undefined) return undefined
    // Once V8 has checked the item's shape for these reads, it needs no work for the tests of its type.
    const value = arePairs ? item[0] : item.value
    const label = arePairs ? item.length === 2 && item[1] : item.label
    if (typeof item !== 'object' || Array.isArray(item) !== arePairs || typeof label !== 'string') return undefined
    if (typeof value === 'number') {
      if ((value | 0) !== value) return undefined
      if (value === number) selected = index
    } else if (typeof value !== 'string') return undefined
    else if (value === text) selected = index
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
