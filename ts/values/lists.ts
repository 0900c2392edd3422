/** Iteration and length. */
import { checkDeadline, checkListSize } from '../limits/bounds'
import { keysOf, sizeOf } from './dicts'
import { Kind, settledKind, tagOf, textOf } from './kind'
import { PendingValueError, started } from './pending'
import { characters, countCodePoints } from './text'
import { DictView } from './wrappers'

/** What each generator has given so far. It runs only once, yet like a list it may be tested, counted and looped. */
const given = new WeakMap<object, unknown[]>()

/** The items of an async iterable that `settle` has used up. */
export const collected = new WeakMap<object, readonly unknown[]>()

/** The items of a value of kind `List` or `Tuple`: at least the first `wanted`, if it has so many. */
export function itemsOf(list: unknown, wanted = Infinity): readonly unknown[] {
  if (Array.isArray(list)) return list
  const iterator = (list as Iterable<unknown>)[Symbol.iterator]()
  const runsOnce = iterator === list
  const items = given.get(iterator) ?? []
  if (runsOnce) given.set(iterator, items)
  while (items.length < wanted) {
    checkListSize(items.length)
    checkDeadline()
    const step = iterator.next()
    if (step.done) return items
    items.push(started(step.value))
  }
  if (!runsOnce) iterator.return?.()
  return items
}

/** What `for` iterates, or `undefined` if `value` is not iterable. */
export function toList(value: unknown): readonly unknown[] | undefined {
  return Array.isArray(value) ? started(value) : iterate(value)
}

function iterate(value: unknown): readonly unknown[] | undefined {
  switch (settledKind(value)) {
    case Kind.View:
      return DictView.parts(value as DictView).items
    case Kind.List:
      return itemsOf(value)
    case Kind.Str:
      return characters(textOf(value))
    case Kind.Dict:
    case Kind.QueryDict:
      return keysOf(value as object)
    case Kind.AsyncIterable: {
      const items = collected.get(value as object)
      if (items === undefined) throw new PendingValueError(value)
      return items
    }
    default:
      return undefined
  }
}

/** Python's `len()`, or `undefined` if `value` has none. */
export function lengthOf(value: unknown): number | undefined {
  if (Array.isArray(value)) return value.length
  switch (settledKind(value)) {
    case Kind.Str:
      return countCodePoints(textOf(value))
    case Kind.Dict:
    case Kind.QueryDict:
      return sizeOf(value as object)
    case Kind.List:
      if (tagOf(value as object) === 'Set') return (value as Set<unknown>).size
      return ArrayBuffer.isView(value) ? (value as Uint8Array).length : itemsOf(value).length
    default:
      return iterate(value)?.length
  }
}
