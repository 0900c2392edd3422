import { bounds, checkDepth, spend, STEP } from '../limits/bounds'
import { collect } from './collect'
import { isMap } from './dicts'
import { isSequence, Kind, kindOf } from './kind'
import { itemsOf } from './lists'
import { started } from './pending'
import { printsItself } from './print'
import { readAgain } from './replay'
import { DictView, Group, Tuple } from './wrappers'

const originals = new WeakMap<object, object>()

/** The object that `settle` made `dict` from, which may have fields that the copy lacks; or else `dict`. */
export const originalOf = (dict: object): object => originals.get(dict) ?? dict

/** How a render waits. */
export interface Waiter {
  /** Does `work` for the render once `pending` has resolved, unless the render has been stopped. */
  after<T>(pending: unknown, work: (value: unknown) => T): Promise<T>
  /** Reads all of an async iterable, until `close` is called or the render is stopped. */
  collect(source: AsyncIterable<unknown>): { readonly items: Promise<readonly unknown[]>; close(): void }
}

/** Copies data at once, and fills in each promise as it resolves, so that none rejects unobserved. */
class Settlement {
  readonly #copies = new Map<unknown, unknown>()
  readonly #collections: { close(): void }[] = []
  #waiting: Promise<void>[] = []
  #hasEnded = false

  constructor(private readonly waiter: Waiter) {}

  async finish(): Promise<void> {
    while (this.#waiting.length > 0) {
      const waiting = this.#waiting
      this.#waiting = []
      await Promise.all(waiting)
    }
  }

  /** After a failure, the rest is no longer wanted. */
  end(): void {
    this.#hasEnded = true
    for (const collection of this.#collections) collection.close()
  }

  place(value: unknown, depth: number, put: (settled: unknown) => void): void {
    if (this.#hasEnded) return
    spend(2 * STEP)
    const kind = kindOf(value)
    if (kind !== Kind.Pending && kind !== Kind.AsyncIterable) return put(this.#copy(value, kind, depth))
    // Holds the key's place in the order.
    put(undefined)
    const source = kind === Kind.Pending ? value : this.#collect(value as AsyncIterable<unknown>)
    this.#waiting.push(started(this.waiter.after(source, (result) => this.place(result, depth, put))))
  }

  #collect(source: AsyncIterable<unknown>): Promise<readonly unknown[]> {
    const collection = this.waiter.collect(source)
    this.#collections.push(collection)
    return collection.items
  }

  #copy(value: unknown, kind: Kind, depth: number): unknown {
    if (!isSequence(kind) && kind !== Kind.Dict && kind !== Kind.View) return value
    if (ArrayBuffer.isView(value) || printsItself(value as object)) return value
    if (this.#copies.has(value)) return this.#copies.get(value)
    checkDepth(depth + 1)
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
    for (const key of Object.keys(dict)) {
      this.place(readAgain(dict, key, () => Reflect.get(dict, key)), depth, (settled) => (copy[key] = settled))
    }
    return copy
  }
}

/** For code that runs outside any render, and so is never stopped. */
const UNSTOPPABLE: Waiter = {
  after: (pending, work) => Promise.resolve(pending).then(work),
  collect: (source) => collect(source, bounds),
}

/** A copy of `value` in which the promises in lists and dicts are awaited, and async iterables are lists. */
export async function settle(value: unknown, waiter = UNSTOPPABLE): Promise<unknown> {
  const settlement = new Settlement(waiter)
  let result: unknown
  try {
    settlement.place(value, 0, (settled) => (result = settled))
    await settlement.finish()
  } finally {
    settlement.end()
  }
  return result
}
