import type { Message } from '../../i18n/message'
import type { Environment } from '../../jinja2/environment'
import type { Jinja2Environment, LanguageOptions } from '../../jinja2/options'
import { BOOLEAN, type Check, FUNCTION, OBJECT, STRING } from '../../options/checks'
import { Registry } from '../../runtime/compiled/registry'
import type { Config } from '../../runtime/config'
import { UNINLINABLE_NAMES } from '../../values'
import { CompilingEngine } from '../compiling-engine'
import { BASE_CHECKS, type BaseEngineOptions } from '../options'
import { requestAndToken } from '../../request/request-variables'

export type { Jinja2Environment }

export interface Jinja2Options extends BaseEngineOptions, LanguageOptions {}

const oneOf = (...choices: string[]): Check => [
  `one of: ${choices.map((choice) => JSON.stringify(choice).slice(1, -1)).join(', ')}`,
  (value) => choices.includes(value as string),
]

const checks = (): Record<keyof Jinja2Options, Check> => ({
  ...BASE_CHECKS,
  autoescape: ['a boolean or a function', (value) => typeof value === 'boolean' || typeof value === 'function'],
  undefined: oneOf('lenient', 'chainable', 'semi-strict', 'strict'),
  finalize: FUNCTION,
  trimBlocks: BOOLEAN,
  lstripBlocks: BOOLEAN,
  keepTrailingNewline: BOOLEAN,
  newlineSequence: oneOf('\n', '\r\n', '\r'),
  blockStartString: STRING,
  blockEndString: STRING,
  variableStartString: STRING,
  variableEndString: STRING,
  commentStartString: STRING,
  commentEndString: STRING,
  lineStatementPrefix: STRING,
  lineCommentPrefix: STRING,
  environment: FUNCTION,
  limits: OBJECT,
})

const MI = 2 ** 20

/** Values may be as long as the output, and macros nest deeper than Django's includes do. */
function limitsOf(given: LanguageOptions['limits']): LanguageOptions['limits'] {
  if (typeof (given ?? {}) !== 'object') return given
  const atMost = (value: number | undefined, most: number): number | undefined => (typeof value === 'number' ? Math.min(value, most) : value)
  const outputSize = atMost(given?.outputSize, 500 * MI)
  const valueSize = given?.valueSize ?? (typeof outputSize === 'number' && outputSize >= 1 ? outputSize : 64 * MI)
  return { ...given, outputSize, valueSize, steps: atMost(given?.steps, 2 ** 31 - 1), depth: given?.depth ?? 500 }
}

/** What the base takes. A template decides for itself whether it escapes. */
function baseOptions(given: Jinja2Options): Jinja2Options {
  if (typeof given !== 'object' || given === null) return given
  const options: Jinja2Options = Object.fromEntries(Object.entries(given).map(([name, value]) => [name, value ?? undefined]))
  const { contextProcessors = [], autoescape } = options
  return {
    ...options,
    autoescape: typeof autoescape === 'boolean' || autoescape,
    limits: limitsOf(options.limits),
    contextProcessors: Array.isArray(contextProcessors) ? [requestAndToken, ...contextProcessors] : contextProcessors,
  }
}

function registryFor(options: Jinja2Options, { debug, limits }: Config): Registry {
  const { Environment } = require('../../jinja2/environment') as typeof import('../../jinja2/environment')
  const language = {
    stringIfInvalid: '',
    strict: false,
    debug,
    multilineTags: true,
    underscoreNames: [],
    guardedNames: UNINLINABLE_NAMES,
    pythonNames: [],
    guardsIncludes: false,
    hasDeadline: limits.deadline !== Infinity,
    maxNesting: limits.nesting,
    maxCodeSize: Math.max(8 * limits.templateSize, MI),
  }
  return new Registry(language, [], new Environment(options, debug))
}

/** Loads, compiles and keeps Jinja2 templates. */
export class Jinja2 extends CompilingEngine {
  static override readonly appDirname = 'jinja2'

  readonly #environment: Environment

  constructor(options: Jinja2Options = {}) {
    super(baseOptions(options), { title: 'Jinja2', defaultName: 'jinja2', checks: checks(), registry: (config) => registryFor(options, config) })
    this.#environment = CompilingEngine.storeOf(this).registry.frontEnd as Environment
    options.environment?.(this.#environment)
  }

  get environment(): Jinja2Environment {
    return this.#environment
  }

  /** The translatable strings of a source. `name` is for errors. */
  extractMessages(source: string, name: string): Message[] {
    return this.#environment.extractMessages(source, name)
  }
}
