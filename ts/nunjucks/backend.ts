/** Nunjucks templates as an engine like any other. */
import { posix } from 'node:path'
import { type LazyText, requestAndToken } from '../request/request-variables'
import { CompilingEngine } from '../engine/compiling-engine'
import { BASE_CHECKS, type BaseEngineOptions, ENGINE_CHECKS } from '../engine/options'
import type { Message } from '../i18n/message'
import type { Library } from '../libraries/library'
import type { Limits } from '../limits/limits'
import type { Origin } from '../loaders/origin'
import { BOOLEAN, type Check, checkValues, FUNCTION, OBJECT } from '../options/checks'
import type { AnyRequest } from '../request/request'
import { Registry } from '../runtime/compiled/registry'
import type { Config } from '../runtime/config'
import { Environment, type SyntaxOptions } from './environment'
import { SafeString } from './runtime/safe'

export interface NunjucksTemplatesOptions extends BaseEngineOptions, SyntaxOptions {
  /** Their filters, and their tags as shortcodes. */
  builtins?: readonly Library[]
  limits?: Partial<Limits>
  /** Called once with the environment, which is also `engine.environment`. */
  environment?(environment: Environment): void
}

const CHECKS: Record<keyof NunjucksTemplatesOptions, Check> = {
  ...BASE_CHECKS,
  autoescape: BOOLEAN,
  throwOnUndefined: BOOLEAN,
  trimBlocks: BOOLEAN,
  lstripBlocks: BOOLEAN,
  tags: ['an object of strings', (tags) => OBJECT[1](tags) && Object.values(tags as object).every((text) => typeof (text ?? '') === 'string')],
  builtins: ENGINE_CHECKS.builtins,
  limits: OBJECT,
  environment: FUNCTION,
}

function resolveByName(name: string, { templateName }: Origin): string {
  return templateName !== undefined && /^\.\.?\//.test(name) ? posix.join(posix.dirname(templateName.replaceAll('\\', '/')), name) : name
}

function requestVariables(request: AnyRequest): object {
  const variables = requestAndToken(request) as { csrf_input: LazyText }
  const val = (): string => String(variables.csrf_input)
  return { ...variables, csrf_input: Object.create(SafeString.prototype, { val: { get: val }, length: { get: () => val().length } }) }
}

function registryFor(environment: Environment, { debug, limits }: Config): Registry {
  const options = {
    stringIfInvalid: '',
    strict: false,
    debug,
    multilineTags: false,
    underscoreNames: [],
    guardedNames: [],
    pythonNames: [],
    guardsIncludes: false,
    hasDeadline: limits.deadline !== Infinity,
    maxNesting: limits.nesting,
    maxCodeSize: Math.max(16 * limits.templateSize, 2 ** 20),
  }
  return new Registry(options, [], Environment.languageOf(environment))
}

/** Loads, compiles and keeps Nunjucks templates. */
export class NunjucksTemplates extends CompilingEngine {
  static override readonly appDirname: string = 'nunjucks'

  /** Where filters, tests and globals are added. */
  readonly environment: Environment

  constructor(options?: NunjucksTemplatesOptions)
  /** @internal The engine behind an `Environment` that the application made. */
  constructor(options: NunjucksTemplatesOptions, owner: Environment)
  constructor(options: NunjucksTemplatesOptions = {}, owner?: Environment) {
    checkValues('NunjucksTemplates', options, CHECKS)
    const { autoescape, throwOnUndefined, trimBlocks, lstripBlocks, tags, builtins, contextProcessors = [] } = options
    const environment = owner ?? new Environment([], { autoescape, throwOnUndefined, trimBlocks, lstripBlocks, tags, builtins })
    super(
      { ...options, contextProcessors: [requestVariables, ...contextProcessors] },
      { title: 'NunjucksTemplates', defaultName: 'nunjucks', checks: CHECKS, keepsLineEnds: true, registry: (config) => registryFor(environment, config) },
    )
    this.environment = environment
    if (owner === undefined) Environment.adopt(environment, this, resolveByName)
    options.environment?.(environment)
  }

  /** The quoted messages in calls of `_`, `gettext` and their kin. `name` is for errors. */
  extractMessages(source: string, name: string): Message[] {
    return Environment.languageOf(this.environment).extractMessages(source, name)
  }
}
