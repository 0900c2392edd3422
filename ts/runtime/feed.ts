import { paced } from '../limits/pace'
import { closeIterator } from '../values/collect'
import { type MaybePromise, started } from '../values/pending'
import { checkListSize } from '../values'
import type { Render } from './render'
import type { Writer } from './writer'

export const END = Symbol('end')

/** Awaiting an item takes far longer than a plain pass of a loop. */
const STEPS_PER_ITEM = 7

/** An async iterable that a loop reads as it goes. It reads ahead only if the loop asks about its end. */
export class Feed {
  readonly #render: Render
  readonly #iterator: AsyncIterator<unknown>
  readonly #writer: Writer
  readonly #ahead: unknown[] = []
  /** How much of `#ahead` is filled. */
  #read = 0
  #nextAhead = 0
  /** How many items the loop has been given. */
  #given = 0
  #isDone = false

  constructor(render: Render, iterable: AsyncIterable<unknown>) {
    this.#render = render
    this.#writer = render.writer
    this.#iterator = iterable[Symbol.asyncIterator]()
    render.extras.feeds.add(this)
  }

  /** Closes the loops that write to `writer`, whose part of the render has failed. */
  static closeFor(render: Render, writer: Writer): void {
    for (const feed of render.extras.feeds) if (feed instanceof Feed && feed.#writer === writer) feed.close()
  }

  /** The iterators of the loops that `render` is in. Unlike their feeds, they do not keep it in memory. */
  static iteratorsOf(render: Render): AsyncIterator<unknown>[] {
    return Array.from(render.extras.feeds).flatMap((feed) => (feed instanceof Feed ? [feed.#iterator] : []))
  }

  get #waiting(): number {
    return this.#read - this.#nextAhead
  }

  #finish(): void {
    this.#isDone = true
    this.#render.extras.feeds.delete(this)
  }

  /** Gives whether the source has ended. */
  readonly #keep = (step: IteratorResult<unknown>): boolean => {
    if (step.done) this.#finish()
    else this.#ahead[this.#read++] = started(step.value)
    return this.#isDone
  }

  async #readAll(): Promise<void> {
    while (!this.#isDone) {
      checkListSize(this.#waiting, this.#render.limits)
      this.#keep(await paced(this.#iterator.next()))
    }
  }

  #atEnd(answer: () => number): MaybePromise<number> {
    return this.#isDone ? answer() : this.#readAll().then(answer)
  }

  readonly #take = (step: IteratorResult<unknown>): unknown => {
    if (!step.done) return step.value
    this.#finish()
    return END
  }

  /** The next item, or `END`. */
  next(steps: number): unknown {
    this.#render.charge(steps + STEPS_PER_ITEM)
    this.#given++
    if (this.#waiting === 0) return this.#isDone ? END : Promise.resolve(this.#iterator.next()).then(this.#take)
    const item = this.#ahead[this.#nextAhead++]
    if (this.#waiting === 0) this.#read = this.#nextAhead = 0
    return item
  }

  last(): MaybePromise<boolean> {
    if (this.#isDone || this.#waiting > 0) return this.#waiting === 0
    return Promise.resolve(this.#iterator.next()).then(this.#keep)
  }

  length(): MaybePromise<number> {
    return this.#atEnd(() => this.#given + this.#waiting)
  }

  revcounter(): MaybePromise<number> {
    return this.#atEnd(() => this.#waiting + 1)
  }

  revcounter0(): MaybePromise<number> {
    return this.#atEnd(() => this.#waiting)
  }

  close(): void {
    this.#finish()
    closeIterator(this.#iterator)
  }
}
