/** `loop` as an object, and what a `for` goes through. */
import { TemplateError } from '../errors'
import type { Render } from '../runtime/render'
import { hideMethods } from '../values/builtins'
import { patiently } from './calls'
import { listOf } from './values/collections'
import { equal } from './values/comparison'
import { isUndefined, METHODS, type Methods, methodsFrom, Range, Writing } from './values/objects'

type LoopReader = (render: Render, items: unknown, depth: number) => unknown

/** Python finds the same undefined value equal to itself in any mode. */
const isRepeated = (seen: unknown, value: unknown): boolean => (seen === undefined || value === undefined ? isUndefined(seen) && isUndefined(value) : equal(seen, value))

export class Loop extends Writing {
  readonly #items: readonly unknown[]
  readonly #reader: LoopReader | undefined
  readonly #depth: number
  #index = 0
  #lastSeen: readonly unknown[] | undefined

  /** Only a recursive loop has a reader. */
  constructor(items: readonly unknown[], reader?: LoopReader, depth = 0) {
    super()
    this.#items = items
    this.#reader = reader
    this.#depth = depth
  }

  static readonly #methods = methodsFrom({
    cycle: [
      '*',
      (loop: Loop, values: unknown[]) => {
        if (values.length === 0) throw new TemplateError('loop.cycle() needs at least one value.')
        return values[loop.#index % values.length]
      },
    ],
    changed: [
      '*',
      (loop: Loop, values: unknown[]) => {
        const isSame = loop.#lastSeen?.length === values.length && loop.#lastSeen.every((seen, at) => isRepeated(seen, values[at]))
        loop.#lastSeen = values
        return !isSame
      },
    ],
  })

  get [METHODS](): Methods {
    return Loop.#methods
  }

  moveTo(index: number): this {
    this.#index = index
    return this
  }

  write(render: Render, values: unknown[]): unknown {
    if (this.#reader === undefined) throw new TemplateError("loop() can be called only in a loop that is marked 'recursive'.")
    if (values.length !== 1) throw new TemplateError(`loop() takes one list, not ${values.length} arguments.`)
    return this.#reader(render, values[0], this.#depth + 1)
  }

  get index0(): number {
    return this.#index
  }

  get index(): number {
    return this.#index + 1
  }

  get length(): number {
    return this.#items.length
  }

  get revindex(): number {
    return this.length - this.#index
  }

  get revindex0(): number {
    return this.revindex - 1
  }

  get first(): boolean {
    return this.#index === 0
  }

  get last(): boolean {
    return this.revindex === 1
  }

  get previtem(): unknown {
    return this.#items[this.#index - 1]
  }

  get nextitem(): unknown {
    return this.#items[this.#index + 1]
  }

  get depth0(): number {
    return this.#depth
  }

  get depth(): number {
    return this.#depth + 1
  }

  override toString(): string {
    return `<LoopContext ${this.index}/${this.length}>`
  }
}

hideMethods(Loop)

/** A longer range is not made into an array: a loop over it often ends early, with `break`. */
const LONGEST_LISTED_RANGE = 1 << 20

function lazyItems({ start, step, length }: Range): unknown {
  const itemAt = (index: number): unknown => (index >= 0 && index < length ? start + index * step : undefined)
  return new Proxy([], { get: (_, key) => (key === 'length' ? length : itemAt(Number(key))) })
}

export function items(render: Render, value: unknown): unknown {
  if (value instanceof Range && value.length > LONGEST_LISTED_RANGE) return lazyItems(value)
  return patiently(render, listOf, [value === null ? [] : value])
}
