import { bounds, checkDepth, checkListSize, spend, STEP } from '../limits/bounds'
import { isMap } from './dicts'
import { isSequence, Kind, kindOf } from './kind'
import { collected, itemsOf } from './lists'
import { printsItself } from './print'
import { DictView, Group, Tuple } from './wrappers'

const collecting = new WeakMap<object, Promise<readonly unknown[]>>()

const originals = new WeakMap<object, object>()

/** The object that `settle` made `dict` from, which may have fields that the copy lacks; or else `dict`. */
export const originalOf = (dict: object): object => originals.get(dict) ?? dict

/** The items of an async iterable. They are kept, since most can be read only once. */
function collect(source: AsyncIterable<unknown>, limits: typeof bounds): Promise<readonly unknown[]> {
  const drain = async (): Promise<readonly unknown[]> => {
    const items: unknown[] = []
    for await (const item of source) checkListSize(items.push(item), limits)
    if (runsOnce) collected.set(source, items)
    return items
  }
  const runsOnce = 'next' in source || 'pipe' in source || 'getReader' in source
  const items = collecting.get(source) ?? drain()
  if (runsOnce) collecting.set(source, items)
  return items
}

/** Copies data at once, and fills in each promise as it resolves, so that none rejects unobserved. */
class Settlement {
  // Another render may run, with its own limits, while this one waits.
  readonly #limits = { ...bounds }
  readonly #copies = new Map<unknown, unknown>()
  #waiting: Promise<void>[] = []

  async finish(): Promise<void> {
    while (this.#waiting.length > 0) {
      const waiting = this.#waiting
      this.#waiting = []
      await Promise.all(waiting)
    }
  }

  place(value: unknown, depth: number, put: (settled: unknown) => void): void {
    spend(2 * STEP)
    const kind = kindOf(value)
    if (kind !== Kind.Pending && kind !== Kind.AsyncIterable) return put(this.#copy(value, kind, depth))
    // Holds the key's place in the order.
    put(undefined)
    const source = kind === Kind.Pending ? value : collect(value as AsyncIterable<unknown>, this.#limits)
    const placed = Promise.resolve(source).then((result) => this.place(result, depth, put))
    placed.catch(() => {})
    this.#waiting.push(placed)
  }

  #copy(value: unknown, kind: Kind, depth: number): unknown {
    if (!isSequence(kind) && kind !== Kind.Dict && kind !== Kind.View) return value
    if (ArrayBuffer.isView(value) || printsItself(value as object)) return value
    if (this.#copies.has(value)) return this.#copies.get(value)
    checkDepth(depth + 1, this.#limits)
    if (kind === Kind.Dict) return this.#copyDict(value as object, depth + 1)
    const items: unknown[] = value instanceof Group ? new Group() : kind === Kind.Tuple ? new Tuple() : []
    const view = value instanceof DictView ? DictView.parts(value) : undefined
    const copy = view ? new DictView(view.dict, view.type, items) : items
    this.#copies.set(value, copy)
    for (const [at, item] of itemsOf(value).entries()) this.place(item, depth + 1, (settled) => (items[at] = settled))
    return copy
  }

  #copyDict(dict: object, depth: number): object {
    if (isMap(dict)) {
      const map = new Map<unknown, unknown>()
      this.#copies.set(dict, map)
      for (const [key, item] of dict) this.place(item, depth, (settled) => map.set(key, settled))
      return map
    }
    // With no prototype, `__proto__` is a key like any other.
    const copy: Record<string, unknown> = Object.create(null)
    this.#copies.set(dict, copy)
    originals.set(copy, dict)
    for (const [key, item] of Object.entries(dict)) this.place(item, depth, (settled) => (copy[key] = settled))
    return copy
  }
}

/** A copy of `value` in which the promises in lists and dicts are awaited, and async iterables are lists. */
export async function settle(value: unknown): Promise<unknown> {
  const settlement = new Settlement()
  let result: unknown
  settlement.place(value, 0, (settled) => (result = settled))
  await settlement.finish()
  return result
}
