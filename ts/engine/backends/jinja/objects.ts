/** The JS values of one render, as the addon sees them: scalars by value, and everything else by a handle. */
import { TemplateError } from '../../../errors'
import { SafeString } from '../../../text/safe'
import { field, itemAt } from '../../../values/attribute'
import { compare, equals, valueAt } from '../../../values/compare'
import { describe, isMapping, isPlainObject, isSequence, Kind, kindOf, textOf } from '../../../values/kind'
import { lengthOf, toList } from '../../../values/lists'
import { isClass, isMachinery } from '../../../values/members'
import { PendingValueError } from '../../../values/pending'
import { pythonMembers } from '../../../values/python-members'
import { LazyText } from '../request-variables'
import { Tag, type Wire } from './wire'

/** `Kind` in `foreign.rs`. */
const enum Shape {
  List,
  Dict,
  Object,
  Function,
  Lazy,
}

const BATCH = 256

/** A list or a dict that is sent whole. Its items are sent as any value is. */
export class Whole {
  readonly contents: readonly unknown[] | Readonly<Record<string, unknown>>

  constructor(contents: Whole['contents']) {
    this.contents = contents
  }
}

/** The lookup rule of Django templates, but Python's methods wait to be called. Those of dicts and lists are native. */
export function memberOf(owner: unknown, kind: Kind, name: string): unknown {
  // The common case, for which the rule would work out the kind again.
  if (kind === Kind.Dict && Object.hasOwn(owner as object, name) && !isMachinery(name) && isPlainObject(owner)) {
    return owner[name]
  }
  const found = field(owner, name)
  if (typeof found !== 'function') return found
  const python = pythonMembers(kind).get(name)
  if (found !== python?.get) return found
  const isNative = isSequence(kind) || kind === Kind.Dict || ['items', 'keys', 'values'].includes(name)
  const result = isNative ? undefined : python.get(owner, kind)
  return result === undefined || typeof result === 'function' ? undefined : () => result
}

function digitsOf(integer: bigint): string {
  if (BigInt.asIntN(128, integer) === integer) return String(integer)
  throw new TemplateError('A Jinja2 template cannot use an integer of more than 128 bits.')
}

function notAwaited(value: unknown): TemplateError {
  const { message } = new PendingValueError(value)
  return new TemplateError(`${message} In a Jinja2 template, they await only the data's own lists and dicts.`)
}

export class Objects {
  readonly values: unknown[] = []
  readonly #kinds: Kind[] = []
  /** For a function, its `this`; for a list or a dict, what is being looped over. */
  readonly #extras: unknown[] = []
  readonly #free: number[] = []

  write(wire: Wire, value: unknown, owner?: unknown): void {
    if (typeof value === 'string') return wire.text(Tag.Text, value)
    if (typeof value === 'boolean') return wire.tag(value ? Tag.True : Tag.False)
    if (Number.isSafeInteger(value)) return wire.number(Tag.Integer, value as number)
    if (value instanceof Whole) return this.#writeWhole(wire, value)
    const kind = kindOf(value)
    switch (kind) {
      case Kind.Missing:
        return wire.tag(Tag.Undefined)
      case Kind.None:
        return wire.tag(Tag.None)
      case Kind.Int:
        return wire.text(Tag.BigInteger, digitsOf(value as bigint))
      case Kind.Float:
        return wire.number(Tag.Float, Number(value))
      case Kind.Str:
        return wire.text(SafeString.textOf(value) === undefined ? Tag.Text : Tag.SafeText, textOf(value))
      case Kind.Pending:
      case Kind.AsyncIterable:
        throw notAwaited(value)
    }
    const handle = this.#free.pop() ?? this.values.length
    this.values[handle] = value
    this.#kinds[handle] = kind
    this.#extras[handle] = kind === Kind.Function ? owner : undefined
    wire.handle(handle, shapeOf(value, kind))
  }

  #writeWhole(wire: Wire, { contents }: Whole): void {
    const items = Array.isArray(contents) ? contents : Object.entries(contents).flat()
    if (items === contents) wire.word(Tag.List, items.length)
    else wire.word(Tag.Dict, items.length / 2)
    for (const item of items) this.write(wire, item ?? null)
  }

  release(handles: readonly number[]): void {
    for (const handle of handles) {
      this.values[handle] = this.#extras[handle] = undefined
      this.#free.push(handle)
    }
  }

  attribute(handle: number, name: string): unknown {
    return memberOf(this.values[handle], this.#kinds[handle], name)
  }

  item(handle: number, key: unknown): unknown {
    const owner = this.values[handle]
    const kind = this.#kinds[handle]
    if (isMapping(kind)) return valueAt(owner as object, key)
    if (typeof key === 'string') return memberOf(owner, kind, key)
    return Number.isInteger(key) && isSequence(kind) ? itemAt(owner, kind, key as number) : undefined
  }

  /** `beginsLoop` also fixes what `items` will give. */
  length(handle: number, beginsLoop: boolean): number | undefined {
    if (!beginsLoop) return lengthOf(this.values[handle])
    return (this.#extras[handle] = toList(this.values[handle]) ?? []).length
  }

  items(handle: number, start: number): Whole {
    return new Whole(Array.prototype.slice.call(this.#extras[handle], start, start + BATCH))
  }

  /** -1, 0 or 1; `undefined` if the two differ and have no order. */
  order(handle: number, other: number): number | undefined {
    const [a, b] = [this.values[handle], this.values[other]]
    return equals(a, b) ? 0 : Math.sign(compare(a, b) ?? NaN) || undefined
  }

  json(handle: number): unknown {
    const value = this.values[handle] as { toJSON?: unknown }
    if (typeof value.toJSON === 'function') return value.toJSON() ?? null
    throw new TemplateError(`tojson cannot write ${describe(value)} that has no toJSON method`)
  }

  call(handle: number, args: readonly unknown[]): unknown {
    const callee = this.values[handle] as (() => unknown) & { altersData?: unknown }
    if (callee instanceof LazyText) return callee.isHtml ? new SafeString(String(callee)) : String(callee)
    if (callee.altersData || isClass(callee)) {
      throw new TemplateError(`A template cannot call ${callee.altersData ? 'a function with altersData' : 'a class'}`)
    }
    return Reflect.apply(callee, this.#extras[handle], args)
  }
}

function shapeOf(value: unknown, kind: Kind): Shape {
  if (isMapping(kind)) return Shape.Dict
  if (isSequence(kind) || kind === Kind.View) return Shape.List
  return kind === Kind.Function ? Shape.Function : value instanceof LazyText ? Shape.Lazy : Shape.Object
}
