/** From generated source to functions. */
import { attachPlace, TemplateLimitError } from '../../errors'
import * as helpers from '../helpers'
import { type CompiledUnit, type Mode, native, Tier } from '../../native'
import { noteGrowth } from '../thread'
import type { Compiled } from './compiled'
import { newFactory, sharedFactory } from './factories'
import { barePlan, type Plan } from './plan'
import type { Readers } from './runnable'

export interface Linked {
  readonly readers: Readers
  /** How many levels its inlined templates may add to a render's depth. */
  readonly depth: number
  readonly unit: Unit
}

/** The readers hold this object, and it holds their native program. */
interface Unit {
  id: number
  readonly chains: Plan['chains']
  /** Lean readers set this when a render fills the tape. */
  isLong: boolean
}

export interface Generated {
  readonly unit: Unit
  readonly templates: readonly Compiled[]
  readonly tier: Tier
  readonly compiled: CompiledUnit
}

/** Compiles a plan to a native program and the source of its readers. Code that grows too large is made compact. */
export function generate(plan: Plan, mode: Mode, tier: Tier): Generated {
  const { templates, chains } = plan
  const unit = { id: 0, chains, isLong: false }
  const inlines = tier !== Tier.Compact
  const compiled = native.compile(unit, templates.map(({ id }) => id), inlines ? plan : undefined, mode, tier)
  if ('message' in compiled) {
    if (inlines) return generate(barePlan(templates[0]), mode, Tier.Compact)
    const error = new TemplateLimitError('templateSize', compiled.message)
    throw attachPlace(error, templates[0].place(compiled.start, compiled.end))
  }
  unit.id = compiled.id
  noteGrowth()
  return { unit, templates, tier, compiled }
}

export function link(plan: Plan, mode: Mode, wanted: Tier): Linked {
  const { unit, templates, tier, compiled } = generate(plan, mode, wanted)
  const names = compiled.helpers.split(',') as (keyof typeof helpers)[]
  // V8 shares what it learns between functions of the same source, and then no longer folds their constants.
  const factory = (tier === Tier.Compact ? sharedFactory : newFactory)(['U', 'L', 'F', ...names.map((name) => `$${name}`)], compiled.code)
  const { functions, frontEnd } = templates[0].registry
  return { readers: factory(unit, templates, functions, ...names.map((name) => frontEnd?.helpers[name] ?? helpers[name])), depth: compiled.depth, unit }
}
