import { revision } from '../../loaders/revision'
import type { Mode, Sighting } from '../../native/language'
import type { Render } from '../render'
import type { Compiled } from './compiled'
import { link, type Plan } from './link'
import type { Readers } from './runnable'
import { sightings } from './site'

/** A template that is used this often within its first render is inlined without waiting for a second. */
const HOT_USES = 64
const MOST_TEMPLATES = 1024

/** Follows what a template's includes have loaded so far. */
export function planFor(root: Compiled): Plan {
  const templates = [root]
  const indexes = new Map([[root, 0]])
  const found: Sighting[] = []
  for (let holder = 0; holder < templates.length; holder++) {
    for (const [site, { seen }] of templates[holder].sites) {
      for (const [name, { holder: target, partial }] of seen) {
        if (!indexes.has(target) && templates.length < MOST_TEMPLATES) indexes.set(target, templates.push(target) - 1)
        const template = indexes.get(target)
        if (template !== undefined && target.registry === root.registry) found.push({ holder, site, name, template, partial })
      }
    }
  }
  return { templates, sightings: found }
}

function samePlan(a: Plan, b: Plan): boolean {
  const sameTemplates = a.templates.every((template, index) => template === b.templates[index])
  return sameTemplates && JSON.stringify(a.sightings) === JSON.stringify(b.sightings)
}

/**
 * A template's readers, for one mode. One compiler makes both kinds.
 * The first render gets short code, which V8 compiles quickly, and shows which templates the includes load.
 * Later ones get code with lookups, output and those templates inlined.
 */
export class Tiers {
  readonly #template: Compiled
  readonly #mode: Mode
  #compact: Readers | undefined
  #inlined: { readers: Readers; plan: Plan } | undefined
  /** The inlined readers, while they may be used with no further checks. */
  #current: Readers | undefined
  #revision = -1
  #sightings = -1
  /** The render that is watching the includes, since the loaders last changed. */
  #firstSerial = -1
  #uses = 0
  #links = 0

  constructor(template: Compiled, mode: Mode) {
    this.#template = template
    this.#mode = mode
  }

  readers(render: Render): Readers {
    const isCurrent = this.#revision === revision.current && this.#sightings === sightings.count
    return isCurrent && !render.prototypeIsPolluted ? (this.#current as Readers) : this.#choose(render)
  }

  #choose(render: Render): Readers {
    if (this.#revision !== revision.current) {
      this.#revision = revision.current
      this.#sightings = -1
      this.#current = undefined
      this.#firstSerial = render.serial
      this.#uses = 0
    }
    this.#uses++
    const isCold = render.serial === this.#firstSerial && this.#uses < HOT_USES
    if (render.prototypeIsPolluted || (this.#current === undefined && isCold)) {
      return (this.#compact ??= link({ templates: [this.#template], sightings: [] }, this.#mode, false))
    }
    // Each new link loses what V8 had optimised, so they come ever more rarely.
    if (this.#current !== undefined && this.#uses < 2 ** this.#links) return this.#current
    const plan = planFor(this.#template)
    if (this.#inlined === undefined || !samePlan(plan, this.#inlined.plan)) {
      this.#inlined = { readers: link(plan, this.#mode, true), plan }
      this.#links = Math.min(this.#links + 1, 12)
      this.#uses = 0
    }
    this.#sightings = sightings.count
    return (this.#current = this.#inlined.readers)
  }
}
