/** `{% for %}`. */
import { TemplateError } from '../../errors'
import { checkListSize, spend } from '../../limits/bounds'
import { Feed } from '../../runtime/feed'
import type { Render } from '../../runtime/render'
import { PendingValueError } from '../../values/pending'
import { enumerableKeys } from './members'

const NO_ITEMS: readonly unknown[] = []

const isIterable = (value: unknown): value is Iterable<unknown> => typeof value === 'object' && value !== null && Symbol.iterator in value
const isAsyncIterable = (value: unknown): value is AsyncIterable<unknown> =>
  typeof value === 'object' && value !== null && !(Symbol.iterator in value) && Symbol.asyncIterator in value

export const feed = (render: Render, sequence: unknown): Feed | null => (isAsyncIterable(sequence) ? new Feed(render, sequence) : null)

/** The items of anything that has a `length`. */
export function byIndex(sequence: unknown): unknown[] {
  const length = Math.ceil(Number((sequence as ArrayLike<unknown>).length))
  if (!(length > 0)) return []
  checkListSize(length)
  spend(4 * length)
  return Array.from({ length }, (_, at) => (sequence as ArrayLike<unknown>)[at])
}

/** What a loop runs over, given anything but an array. */
export function items(sequence: unknown): readonly unknown[] {
  if (!sequence) return NO_ITEMS
  if (isAsyncIterable(sequence) || sequence instanceof Promise) throw new PendingValueError(sequence)
  if (!isIterable(sequence)) return byIndex(sequence)
  const list: unknown[] = []
  for (const item of sequence) checkListSize(list.push(item))
  return list
}

/** What a loop with several names runs over, unless it is to unpack `items`. */
export function keys(sequence: unknown): string[] | undefined {
  if (typeof sequence === 'string') checkListSize(sequence.length)
  const hasItems = !sequence || isIterable(sequence) || isAsyncIterable(sequence) || sequence instanceof Promise
  return hasItems ? undefined : enumerableKeys(sequence)
}

export function cannotUnpack(item: unknown): never {
  throw new TemplateError(`The loop has several names, but this item is ${String(item)}.`)
}

/** The end of an async iterable is read only if the template asks about it. */
function fedLoop(index: number, source: Feed): object {
  return {
    index: index + 1,
    index0: index,
    get revindex() {
      return source.revcounter()
    },
    get revindex0() {
      return source.revcounter0()
    },
    first: index === 0,
    get last() {
      return source.last()
    },
    get length() {
      return source.length()
    },
  }
}

export function loop(index: number, length: number, source: Feed | null = null): object {
  if (source !== null) return fedLoop(index, source)
  const revindex = length - index
  return { index: index + 1, index0: index, revindex, revindex0: revindex - 1, first: index === 0, last: revindex === 1, length }
}

const loops = new WeakSet<object>()

/** Nunjucks has one `loop` for all passes, which shows if a template keeps it. */
export function advanced(kept: unknown, next: object): object {
  if (loops.has(kept as object)) return Object.defineProperties(kept as object, Object.getOwnPropertyDescriptors(next))
  loops.add(next)
  return next
}
