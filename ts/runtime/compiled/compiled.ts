import { attachPlace, TemplateLimitError, TemplateSyntaxError } from '../../errors'
import { limitError } from '../../limits/limits'
import type { Place } from '../../errors/place'
import type { Renderable } from '../renderable'
import type { Origin } from '../../loaders/origin'
import type { Config } from '../config'
import { type Mode, native, type Refusal } from '../../native'
import type { Render } from '../render'
import { noteGrowth } from '../thread'
import { didYouMean } from '../../text/suggest'
import { Chain } from './inheritance'
import type { LowLevelTag, ReadyTag, Registry } from './registry'
import type { Runnable, Reader, Readers } from './runnable'
import { Site } from './site'
import type { TemplateStore } from './store'
import { Tiers } from './tiers'

export function refusalError({ message, unknown, candidates, limit }: Refusal): Error {
  if (limit !== undefined) return new TemplateLimitError(limit, message)
  return new TemplateSyntaxError(message + (unknown === undefined ? '' : didYouMean(unknown, candidates)))
}

class Partial implements Runnable {
  readonly config: Config
  readonly origin: Origin
  face: Renderable | undefined = undefined

  constructor(
    readonly holder: Compiled,
    readonly name: string,
    readonly partial: number,
  ) {
    this.config = holder.config
    this.origin = holder.origin
  }

  reader(render: Render): Reader {
    return this.holder.readers(render).partials[this.partial]
  }
}

/** A parsed template. Its readers are generated when a render first needs them. */
export class Compiled implements Runnable {
  readonly id: number
  readonly config: Config
  readonly holder = this
  readonly partial = undefined
  /** It has a block or a parent. */
  readonly inherits: boolean
  readonly blocks: readonly string[]
  readonly partials: readonly Partial[]
  readonly customTags: readonly ReadyTag[]
  /** By their numbers; each is made when a reader first names it. */
  readonly sites = new Map<number, Site>()
  face: Renderable | undefined = undefined
  /** Counts the new templates that its tags have loaded. */
  sightings = 0
  /** By mode. */
  readonly #tiers: (Tiers | undefined)[] = [undefined, undefined, undefined]
  #entryTiers: (Tiers | undefined)[] | undefined
  readonly #stateKeys: object[] = []
  #chain: Chain | undefined

  constructor(
    readonly store: TemplateStore,
    readonly registry: Registry,
    readonly origin: Origin,
    readonly source: string,
  ) {
    const { limits } = (this.config = store.config)
    if (source.length > limits.templateSize) throw attachPlace(limitError(limits, 'templateSize'), this.place(0, 0))
    const parsed = registry.frontEnd?.parse(this) ?? native.parse(this, registry.id, source, origin.name, origin.templateName)
    if ('message' in parsed) throw attachPlace(refusalError(parsed), this.place(parsed.start, parsed.end))
    noteGrowth()
    this.id = parsed.id
    this.inherits = parsed.inherits
    this.blocks = parsed.blocks
    this.partials = parsed.partials.map((name, index) => new Partial(this, name, index))
    this.customTags = parsed.customUses.map(({ tag, clauses }, use) => (registry.functions[tag] as LowLevelTag)(this, use, clauses))
  }

  place(start: number, end: number): Place {
    const { name, templateName = name } = this.origin
    return { name, templateName, source: this.source, start, end }
  }

  #tiersFor(mode: Mode): Tiers {
    return (this.#tiers[mode] ??= new Tiers(this, mode))
  }

  readers(render: Render): Readers {
    return this.#tiersFor(render.mode).readers(render)
  }

  /** The reader that starts a frame. */
  reader(render: Render): Reader {
    if (!this.inherits) return this.readers(render).main
    const { mode } = render
    return ((this.#entryTiers ??= [])[mode] ??= new Tiers(this, mode, this.#tiersFor(mode))).readers(render).main
  }

  /** The inheritance chain that starts here. */
  get chain(): Chain {
    return (this.#chain ??= new Chain(this, [this.origin]))
  }

  site(index: number): Site {
    if (!this.sites.has(index)) this.sites.set(index, new Site(this))
    return this.sites.get(index) as Site
  }

  stateKey(index: number): object {
    return (this.#stateKeys[index] ??= {})
  }
}
