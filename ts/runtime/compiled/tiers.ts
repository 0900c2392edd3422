import type { Language } from '../../i18n/languages'
import { revision } from '../../loaders/revision'
import { type Mode, Tier } from '../../native'
import type { Render } from '../render'
import type { Compiled } from './compiled'
import { link, type Linked } from './link'
import { barePlan, type Plan, planFor, samePlan, sightingsIn } from './plan'
import type { Readers } from './runnable'
import { sightings } from './site'
import { Traffic } from './traffic'

/** A template that is used this often within its first render is inlined without waiting for a second. */
const HOT_USES = 64
/** Further languages share code that translates as it renders. */
const MOST_TRANSLATIONS = 12
/** Visitors choose language codes. */
const MOST_LANGUAGES = 128

/** The readers that are made from one plan. Each kind is linked when it is first wanted. */
class Inlined {
  #lean: Linked | undefined
  #full: Linked | undefined

  constructor(
    readonly plan: Plan,
    private readonly mode: Mode,
  ) {}

  /** A long page warms its own code, however rarely it is rendered. */
  linked(isRare: boolean): Linked {
    if (isRare && !this.#lean?.unit.isLong) return (this.#lean ??= link(this.plan, this.mode, Tier.Lean))
    return (this.#full ??= link(this.plan, this.mode, Tier.Inlined))
  }
}

/** The inlined readers of one language, and when to look for better ones. */
interface Choice {
  inlined: Inlined
  sightings: number
  uses: number
  links: number
}

/**
 * A template's readers, for one mode. One compiler makes every tier.
 * The first render gets short code, which V8 compiles quickly, and shows which templates the tags load.
 * Later ones get code with those templates and the language's messages inlined. Unless the template is rendered rarely,
 * so are its lookups and its output.
 */
export class Tiers {
  readonly #template: Compiled
  readonly #mode: Mode
  /** For the tiers of an entry, which has only a main reader: those of the whole template. */
  readonly #whole: Tiers | undefined
  readonly #traffic = new Traffic()
  #compact: Readers | undefined
  #choices: Map<Language | undefined, Choice> | undefined
  /** From before the loaders last changed. They are used again if their plans still hold. */
  #earlier: readonly Inlined[] = []
  /** The last choice. It may be used with no further checks while the next three fields are up to date. */
  #current: Inlined | undefined
  #language: Language | undefined
  #revision = -1
  #sightings = -1
  /** The render that is watching the includes, since the loaders last changed. */
  #firstSerial = -1
  #firstUses = 0

  constructor(template: Compiled, mode: Mode, whole?: Tiers) {
    this.#template = template
    this.#mode = mode
    this.#whole = whole
  }

  readers(render: Render): Readers {
    const isCurrent =
      this.#revision === revision.current &&
      this.#sightings === sightings.count &&
      this.#language === render.settings.language
    const isRare = this.#traffic.isRareAt(render.serial)
    const inlined = (isCurrent ? this.#current : this.#choose(render))?.linked(isRare)
    // Inlined code reads properties directly, does not check the depth, and holds the answers of its own engine.
    const fits =
      inlined !== undefined &&
      !render.prototypeIsPolluted &&
      render.depth + inlined.depth <= render.limits.depth &&
      render.config === this.#template.config
    return fits ? inlined.readers : this.#compactReaders()
  }

  #compactReaders(): Readers {
    if (this.#whole !== undefined) return this.#whole.#compactReaders()
    return (this.#compact ??= link(barePlan(this.#template), this.#mode, Tier.Compact).readers)
  }

  #choose(render: Render): Inlined | undefined {
    this.#sightings = -1
    if (this.#revision !== revision.current) {
      this.#revision = revision.current
      if (this.#choices !== undefined) this.#earlier = this.#inUse()
      this.#choices = undefined
      this.#firstSerial = render.serial
      this.#firstUses = 0
    }
    const isCold = render.serial === this.#firstSerial && ++this.#firstUses < HOT_USES
    if (render.prototypeIsPolluted || (this.#choices === undefined && isCold)) return undefined
    const choices = (this.#choices ??= new Map<Language | undefined, Choice>())
    const { language } = render.settings
    const key = choices.has(language) || choices.size < MOST_LANGUAGES ? language : undefined
    let choice = choices.get(key)
    if (choice === undefined || choice.sightings !== sightingsIn(choice.inlined.plan)) {
      // Each new link loses what V8 had optimised, so they come ever more rarely.
      if (choice !== undefined && ++choice.uses < 2 ** choice.links) return choice.inlined
      const inlined = this.#inlinedFor(key)
      const links = Math.min((choice?.links ?? 0) + 1, 12)
      choices.set(key, (choice = { inlined, sightings: sightingsIn(inlined.plan), uses: 0, links }))
    }
    this.#language = language
    this.#sightings = sightings.count
    return (this.#current = choice.inlined)
  }

  #inUse(): Inlined[] {
    return [...new Set(Array.from(this.#choices?.values() ?? [], ({ inlined }) => inlined))]
  }

  #inlinedFor(language: Language | undefined): Inlined {
    const inUse = this.#inUse()
    const plan = planFor(this.#template, this.#whole !== undefined, language)
    const known = [...inUse, ...this.#earlier].find((inlined) => samePlan(plan, inlined.plan))
    if (known !== undefined) return known
    if (language !== undefined && inUse.length > MOST_TRANSLATIONS) return this.#inlinedFor(undefined)
    this.#earlier = []
    return new Inlined(plan, this.#mode)
  }
}
