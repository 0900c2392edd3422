/** What one environment brings to its engine: the parser's settings, and the functions that readers call. */
import { attachPlace, TemplateError, TemplateSyntaxError } from '../errors'
import type { Message } from '../i18n/message'
import { Library } from '../libraries/library'
import type { SimpleTag } from '../libraries/simple-tag'
import { runningRender } from '../limits/bounds'
import type { Origin } from '../loaders/origin'
import { revision } from '../loaders/revision'
import { native, type NunjucksSettings, type ParsedTemplate, type Refusal } from '../native'
import { type Compiled, refusalError } from '../runtime/compiled/compiled'
import type { FrontEnd } from '../runtime/compiled/front-end'
import type { Render } from '../runtime/render'
import { didYouMean } from '../text/suggest'
import { FILTERS } from './builtins'
import type { Environment } from './environment'
import { Context } from './runtime/context'
import * as helpers from './runtime/helpers'
import { libraryFilter, type Shortcode, shortcode } from './runtime/libraries'
import { ownTemplates } from './runtime/templates'

type Run = (this: Context, ...args: unknown[]) => unknown

/** Readers hold this and not the function, so that replacing a filter needs no new code. */
interface Entry {
  run: Run
}

const DELIMITERS = { blockStart: '{%', blockEnd: '%}', variableStart: '{{', variableEnd: '}}', commentStart: '{#', commentEnd: '#}' }

let isLikeJinja = false
let dialectEdition = 0

export function setJinjaCompat(isOn: boolean): void {
  if (isOn === isLikeJinja) return
  isLikeJinja = isOn
  dialectEdition++
  revision.current++
}

/** Gives the result of a filter that takes a callback: at once if the callback came at once, or else as a promise. */
function withCallback(name: string, filter: Run): Run {
  return function (...args) {
    let outcome: [error: unknown, result: unknown] | undefined
    let settle = (...given: [unknown, unknown]): void => void (outcome ??= given)
    const returned = filter.call(this, ...args, (error: unknown, result: unknown) => settle(error, result))
    if (returned instanceof Promise) returned.then(undefined, (error) => settle(error ?? new TemplateError(`The filter '${name}' failed.`), undefined))
    if (outcome?.[0]) throw outcome[0]
    if (outcome !== undefined) return outcome[1]
    if (!(runningRender() as Render).suspends) {
      throw new TemplateError(`The filter '${name}' is async, so the render needs a callback, or renderAsync().`)
    }
    return new Promise((resolve, reject) => (settle = (error, result) => (error ? reject(error) : resolve(result))))
  }
}

export function notFound(kind: string, name: string, known: object): TemplateSyntaxError {
  return new TemplateSyntaxError(`Unknown ${kind} '${name}'.${didYouMean(name, Object.keys(known))}`)
}

export class Language implements FrontEnd {
  readonly helpers: FrontEnd['helpers'] = { ...helpers, language: this }
  readonly libraries: Library[] = []
  readonly #environment: Environment
  readonly #entries = { filter: new Map<string, Entry>(), test: new Map<string, Entry>() }

  constructor(
    environment: Environment,
    public resolve: (name: string, holder: Origin) => string,
  ) {
    this.#environment = environment
  }

  get edition(): number {
    return this.libraries.reduce((sum, library) => sum + 1 + Library.definitionsOf(library).edition, dialectEdition)
  }

  provides(name: string): boolean {
    return Object.hasOwn(this.#environment.globals, name) || name === 'csrf_input'
  }

  addLibrary(library: Library): void {
    this.libraries.push(library)
    revision.current++
  }

  /** A later library wins. Low-level tags read Django's syntax, so they are left out. */
  #tags(): Map<string, SimpleTag> {
    const all = this.libraries.flatMap((library) => [...Library.definitionsOf(library).tags])
    return new Map(all.filter(([, { declaration }]) => declaration.kind !== 'custom').map(([name, { target }]) => [name, target as SimpleTag]))
  }

  #settings(): NunjucksSettings {
    const { tags, trimBlocks, lstripBlocks, throwOnUndefined } = this.#environment.opts
    const delimiters = { ...DELIMITERS, ...Object.fromEntries(Object.entries(tags ?? {}).filter(([, text]) => text)) }
    const flags = { trimBlocks: Boolean(trimBlocks), lstripBlocks: Boolean(lstripBlocks), throwOnUndefined: Boolean(throwOnUndefined), isLikeJinja }
    const shortcodes = Array.from(this.#tags(), ([name, { declaration }]) => ({ name, end: declaration.end }))
    return { ...delimiters, ...flags, shortcodes }
  }

  extractMessages(source: string, name: string): Message[] {
    const found = native.extractNunjucksMessages(source, this.#settings())
    if (Array.isArray(found)) return found
    throw attachPlace(refusalError(found), { name, templateName: name, source, start: found.start, end: found.end })
  }

  parse(template: Compiled): ParsedTemplate | Refusal {
    const { registry, source, origin } = template
    const parsed = native.parseNunjucks(template, registry.id, source, origin.name, origin.templateName, this.#settings())
    ownTemplates.add(template)
    return typeof parsed === 'object' ? parsed : { id: parsed, inherits: false, blocks: [], partials: [], customUses: [] }
  }

  /** The context of a render's first template. As in Nunjucks, the data's own properties are the variables. */
  start({ scope }: Render): Context {
    const { data, defaults } = scope
    const isPlain = scope.mask === 0 && defaults === undefined && Object.getPrototypeOf(data) === Object.prototype
    if (isPlain) return new Context(this.#environment, data as Record<string, unknown>)
    return new Context(this.#environment, scope.mask === 0 ? { ...defaults, ...data } : scope.flatten())
  }

  #find(kind: 'filter' | 'test', name: string): Run | undefined {
    const { filters, tests, asyncFilters } = this.#environment
    const table = kind === 'filter' ? filters : tests
    const own = (Object.hasOwn(table, name) ? table[name] : undefined) as Run | undefined
    if (kind === 'test') return own
    if (own !== undefined && asyncFilters.includes(name)) return withCallback(name, own)
    const offered = this.libraries.map((library) => Library.definitionsOf(library).filters.get(name)).findLast(Boolean)
    const isBuiltIn = own === undefined || own === (FILTERS as Record<string, unknown>)[name]
    return offered !== undefined && isBuiltIn ? libraryFilter(offered.target as (...args: unknown[]) => unknown, offered.declaration) : own
  }

  #entry(kind: 'filter' | 'test', name: string): Entry {
    const run = this.#find(kind, name)
    if (run === undefined) return this.#awaited(kind, name)
    const entry = this.#entries[kind].get(name) ?? { run }
    entry.run = run
    this.#entries[kind].set(name, entry)
    return entry
  }

  /** An unknown name is an error only where it is reached, and may have been added by then. */
  #awaited(kind: 'filter' | 'test', name: string): Entry {
    const find = (): Run => {
      const run = this.#find(kind, name)
      if (run === undefined) throw notFound(kind, name, kind === 'filter' ? this.#environment.filters : this.#environment.tests)
      return run
    }
    return {
      run(...args) {
        return find().apply(this, args)
      },
    }
  }

  /** Call this when the function of that name has been replaced. */
  update(kind: 'filter' | 'test', name: string): void {
    if (this.#entries[kind].has(name)) this.#entry(kind, name)
  }

  filter(name: string): Entry {
    return this.#entry('filter', name)
  }

  test(name: string): Entry {
    return this.#entry('test', name)
  }

  shortcode(name: string, holder: Compiled): Shortcode {
    return shortcode(name, this.#tags().get(name) as SimpleTag, holder)
  }
}
