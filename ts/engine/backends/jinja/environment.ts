import type { Origin } from '../../../loaders/origin'
import { checkOptions } from '../../../options/checks'
import type { BaseEngine } from '../../base'
import { BASE_OPTIONS } from '../../options'
import type { Jinja2Callback, Jinja2Environment, Jinja2Options } from '../jinja2'
import { JinjaTemplate } from './template'

export interface Callback {
  readonly name: string
  readonly call: Jinja2Callback
  readonly safeStrings: boolean
}

/** The options that go to the addon, with their defaults. */
const SETTINGS = {
  autoescape: true,
  undefined: 'lenient',
  trimBlocks: false,
  lstripBlocks: false,
  keepTrailingNewline: false,
  blockStartString: '{%',
  blockEndString: '%}',
  variableStartString: '{{',
  variableEndString: '}}',
  commentStartString: '{#',
  commentEndString: '#}',
  lineStatementPrefix: '',
  lineCommentPrefix: '',
}
const LIMITS = { steps: 10_000_000, outputSize: 64 * 2 ** 20, depth: 500 }
const OPTIONS = [...BASE_OPTIONS, ...Object.keys(SETTINGS), 'environment', 'limits']
const UNDEFINED_KINDS = ['lenient', 'chainable', 'semi-strict', 'strict']

function withDefaults<T extends object>(defaults: T, given: object): T {
  const entries = Object.entries(defaults).map(([name, fallback]) => {
    const value: unknown = Reflect.get(given, name) ?? fallback
    if (typeof value !== typeof fallback) throw new TypeError(`Jinja2's option '${name}' must be a ${typeof fallback}.`)
    return [name, value]
  })
  return Object.fromEntries(entries) as T
}

function checkedLimits(given: object): typeof LIMITS {
  checkOptions("Jinja2's limits", given, Object.keys(LIMITS))
  const limits = withDefaults(LIMITS, given)
  for (const name of ['steps', 'outputSize', 'depth'] as const) {
    if (!(limits[name] >= 1)) throw new TypeError(`limits.${name} must be 1 or more.`)
    limits[name] = Math.floor(Math.min(limits[name], Number.MAX_SAFE_INTEGER))
  }
  if (limits.depth > LIMITS.depth) throw new TypeError(`limits.depth cannot be more than ${LIMITS.depth}.`)
  return limits
}

let lastId = 0

export class Environment implements Jinja2Environment {
  /** Names the addon's copy of the settings and compiled templates. A new filter or test needs a new copy. */
  id = ++lastId
  readonly engine: BaseEngine
  readonly settings: typeof SETTINGS
  readonly limits: typeof LIMITS
  /** Replaced and never changed, since a render in progress calls them by position. */
  filters: readonly Callback[] = []
  tests: readonly Callback[] = []
  readonly globals = new Map<string, unknown>()

  constructor(engine: BaseEngine, options: Jinja2Options) {
    checkOptions('Jinja2', options, OPTIONS)
    this.engine = engine
    this.settings = withDefaults({ ...SETTINGS, undefined: engine.debug ? 'semi-strict' : 'lenient' }, options)
    if (!UNDEFINED_KINDS.includes(this.settings.undefined)) {
      throw new TypeError(`Jinja2's option 'undefined' must be one of: ${UNDEFINED_KINDS.join(', ')}.`)
    }
    const empty = Object.entries(this.settings).find(([name, value]) => name.endsWith('String') && value === '')
    if (empty !== undefined) throw new TypeError(`Jinja2's option '${empty[0]}' cannot be empty.`)
    this.limits = checkedLimits(options.limits ?? {})
    if (options.environment !== undefined && typeof options.environment !== 'function') {
      throw new TypeError("Jinja2's option 'environment' must be a function.")
    }
    options.environment?.(this)
    // Delimiters that clash are refused now, and not at the first render.
    this.compile('', { name: '', templateName: undefined, loaderName: undefined })
  }

  addFilter(name: string, filter: Jinja2Callback, options: { safeStrings?: boolean } = {}): this {
    checkOptions('addFilter', options, ['safeStrings'])
    this.filters = this.#with(this.filters, { name, call: filter, safeStrings: options.safeStrings === true })
    return this
  }

  addTest(name: string, test: Jinja2Callback): this {
    this.tests = this.#with(this.tests, { name, call: test, safeStrings: false })
    return this
  }

  addGlobal(name: string, value: unknown): this {
    this.globals.set(name, value)
    return this
  }

  #with(table: readonly Callback[], added: Callback): Callback[] {
    if (typeof added.name !== 'string' || typeof added.call !== 'function') {
      throw new TypeError('A filter or a test needs a name and a function.')
    }
    this.id = ++lastId
    return [...table.filter(({ name }) => name !== added.name), added]
  }

  template(source: string, origin: Origin): JinjaTemplate {
    return new JinjaTemplate(this, source, origin)
  }

  compile(source: string, origin: Origin): JinjaTemplate {
    const template = this.template(source, origin)
    template.check()
    return template
  }
}
