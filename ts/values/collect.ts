/** Reading all of an async iterable into a list. */
import { TemplateError } from '../errors'
import { type bounds, checkListSize } from '../limits/bounds'
import { paced } from '../limits/pace'
import { collected } from './lists'
import { started } from './pending'

/** Lets a source clean up, when it is left early. Its failure to do so has no one left to hear of it. */
export function closeIterator(iterator: AsyncIterator<unknown>): void {
  started((async () => iterator.return?.())())
}

/** One pass over a source, which goes on while any render wants it. */
class Collection {
  readonly items: Promise<readonly unknown[]>
  /** Until the source ends, fails or is closed. */
  #iterator: AsyncIterator<unknown> | undefined
  #users = 0

  constructor(source: AsyncIterable<unknown>, limits: typeof bounds, keepsItems: boolean) {
    this.#iterator = source[Symbol.asyncIterator]()
    this.items = started(this.#read(this.#iterator, limits).then((items) => (keepsItems && collected.set(source, items), items)))
  }

  async #read(iterator: AsyncIterator<unknown>, limits: typeof bounds): Promise<readonly unknown[]> {
    const items: unknown[] = []
    for (;;) {
      const step = await paced(iterator.next())
      if (this.#iterator === undefined) throw new TemplateError('This async iterable was closed when an earlier render stopped.')
      if (step.done) break
      checkListSize(items.push(started(step.value)), limits)
    }
    this.#iterator = undefined
    return items
  }

  /** Gives the function that ends this use. */
  use(): () => void {
    let isInUse = true
    this.#users++
    return () => {
      if (!isInUse) return
      isInUse = false
      if (--this.#users > 0 || this.#iterator === undefined) return
      closeIterator(this.#iterator)
      this.#iterator = undefined
    }
  }
}

const collections = new WeakMap<object, Collection>()

/** The items are kept if the source can be read only once. Call `close` when they have come, or are no longer wanted. */
export function collect(source: AsyncIterable<unknown>, limits: typeof bounds) {
  const runsOnce = 'next' in source || 'pipe' in source || 'getReader' in source
  const collection = collections.get(source) ?? new Collection(source, { ...limits }, runsOnce)
  if (runsOnce) collections.set(source, collection)
  return { items: collection.items, close: collection.use() }
}
