import { defineFilter, type UserFunction } from './filter'
import { SimpleTag } from './simple-tag'
import type { BlockTagOptions, CompileTag, FilterContext, FilterOptions, TagContext, TagOptions, TagSyntax } from './types'
import { revision } from '../loaders/revision'
import { BOOLEAN, type Check, checkValues, listOf } from '../options/checks'
import { brand } from '../options/copies'
import type { Renderable } from '../runtime/renderable'
import type { TagDeclaration } from '../native'
import type { Definitions } from '../runtime/compiled/registry'
import { lowLevelTag } from './custom-tag'
import type { SafeString } from '../text/safe'

/** Any function. Its parameters are `unknown`, and since this is a method's type, they may be annotated as anything. */
type Callback<Leading extends unknown[] = []> = { run(...args: [...Leading, ...unknown[]]): unknown }['run']
type WithContext = { takesContext: true }
type TemplateChoice = string | readonly string[] | Renderable

const FILTER_NAME = /^[\p{L}\p{N}_]+$/u
const TAG_NAME = /^\S+$/
const WORD: Check = ['one word', (value) => typeof value === 'string' && TAG_NAME.test(value)]
const WORDS = listOf('names', WORD[1])
const TAG_OPTIONS = { takesContext: BOOLEAN, params: WORDS, takesAttributes: BOOLEAN }
const FILTER_OPTIONS: Record<keyof FilterOptions, Check> = {
  takesContext: BOOLEAN,
  isSafe: BOOLEAN,
  needsAutoescape: BOOLEAN,
  expectsLocaltime: BOOLEAN,
  stringFilter: BOOLEAN,
  arg: [
    "'none', 'optional' or 'required'",
    (value) => value === 'none' || value === 'optional' || value === 'required',
  ],
}

/** Filters and tags, for an engine's `libraries` or `builtins`. Each method returns the library. */
export class Library {
  readonly #definitions: Definitions = { filters: new Map(), tags: new Map(), edition: 0 }

  /** @internal */
  static definitionsOf(library: Library): Definitions {
    return library.#definitions
  }

  /** `{{ value|name:arg }}` calls `run(value, arg)`. */
  filter(name: string, run: Callback<[context: FilterContext]>, options: FilterOptions & WithContext): this
  filter(
    name: string,
    run: Callback<[value: unknown, arg: unknown, state: { autoescape: boolean }]>,
    options: FilterOptions & { needsAutoescape: true },
  ): this
  filter(name: string, run: Callback, options?: FilterOptions): this
  filter(name: string, run: unknown, options: FilterOptions = {}): this {
    checkValues('A filter', options, FILTER_OPTIONS)
    this.#definitions.filters.set(name, defineFilter(checked('filter', name, FILTER_NAME, run), options))
    return this.#changed()
  }

  /** `{% name a b %}` prints `run(a, b)`, escaped; with `as x`, it sets `x` instead. */
  simpleTag(name: string, run: Callback<[context: TagContext]>, options: TagOptions & WithContext): this
  simpleTag(name: string, run: Callback, options?: TagOptions): this
  simpleTag(name: string, run: unknown, options: TagOptions = {}): this {
    checkValues('A tag', options, TAG_OPTIONS)
    return this.#addSimple(name, new SimpleTag(checked('tag', name, TAG_NAME, run), options))
  }

  /** `{% name a %}…{% endname %}` prints `run(content, a)`. */
  simpleBlockTag(
    name: string,
    run: Callback<[context: TagContext, source: string]>,
    options: BlockTagOptions & WithContext & { raw: true },
  ): this
  simpleBlockTag(name: string, run: Callback<[source: string]>, options: BlockTagOptions & { raw: true }): this
  simpleBlockTag(
    name: string,
    run: Callback<[context: TagContext, content: SafeString]>,
    options: BlockTagOptions & WithContext,
  ): this
  simpleBlockTag(name: string, run: Callback<[content: SafeString]>, options?: BlockTagOptions): this
  simpleBlockTag(name: string, run: unknown, options: BlockTagOptions = {}): this {
    checkValues('A tag', options, { ...TAG_OPTIONS, endName: WORD, raw: BOOLEAN })
    const end = options.endName ?? `end${name}`
    return this.#addSimple(name, new SimpleTag(checked('tag', name, TAG_NAME, run), options, undefined, end))
  }

  /** `{% name a %}` renders `template` with the data that `run(a)` returns. */
  inclusionTag(
    name: string,
    template: TemplateChoice,
    run: Callback<[context: TagContext]>,
    options: TagOptions & WithContext,
  ): this
  inclusionTag(name: string, template: TemplateChoice, run: Callback, options?: TagOptions): this
  inclusionTag(name: string, template: TemplateChoice, run: unknown, options: TagOptions = {}): this {
    checkValues('A tag', options, TAG_OPTIONS)
    if (!template || (typeof template !== 'string' && typeof template !== 'object')) {
      throw new TypeError(`The inclusion tag '${name}' needs its template, and then its function.`)
    }
    return this.#addSimple(name, new SimpleTag(checked('tag', name, TAG_NAME, run), options, Array.isArray(template) ? [...template] : template))
  }

  /** A tag that reads its own words, and renders its parts as it likes. */
  tag(name: string, compile: CompileTag, syntax: TagSyntax = {}): this {
    checkValues('A tag', syntax, { middle: WORDS, end: WORD, raw: BOOLEAN })
    const { middle = [], end, raw = false } = syntax
    if (raw && end === undefined) throw new TypeError(`The tag '${name}' has a raw body, so it needs an 'end'.`)
    if (middle.length > 0 && end === undefined)
      throw new TypeError(`The tag '${name}' has middle tags, so it needs an 'end'.`)
    const declaration: TagDeclaration = { kind: 'custom', takesContext: true, required: 0, middles: middle, end, isRaw: raw }
    this.#definitions.tags.set(name, { declaration, target: lowLevelTag(checked('tag', name, TAG_NAME, compile) as CompileTag, raw) })
    return this.#changed()
  }

  #addSimple(name: string, tag: SimpleTag): this {
    this.#definitions.tags.set(name, { declaration: tag.declaration, target: tag })
    return this.#changed()
  }

  /** Engines that already have this library see the change. */
  #changed(): this {
    this.#definitions.edition++
    revision.current++
    return this
  }
}

brand(Library, 'Library')

function checked(what: string, name: string, form: RegExp, run: unknown): UserFunction {
  if (typeof name !== 'string' || !form.test(name))
    throw new TypeError(`A template could not name the ${what} '${String(name)}'.`)
  if (typeof run !== 'function') throw new TypeError(`The ${what} '${name}' needs a function.`)
  return run as UserFunction
}
