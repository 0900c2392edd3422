/** The Python values that JS lacks. Their state is private, since readers try `value.name` directly. */
import { SafeString } from '../text/safe'
import { hideMethods } from './builtins'
import { refusePending } from './pending'

/** A float with a whole value, such as the literal `1.0`. */
export class WholeFloat {
  readonly #value: number

  constructor(value: number) {
    this.#value = value
  }

  valueOf(): number {
    return this.#value
  }
}

export function float(value: number): number | WholeFloat {
  return Number.isSafeInteger(value) ? new WholeFloat(value) : value
}

export class Tuple extends Array<unknown> {
  static override get [Symbol.species](): ArrayConstructor {
    return Array
  }
}

/** The named tuple that `regroup` makes. */
export class Group extends Tuple {}

export function tuple(...items: unknown[]): Tuple {
  return tupleOf(items)
}

export function tupleOf(items: readonly unknown[]): Tuple {
  const made = new Tuple()
  for (let index = 0; index < items.length; index++) made[index] = items[index]
  return made
}

export function group(grouper: unknown, list: unknown): Tuple {
  return new Group(grouper, list)
}

export type ViewType = 'keys' | 'values' | 'items'

/** What a dict's `.keys`, `.values` and `.items` give: sized and iterable, but not subscriptable. */
export class DictView {
  readonly #parts: { dict: object; type: ViewType; items: readonly unknown[] }

  constructor(dict: object, type: ViewType, items: readonly unknown[]) {
    this.#parts = { dict, type, items }
  }

  static parts(view: DictView): { dict: object; type: ViewType; items: readonly unknown[] } {
    return view.#parts
  }

  [Symbol.iterator](): Iterator<unknown> {
    return this.#parts.items[Symbol.iterator]()
  }
}

export interface ZonedParts {
  /** Microseconds past the millisecond. */
  readonly micros: number
  readonly zone: string
  /** Seconds east of UTC. */
  readonly offset: number
  /** Keeps its zone when it is shown. */
  readonly pinned: boolean
}

/** An instant in a named zone: the result of the `tz` filters. */
export class ZonedDate extends Date {
  readonly #parts: ZonedParts

  constructor(epochMs: number, micros: number, zone: string, offset: number, pinned: boolean) {
    super(epochMs)
    this.#parts = { micros, zone, offset, pinned }
  }

  static parts(value: ZonedDate): ZonedParts {
    return value.#parts
  }
}

for (const wrapper of [SafeString, WholeFloat, Tuple, Group, DictView, ZonedDate]) hideMethods(wrapper)

/** A value as users' filters expect it: safe strings and whole floats become primitives. */
export function unwrap(value: unknown): unknown {
  if (typeof value !== 'object') return value
  return SafeString.textOf(value) ?? (value instanceof WholeFloat ? value.valueOf() : value)
}

/** A value as users' code expects it. */
export function plain(value: unknown): unknown {
  refusePending(value)
  return unwrap(value)
}
