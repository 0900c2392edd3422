import type { Origin } from '../../loaders/origin'
import type { ParsedTemplate, Refusal } from '../../native'
import type { Compiled } from './compiled'

/** What a language other than Django's brings to an engine. */
export interface FrontEnd {
  /** What its readers call as `$name`. A name that is not here comes from `runtime/helpers`. */
  readonly helpers: Readonly<Record<string, unknown>>
  /** It grows when templates have to be parsed again. The next change of `revision` then makes that happen. */
  readonly edition: number
  /** `template` has its source, origin and registry, and nothing else yet. */
  parse(template: Compiled): ParsedTemplate | Refusal
  /** Whether templates have a variable without its being in the data. */
  provides?(name: string): boolean
  /** The name to load, for one that a tag in `holder` gives. */
  resolve(name: string, holder: Origin): string
}
