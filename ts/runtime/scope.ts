import { attributeNames, entriesOf, Kind, kindOf, spend } from '../values'
import { variable } from '../values/attribute'
import type { ComponentCall } from './component-call'

export const NO_DATA = Object.freeze({})

const ALL_BITS = 0x3fffffff
/** Searching so few costs no steps. Inlined readers keep them in locals, and every tier has to take the same steps. */
const FREE_ENTRIES = 64
/** Never written to. It lets a render that binds nothing allocate nothing. */
const NO_ENTRIES: unknown[] = []
const LAYER = Symbol('layer')
const LOAN = Symbol('loan')
/** What a name holds before anything is bound to it. */
export const UNSET = Symbol('unset')

/** The key of a lent local that has been hidden since. No lookup finds it, but its reader can still take it back. */
class Hidden {
  constructor(readonly name: string) {}
}

/** One of 30 bits, by which a reader can tell at a glance that a name is not bound. */
export function nameBit(name: string): number {
  return 1 << (((name.length * 7 + name.charCodeAt(0) * 3 + name.charCodeAt(name.length - 1)) | 0) % 30)
}

export function builtin(name: string): unknown {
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
  /** The use of a component that these variables belong to. */
  declare call: ComponentCall | undefined
  /** Names set while no layer was open. */
  declare private root: Map<string, unknown> | undefined
  declare private rootMask: number
  /** Pairs of a name and its value. A layer starts with a pair of `LAYER` or `LOAN`, and the mask before it. */
  declare private entries: unknown[]
  declare private top: number
  /** Where the last loan that was closed ended. */
  declare private loanEnd: number
  declare layers: number
  /** A name in an outer layer has been set, so readers must take back the locals that they lend. */
  declare wasRebound: boolean

  constructor(data: object) {
    // A Map's keys are not its properties.
    this.mask = this.rootMask = data instanceof Map ? ALL_BITS : 0
    this.data = data
    this.defaults = undefined
    this.call = undefined
    this.root = undefined
    this.entries = NO_ENTRIES
    this.top = 0
    this.loanEnd = 0
    this.layers = 0
    this.wasRebound = false
  }

  push(marker: symbol = LAYER): void {
    if (this.entries === NO_ENTRIES) this.entries = [LAYER, 0, LAYER, 0, LAYER, 0, LAYER, 0]
    this.entries[this.top++] = marker
    this.entries[this.top++] = this.mask
    this.layers++
  }

  private layerStart(): number {
    const { entries } = this
    let start = this.top - 2
    while (typeof entries[start] !== 'symbol') start -= 2
    return start
  }

  pop(): void {
    this.top = this.layerStart()
    this.mask = (this.entries[this.top + 1] as number) | this.rootMask
    this.layers--
  }

  /** Opens a layer that only shows a reader's locals to other code. What that code sets goes into the layer below. */
  openLoan(): void {
    this.push(LOAN)
  }

  lend(name: string, value: unknown): void {
    if (value !== UNSET) this.bind(name, value)
  }

  closeLoan(): void {
    this.loanEnd = this.top
    this.pop()
  }

  /** What the loan that has just been closed held under `name`, or else `local`. */
  lent(name: string, local: unknown): unknown {
    for (let at = this.top + 2; at < this.loanEnd; at += 2) {
      const key = this.entries[at]
      if ((key instanceof Hidden ? key.name : key) === name) return this.entries[at + 1]
    }
    return local
  }

  /** Whether one of the top `count` layers has `name`. Loans do not count. */
  hasWithin(name: string, count: number): boolean {
    const { entries } = this
    let isFound = false
    for (let at = this.top - 2, left = count; left > 0; at -= 2) {
      const key = entries[at]
      if (key === LAYER && isFound) return true
      if (key === LAYER) left--
      isFound = key === name || (isFound && key !== LOAN)
      if (this.top > FREE_ENTRIES) spend(1)
    }
    return false
  }

  topLayer(): Record<string, unknown> {
    const start = this.layerStart() + 2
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
    const start = this.layerStart()
    if (this.entries[start] === LOAN) return this.setUnderLoan(start, name, value)
    this.unset(name)
    this.bind(name, value)
  }

  private setUnderLoan(start: number, name: string, value: unknown): void {
    const [loan, { mask }] = [this.entries.slice(start + 2, this.top), this]
    if (this.top > FREE_ENTRIES) spend(2 * loan.length)
    this.pop()
    this.set(name, value)
    this.openLoan()
    for (const [at, entry] of loan.entries()) this.entries[this.top++] = at % 2 === 0 && entry === name ? new Hidden(name) : entry
    this.mask |= mask
  }

  /** Takes a name out of the open layer. */
  unset(name: string): void {
    const { entries } = this
    for (let at = this.top - 2; typeof entries[at] !== 'symbol'; at -= 2) {
      if (this.top > FREE_ENTRIES) spend(4)
      if (entries[at] !== name) continue
      entries.copyWithin(at, at + 2, this.top)
      this.top -= 2
      return
    }
  }

  private setInRoot(name: string, value: unknown): void {
    ;(this.root ??= new Map()).set(name, value)
    this.rootMask |= nameBit(name)
    this.mask |= this.rootMask
  }

  /** Sets a name in the nearest layer that has it. Gives whether one had. */
  rebind(name: string, value: unknown): boolean {
    const at = this.indexOf(name)
    if (at >= 0) this.entries[at + 1] = value
    else if (this.has(name)) this.setInRoot(name, value)
    else return false
    return (this.wasRebound = true)
  }

  private indexOf(name: string): number {
    const { entries } = this
    let at = this.top - 2
    while (at >= 0 && entries[at] !== name) at -= 2
    if (this.top > FREE_ENTRIES) spend(this.top - at)
    return at
  }

  /** The value in the nearest layer, or `UNSET`. */
  bound(name: string): unknown {
    const at = this.indexOf(name)
    if (at >= 0) return this.entries[at + 1]
    return this.root?.has(name) ? this.root.get(name) : UNSET
  }

  /** The value of a name that no layer has. */
  given(name: string): unknown {
    const given = variable(this.data, name)
    return given === undefined ? this.fallback(name) : given
  }

  /** The value as it is stored; `undefined` if there is none. */
  get(name: string): unknown {
    const bound = this.bound(name)
    return bound === UNSET ? this.given(name) : bound
  }

  /** The value of a name that neither a layer nor the data has. */
  fallback(name: string): unknown {
    const value = this.defaults === undefined ? undefined : variable(this.defaults, name)
    return value === undefined ? builtin(name) : value
  }

  has(name: string): boolean {
    return this.bound(name) !== UNSET || this.get(name) !== undefined
  }

  /** Every name but `True`, `False` and `None`, outermost first. */
  names(): string[] {
    const bound = this.entries.slice(0, this.top).filter((name, at) => at % 2 === 0 && typeof name === 'string') as string[]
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
