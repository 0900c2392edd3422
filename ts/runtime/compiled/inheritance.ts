import { TemplateError } from '../../errors'
import { revision } from '../../loaders/revision'
import type { Origin } from '../../loaders/origin'
import { andThen, type MaybePromise } from '../../values/pending'
import { describe, Kind, STEP, textOf } from '../../values'
import { spendOnLoading } from '../../limits/loading'
import { settledKind } from '../../values/kind'
import type { Compiled } from './compiled'
import { LONGEST_KEY } from '../../loaders/bounded-cache'
import { runnableOf } from './runnable'
import { noteSighting } from './site'

const MOST_PARENTS_KEPT = 32
const MOST_PARENTS_INLINED = 2

export interface Definition {
  readonly template: Compiled
  readonly index: number
}

/** A template and the children that led to it. Its blocks are resolved once, and kept for later renders. */
export class Chain {
  /** The definitions of each block, from the last child's up. */
  readonly blocks: ReadonlyMap<string, readonly Definition[]>
  #parents = new Map<string, Chain>()
  #revision = revision.current

  /** `history` holds the origins that a parent is not looked for at, so a template can extend one of its own name. */
  constructor(
    readonly template: Compiled,
    private readonly history: readonly Origin[],
    child?: Chain,
  ) {
    const blocks = new Map(child?.blocks)
    template.blocks.forEach((name, index) => blocks.set(name, [...(blocks.get(name) ?? []), { template, index }]))
    this.blocks = blocks
    spendOnLoading((blocks.size + template.blocks.length * history.length) * 4 * STEP)
  }

  /** The first few parents that were loaded by name, while the loaders have not changed. */
  get seen(): [name: string, chain: Chain][] {
    const parents = this.#revision === revision.current ? [...this.#parents] : []
    return parents.slice(0, MOST_PARENTS_INLINED).filter(([name]) => name.isWellFormed())
  }

  /** `parent` is a name or a template. */
  extend(parent: unknown): MaybePromise<Chain> {
    if (settledKind(parent) === Kind.Str) return this.#named(textOf(parent))
    const loaded = runnableOf.get(parent as object)
    if (loaded === undefined || loaded.partial !== undefined) {
      throw new TemplateError(`{% extends %} needs a name or a whole template, not ${describe(parent)}.`)
    }
    return new Chain(loaded.holder, this.history, this)
  }

  #named(name: string): MaybePromise<Chain> {
    if (this.#revision !== revision.current || this.#parents.size > MOST_PARENTS_KEPT) {
      this.#revision = revision.current
      this.#parents = new Map()
    }
    return this.#parents.get(name) ?? this.#load(name, this.#parents)
  }

  #load(name: string, parents: Map<string, Chain>): MaybePromise<Chain> {
    const { store } = this.template
    return andThen(store.load(name, this.history), (template) => {
      const chain = new Chain(template, [...this.history, template.origin], this)
      if (store.finder.stable && name.length <= LONGEST_KEY) parents.set(name, chain)
      if (parents.has(name) && parents.size <= MOST_PARENTS_INLINED) noteSighting(this.template)
      return chain
    })
  }
}
