import { Library } from '../libraries/library'
import { Registry } from '../runtime/compiled/registry'
import type { Config } from '../runtime/config'
import { UNINLINABLE_NAMES } from '../values'
import { pythonNames } from '../values/python-members'
import { CompilingEngine } from './compiling-engine'
import { ENGINE_CHECKS, type EngineOptions } from './options'

function registryFor(options: EngineOptions, { stringIfInvalid, debug, limits, onIncludeError }: Config): Registry {
  const { strict = false, multilineTags = false, underscoreNames = [], builtins = [], libraries = {} } = options
  const language = {
    stringIfInvalid,
    strict,
    jsValues: options.jsValues,
    debug,
    multilineTags,
    whitespaceControl: options.whitespaceControl,
    underscoreNames,
    guardedNames: UNINLINABLE_NAMES,
    pythonNames: [...pythonNames()],
    guardsIncludes: onIncludeError !== undefined,
    hasDeadline: limits.deadline !== Infinity,
    maxNesting: limits.nesting,
    maxCodeSize: Math.max(4 * limits.templateSize, 2 ** 20),
  }
  const named = [...builtins.map((library) => [undefined, library] as const), ...Object.entries(libraries)]
  return new Registry(language, named.map(([name, library]) => [name, Library.definitionsOf(library)]))
}

/** Loads, compiles and keeps Django templates. */
export class Engine extends CompilingEngine {
  static override readonly appDirname: string = 'templates'

  constructor(options: EngineOptions = {}) {
    super(options, {
      title: 'Engine',
      defaultName: 'django',
      checks: ENGINE_CHECKS,
      registry: (config) => registryFor(options, config),
    })
  }
}
