/** What a Jinja2 engine brings to the compiler and to its readers. */
import { attachPlace, TemplateLimitError, TemplateSyntaxError } from '../errors'
import type { Message } from '../i18n/message'
import { revision } from '../loaders/revision'
import { type Jinja2Settings, native, type ParsedTemplate, type Refusal } from '../native'
import { checkOptions } from '../options/checks'
import { type Compiled, refusalError } from '../runtime/compiled/compiled'
import type { FrontEnd } from '../runtime/compiled/front-end'
import { isA, placed } from '../runtime/failures'
import { Callbacks } from './callbacks'
import { NUMBER_FILTERS } from './filters/numbers'
import { SEQUENCE_FILTERS } from './filters/sequences'
import { TESTS } from './filters/tests'
import { TEXT_FILTERS } from './filters/text'
import { GLOBALS } from './globals'
import * as helpers from './helpers'
import type { Jinja2Callback, Jinja2Environment, LanguageOptions } from './options'
import type { Linked } from './values/signature'
import { undefinedModes } from './values/undefined'
import type { Variant } from './variants'

const FILTERS = { ...NUMBER_FILTERS, ...SEQUENCE_FILTERS, ...TEXT_FILTERS }

type Syntax = Omit<Jinja2Settings, 'autoescape' | 'ownFilters' | 'ownTests'>

function syntaxOf(options: LanguageOptions, debug: boolean): Syntax {
  const syntax = {
    blockStartString: options.blockStartString ?? '{%',
    blockEndString: options.blockEndString ?? '%}',
    variableStartString: options.variableStartString ?? '{{',
    variableEndString: options.variableEndString ?? '}}',
    commentStartString: options.commentStartString ?? '{#',
    commentEndString: options.commentEndString ?? '#}',
    lineStatementPrefix: options.lineStatementPrefix ?? '',
    lineCommentPrefix: options.lineCommentPrefix ?? '',
    trimBlocks: options.trimBlocks ?? false,
    lstripBlocks: options.lstripBlocks ?? false,
    keepTrailingNewline: options.keepTrailingNewline ?? false,
    newlineSequence: options.newlineSequence ?? '\n',
    maxNesting: options.limits?.nesting ?? 150,
    undefined: options.undefined ?? (debug ? 'semi-strict' : 'lenient'),
    finalizes: typeof options.finalize === 'function',
  }
  const empty = Object.entries(syntax).find(([name, value]) => name.endsWith('String') && value === '')
  if (empty !== undefined) throw new TypeError(`Jinja2's option '${empty[0]}' cannot be empty.`)
  const { blockStartString, variableStartString, commentStartString, lineStatementPrefix, lineCommentPrefix } = syntax
  const starts = [blockStartString, variableStartString, commentStartString, lineStatementPrefix, lineCommentPrefix].filter(Boolean)
  if (new Set(starts).size < starts.length) throw new TypeError("Jinja2's start strings and line prefixes must all differ.")
  return syntax
}

export class Environment implements Jinja2Environment, FrontEnd {
  readonly helpers: FrontEnd['helpers']
  /** Readers hold the cells. */
  readonly globals = new Map(Array.from(GLOBALS, ([name, value]): [string, { value: unknown }] => [name, { value }]))
  readonly filters = new Callbacks('filter', FILTERS)
  readonly tests = new Callbacks('test', TESTS)
  readonly newlineSequence: string
  /** For the renders that choose their own `autoescape`: off, then on. */
  readonly variants: (Variant | undefined)[] = []
  edition = 0
  readonly #syntax: Syntax

  constructor(readonly options: LanguageOptions, debug: boolean) {
    this.#syntax = syntaxOf(options, debug)
    this.newlineSequence = this.#syntax.newlineSequence
    this.helpers = {
      ...helpers,
      placed: (thrown: unknown, unit: { id: number }, at: number): unknown => placed(this.#asOwnLimit(thrown), unit, at),
    }
  }

  /** Readers find it by this name, here or in a variant. */
  get environment(): this {
    return this
  }

  /** For `analyze`: the names that a template finds without data. */
  provides(name: string): boolean {
    return this.globals.has(name) || name === 'csrf_input'
  }

  addFilter(name: string, filter: Jinja2Callback, options: { safeStrings?: boolean } = {}): this {
    checkOptions('addFilter', options, ['safeStrings'])
    return this.#add(this.filters, name, filter, options.safeStrings === true)
  }

  addTest(name: string, test: Jinja2Callback): this {
    return this.#add(this.tests, name, test, false)
  }

  addGlobal(name: string, value: unknown): this {
    this.globals.set(name, Object.assign(this.globals.get(name) ?? { value }, { value }))
    return this
  }

  #add(callbacks: Callbacks, name: string, run: Jinja2Callback, keepsSafe: boolean): this {
    if (typeof name !== 'string' || typeof run !== 'function') throw new TypeError('A filter or a test needs a name and a function.')
    const replaced = callbacks.replaced.length
    callbacks.add(name, run as Linked, keepsSafe)
    if (callbacks.replaced.length > replaced) {
      // Readers may have the built-in one written out in place.
      this.edition++
      revision.current++
    }
    return this
  }

  filter(name: string, escapes: boolean, keywords: readonly string[], count?: number): Linked {
    return this.filters.link({ environment: this, escapes }, name, keywords, count)
  }

  test(name: string, escapes: boolean, keywords: readonly string[], count?: number): Linked {
    return this.tests.link({ environment: this, escapes }, name, keywords, count)
  }

  hasFilter(name: unknown): boolean {
    return this.filters.has(name)
  }

  hasTest(name: unknown): boolean {
    return this.tests.has(name)
  }

  /** `name` is absent for a template from a string. */
  settingsFor(name: string | undefined, forced?: boolean): Jinja2Settings {
    const autoescape = forced ?? this.options.autoescape ?? true
    const escapes = typeof autoescape === 'function' ? autoescape(name) : autoescape
    if (typeof escapes !== 'boolean') throw new TypeError("Jinja2's 'autoescape' function must return true or false.")
    return { ...this.#syntax, autoescape: escapes, ownFilters: this.filters.replaced, ownTests: this.tests.replaced }
  }

  parse(template: Compiled, escapes?: boolean): ParsedTemplate | Refusal {
    const { registry, source, origin, config } = template
    undefinedModes.set(config, this.#syntax.undefined)
    const parsed = native.parseJinja2(template, registry.id, source, origin.name, origin.templateName, this.settingsFor(origin.templateName, escapes))
    if ('message' in parsed) return { ...parsed, limit: undefined }
    for (const { isTest, name, start, end } of parsed.requirements) {
      const callbacks = isTest ? this.tests : this.filters
      if (!callbacks.has(name)) throw attachPlace(new TemplateSyntaxError(callbacks.unknown(name)), template.place(start, end))
    }
    return { ...parsed, inherits: false, partials: [], customUses: [] }
  }

  resolve(name: string): string {
    return name
  }

  extractMessages(source: string, name: string): Message[] {
    const found = native.extractJinja2Messages(source, this.settingsFor(name))
    if (Array.isArray(found)) return found
    throw attachPlace(refusalError({ ...found, limit: undefined }), { name, templateName: name, source, start: found.start, end: found.end })
  }

  /** A limit that was not set follows another one, and its error names that one. */
  #asOwnLimit(thrown: unknown): unknown {
    if (!isA(thrown, TemplateLimitError) || 'templateName' in (thrown as object)) return thrown
    const { limit, message } = thrown as TemplateLimitError
    const leader = limit === 'valueSize' ? 'outputSize' : limit === 'dataDepth' ? 'depth' : undefined
    if (leader === undefined || this.options.limits?.[limit as 'valueSize'] !== undefined) return thrown
    return new TemplateLimitError(leader, message.replace(` (limits.${limit})`, ''))
  }
}
