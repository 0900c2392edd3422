import { type BuiltinFilter, FILTERS } from '../../filters/table'
import { type Definitions, Library } from '../../libraries/library'
import { I18N_FILTERS } from '../helpers/i18n'
import { type LanguageOptions, type LibraryDeclaration, native } from '../../native'
import { noteGrowth } from '../thread'
import type { FrontEnd } from './front-end'

function builtin(filters: readonly BuiltinFilter[], { underscoreNames }: LanguageOptions): Definitions {
  const rows = filters.map(({ name, arity, isSafe = false, readsNames, run }) => {
    const target: typeof run = readsNames ? (value, arg, state) => run(value, arg, state, underscoreNames) : run
    return [name, { declaration: { arity, isSafe, takesRender: true }, target }] as const
  })
  return { filters: new Map(rows), tags: new Map(), edition: 0 }
}

/** An engine's libraries as they are now: declared to the parser, with their functions in a table for the readers. */
export class Registry {
  readonly id: number
  readonly functions: unknown[] = []
  readonly #edition: number

  constructor(
    readonly options: LanguageOptions,
    private readonly libraries: readonly (readonly [name: string | undefined, library: Library])[],
    /** For any language but Django's. */
    readonly frontEnd?: FrontEnd,
  ) {
    this.#edition = this.#currentEdition()
    this.id = native.createEnvironment(this, options, [
      this.#declare(undefined, builtin(FILTERS, options), true),
      this.#declare('i18n', builtin(I18N_FILTERS, options), true),
      ...libraries.map(([name, library]) => this.#declare(name, Library.definitionsOf(library), false)),
    ])
    noteGrowth()
  }

  #currentEdition(): number {
    return this.libraries.reduce((sum, [, library]) => sum + Library.definitionsOf(library).edition, this.frontEnd?.edition ?? 0)
  }

  #declare(name: string | undefined, { filters, tags }: Definitions, completes: boolean): LibraryDeclaration {
    const rows = <T>(definitions: ReadonlyMap<string, { declaration: T; target: unknown }>) =>
      Array.from(definitions, ([key, { declaration, target }]) => {
        return { ...declaration, name: key, index: this.functions.push(target) - 1 }
      })
    return { name, completes, filters: rows(filters), tags: rows(tags) }
  }

  /** This registry, or a new one if a library has gained a tag or a filter since. */
  updated(): Registry {
    return this.#edition === this.#currentEdition() ? this : new Registry(this.options, this.libraries, this.frontEnd)
  }
}
