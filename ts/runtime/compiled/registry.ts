import { type BuiltinFilter, FILTERS } from '../../filters/table'
import { I18N_FILTERS } from '../helpers/i18n'
import { type Clause, type FilterDeclaration, type LanguageOptions, type LibraryDeclaration, native, type TagDeclaration } from '../../native'
import { noteGrowth } from '../thread'
import type { FrontEnd } from './front-end'
import type { MaybePromise } from '../../values/pending'
import type { Render } from '../render'
import type { Compiled } from './compiled'

/** A library's filters and tags. Readers find each target in `Registry.functions`. */
export interface Definitions {
  readonly filters: Map<string, { declaration: FilterDeclaration; target: unknown }>
  readonly tags: Map<string, { declaration: TagDeclaration; target: unknown }>
  /** Counts the changes. */
  edition: number
}

/** Renders one use of a low-level tag. */
export type ReadyTag = (render: Render) => MaybePromise<string>
/** The target of a low-level tag. It is called for each use, when the template is parsed. */
export type LowLevelTag = (template: Compiled, use: number, clauses: readonly Clause[]) => ReadyTag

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
    private readonly libraries: readonly (readonly [name: string | undefined, library: Definitions])[],
    /** For any language but Django's. */
    readonly frontEnd?: FrontEnd,
  ) {
    this.#edition = this.#currentEdition()
    this.id = native.createEnvironment(this, options, [
      this.#declare(undefined, builtin(FILTERS, options), true),
      this.#declare('i18n', builtin(I18N_FILTERS, options), true),
      ...libraries.map(([name, library]) => this.#declare(name, library, false)),
    ])
    noteGrowth()
  }

  /** The end tag of each tag whose body is not parsed. */
  get rawEnds(): Record<string, string> {
    const tags = this.libraries.flatMap(([, library]) => Array.from(library.tags))
    return Object.fromEntries(tags.flatMap(([name, { declaration: { isRaw, end } }]) => (isRaw && end ? [[name, end]] : [])))
  }

  #currentEdition(): number {
    return this.libraries.reduce((sum, [, library]) => sum + library.edition, this.frontEnd?.edition ?? 0)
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
