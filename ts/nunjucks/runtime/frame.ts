/** The variables of a reader, while another reader has them on loan. `jinja/nunjucks/frames.rs` has the rules. */
import { spend } from '../../limits/bounds'
import { nameBit } from '../../runtime/scope'

/** What a `set` at the top level of a template does to the frame that it was lent. */
export const enum Lending {
  /** Nothing: the template is rendered or included. */
  Isolated,
  /** It changes a variable that has a value there: the template is imported with context. */
  Open,
  /** The frame is the top level of its child, and so its own as well. */
  Shared,
}

interface Layout {
  /** Innermost first. One name may stand several times. */
  readonly names: readonly string[]
  readonly mask: number
}

export const layout = (names: readonly string[]): Layout => ({ names, mask: names.reduce((mask, name) => mask | nameBit(name), 0) })

/** A longer search is charged to the render. */
export const FREE_SEARCH = 32

export class Frame {
  declare readonly outer: Frame | undefined
  declare readonly names: readonly string[]
  declare readonly values: unknown[]
  /** Has the bit of each name here and further out. */
  declare readonly mask: number
  /** How the lender itself got `outer`. */
  declare readonly how: Lending
  /** The lender has to take its values back. */
  declare wasSet: boolean

  constructor(outer: Frame | undefined, { names, mask }: Layout, values: unknown[], how: Lending) {
    this.outer = outer
    this.names = names
    this.values = values
    this.mask = outer === undefined ? mask : mask | outer.mask
    this.how = how
    this.wasSet = false
    if (names.length > FREE_SEARCH) spend(names.length)
  }

  /** The place of the nearest value of `name` in this frame, or -1. */
  indexOf(name: string): number {
    const { names, values } = this
    if (names.length > FREE_SEARCH) spend(names.length)
    for (let at = 0; at < names.length; at++) if (names[at] === name && values[at] !== undefined) return at
    return -1
  }

  /** Replaces the nearest value of `name`, and says whether there was one. */
  assign(name: string, value: unknown): boolean {
    const at = this.indexOf(name)
    if (at === -1) return this.outer?.assign(name, value) ?? false
    this.values[at] = value
    return (this.wasSet = true)
  }

  /** Every variable that has a value. */
  flatten(): Record<string, unknown> {
    const own = this.names.map((name, at) => [name, this.values[at]]).filter(([, value]) => value !== undefined)
    return { ...this.outer?.flatten(), ...Object.fromEntries(own.reverse()) }
  }
}

/** Offers a top-level `set` to the frame on loan, and says whether it took it. */
export function setThrough(how: Lending, frame: Frame | undefined, name: string, value: unknown): boolean {
  if (frame === undefined || how === Lending.Isolated) return false
  if (how === Lending.Open) return frame.assign(name, value)
  const at = frame.names.indexOf(name)
  // Of several children that name it, the last one holds the value.
  if ((at === -1 || frame.values[at] === undefined) && setThrough(frame.how, frame.outer, name, value)) return true
  if (at !== -1) frame.values[at] = value
  return at !== -1
}
