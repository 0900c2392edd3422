/** From generated source to functions. */
import { attachPlace, TemplateLimitError } from '../../errors'
import * as helpers from '../helpers'
import { type Mode, native, type Sighting } from '../../native'
import { noteGrowth } from '../thread'
import type { Compiled } from './compiled'
import { newFactory, sharedFactory } from './factories'
import type { Readers } from './runnable'

/** A template, those that it may inline, and where each was seen. */
export interface Plan {
  readonly templates: readonly Compiled[]
  readonly sightings: Sighting[]
}

export interface Generated {
  readonly unit: { readonly id: number }
  readonly templates: readonly Compiled[]
  readonly inlines: boolean
  readonly compiled: { readonly code: string; readonly helpers: string }
}

/** Compiles a plan to a native program and the source of its readers. Code that grows too large is made compact. */
export function generate({ templates, sightings }: Plan, mode: Mode, inlines: boolean): Generated {
  // The readers hold this object, and it holds their native program.
  const unit = { id: 0 }
  const compiled = native.compile(unit, templates.map(({ id }) => id), sightings, mode, inlines)
  if ('message' in compiled) {
    if (inlines) return generate({ templates: [templates[0]], sightings: [] }, mode, false)
    const error = new TemplateLimitError('templateSize', compiled.message)
    throw attachPlace(error, templates[0].place(compiled.start, compiled.end))
  }
  unit.id = compiled.id
  noteGrowth()
  return { unit, templates, inlines, compiled }
}

export function link(plan: Plan, mode: Mode, shouldInline: boolean): Readers {
  const { unit, templates, inlines, compiled } = generate(plan, mode, shouldInline)
  const names = compiled.helpers.split(',') as (keyof typeof helpers)[]
  // V8 shares what it learns between functions of the same source, and then no longer folds their constants.
  const factory = (inlines ? newFactory : sharedFactory)(['U', 'L', 'F', ...names.map((name) => `$${name}`)], compiled.code)
  return factory(unit, templates, templates[0].registry.functions, ...names.map((name) => helpers[name]))
}
