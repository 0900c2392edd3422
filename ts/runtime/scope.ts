import { attributeNames, entriesOf, Kind, kindOf, spend } from '../values'
import { variable } from '../values/attribute'

const ALL_BITS = 0x3fffffff
/** Never written to. It lets a render that binds nothing allocate nothing. */
const NO_ENTRIES: unknown[] = []
const LAYER = Symbol('layer')
const UNBOUND = Symbol('unbound')

/** One of 30 bits, by which a reader can tell at a glance that a name is not bound. */
export function nameBit(name: string): number {
  return 1 << (((name.length * 7 + name.charCodeAt(0) * 3 + name.charCodeAt(name.length - 1)) | 0) % 30)
}

function builtin(name: string): unknown {
  if (name === 'True') return true
  if (name === 'False') return false
  return name === 'None' ? null : undefined
}

/** Django's stack of contexts, over data that is never written to. */
export class Scope {
  /** Has the bit of each name that may hide the data's. */
  declare mask: number
  declare readonly data: object
  /** What the context processors gave. The data hides it. */
  declare defaults: object | undefined
  /** Names set while no layer was open. */
  declare private root: Map<string, unknown> | undefined
  declare private rootMask: number
  /** Pairs of a name and its value. A layer starts with a pair of `LAYER` and the mask before it. */
  declare private entries: unknown[]
  declare private top: number
  declare layers: number
  /** A name in an outer layer has been set, so readers must take back the locals that they lend. */
  declare wasRebound: boolean

  constructor(data: object) {
    // A Map's keys are not its properties.
    this.mask = this.rootMask = data instanceof Map ? ALL_BITS : 0
    this.data = data
    this.defaults = undefined
    this.root = undefined
    this.entries = NO_ENTRIES
    this.top = 0
    this.layers = 0
    this.wasRebound = false
  }

  push(): void {
    if (this.entries === NO_ENTRIES) this.entries = [LAYER, 0, LAYER, 0, LAYER, 0, LAYER, 0]
    this.entries[this.top++] = LAYER
    this.entries[this.top++] = this.mask
    this.layers++
  }

  pop(): void {
    const { entries } = this
    let top = this.top - 2
    while (entries[top] !== LAYER) top -= 2
    this.mask = (entries[top + 1] as number) | this.rootMask
    this.top = top
    this.layers--
  }

  topLayer(): Record<string, unknown> {
    const start = this.entries.lastIndexOf(LAYER, this.top - 1) + 2
    const names = this.entries.slice(start, this.top).filter((_, at) => at % 2 === 0) as string[]
    return Object.fromEntries(names.map((name, index) => [name, this.entries[start + 2 * index + 1]]))
  }

  popTo(layers: number): void {
    while (this.layers > layers) this.pop()
  }

  /** Adds a name that the open layer does not have yet. */
  bind(name: string, value: unknown): void {
    this.entries[this.top++] = name
    this.entries[this.top++] = value
    this.mask |= nameBit(name)
  }

  /** Sets a name in the open layer. */
  set(name: string, value: unknown): void {
    if (this.layers === 0) return this.setInRoot(name, value)
    const { entries } = this
    for (let at = this.top - 2; entries[at] !== LAYER; at -= 2) {
      if (entries[at] === name) return void (entries[at + 1] = value)
      spend(4)
    }
    this.bind(name, value)
  }

  private setInRoot(name: string, value: unknown): void {
    ;(this.root ??= new Map()).set(name, value)
    this.rootMask |= nameBit(name)
    this.mask |= this.rootMask
  }

  /** Django's `set_upward`: sets a name in the nearest layer that has it, or else in the open one. */
  rebind(name: string, value: unknown): void {
    const at = this.indexOf(name)
    if (at >= 0) {
      this.entries[at + 1] = value
      this.wasRebound = true
    } else if (this.has(name)) this.setInRoot(name, value)
    else this.set(name, value)
  }

  private indexOf(name: string): number {
    const { entries } = this
    let at = this.top - 2
    while (at >= 0 && entries[at] !== name) at -= 2
    if (this.top > 64) spend(this.top - at)
    return at
  }

  private bound(name: string): unknown {
    const at = this.indexOf(name)
    if (at >= 0) return this.entries[at + 1]
    return this.root?.has(name) ? this.root.get(name) : UNBOUND
  }

  /** The value as it is stored; `undefined` if there is none. */
  get(name: string): unknown {
    const bound = this.bound(name)
    if (bound !== UNBOUND) return bound
    const given = variable(this.data, name)
    return given === undefined ? this.fallback(name) : given
  }

  /** The value of a name that neither a layer nor the data has. */
  fallback(name: string): unknown {
    const value = this.defaults === undefined ? undefined : variable(this.defaults, name)
    return value === undefined ? builtin(name) : value
  }

  has(name: string): boolean {
    return this.bound(name) !== UNBOUND || this.get(name) !== undefined
  }

  /** Every name but `True`, `False` and `None`, outermost first. */
  names(): string[] {
    const bound = this.entries.slice(0, this.top).filter((name, at) => at % 2 === 0 && name !== LAYER) as string[]
    return [...new Set([...namesOf(this.defaults ?? {}), ...namesOf(this.data), ...(this.root?.keys() ?? []), ...bound])]
  }

  flatten(): Record<string, unknown> {
    return Object.fromEntries(this.names().map((name) => [name, this.get(name)]))
  }

  copy(): Scope {
    const copy = Object.assign(new Scope(this.data), this)
    copy.entries = this.entries.slice(0, this.top)
    copy.root = this.root && new Map(this.root)
    return copy
  }
}

function namesOf(data: object): string[] {
  if (kindOf(data) !== Kind.Dict) return attributeNames(data)
  return entriesOf(data).flatMap(([key]) => (typeof key === 'string' ? [key] : []))
}
