/** What readers need of their engine. */
import { pformat } from '../filters/pprint'
import type { Compiled } from '../runtime/compiled/compiled'
import { toJs } from './calls'
import type { Context } from './context'
import type { Environment } from './environment'
import { print } from './values/printing'
import type { Linked } from './values/signature'

export const environmentOf = (template: Compiled): Environment => (template.registry.frontEnd as Environment).environment

export const filter = (template: Compiled, ...use: Parameters<Environment['filter']>): Linked => environmentOf(template).filter(...use)

export const test = (template: Compiled, ...use: Parameters<Environment['test']>): Linked => environmentOf(template).test(...use)

/** A name that is no global now may become one later. */
class AbsentGlobal {
  constructor(
    private readonly globals: Environment['globals'],
    private readonly name: string,
  ) {}

  get value(): unknown {
    return this.globals.get(this.name)?.value
  }
}

export function globalOf(template: Compiled, name: string): { readonly value: unknown } {
  const { globals } = environmentOf(template)
  return globals.get(name) ?? new AbsentGlobal(globals, name)
}

export function finalize(template: Compiled, value: unknown): unknown {
  const given = toJs(value, true)
  const result = environmentOf(template).options.finalize?.call(undefined, given)
  return result === given ? value : result
}

/** `{% debug %}`. */
export function debugText(context: Context): string {
  const { filters, tests } = context.shared.environment
  const variables = new Map(context.names().map((name) => [name, print(context.get(name, false))]))
  return pformat({ context: variables, filters: filters.names(), tests: tests.names() })
}
