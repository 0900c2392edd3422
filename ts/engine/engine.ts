import type { RenderArguments, TemplateName } from '../analysis/types'
import { Registry } from '../runtime/compiled/registry'
import type { Runnable } from '../runtime/compiled/runnable'
import { TemplateStore } from '../runtime/compiled/store'
import { checkEngineOptions, type EngineOptions } from './options'
import { Languages } from '../i18n/languages'
import { resolveLimits } from '../limits/limits'
import { SourceFinder } from '../loaders/finder'
import { resolveDirs } from '../loaders/paths'
import type { RenderOptions } from '../runtime/renderable'
import type { MaybePromise } from '../values/pending'
import type { Config } from '../runtime/config'
import { FragmentStores } from '../cache/fragments'
import { findZone, Flag, Settings } from '../runtime/settings'
import { iriToUri, staticResolver } from '../urls/static'
import { Template } from './template'
import { urlResolver } from '../urls/reverse'
import { describe, isPending, PendingValueError, UNINLINABLE_NAMES } from '../values'

function configFor(options: EngineOptions): Config {
  const { debug = false, staticUrl = '/static/', mediaUrl = '/media/', now = () => new Date() } = options
  const limits = resolveLimits(options.limits)
  const languages = new Languages({ localeDirs: resolveDirs(options.localeDirs ?? []), defaultLanguage: options.language ?? 'en' })
  const zone = findZone(options.timeZone ?? 'UTC')
  const escaping = options.autoescape === false ? 0 : Flag.Autoescape
  const flags = escaping | Flag.Localization | Flag.LocalTime | (options.useThousandSeparator ? Flag.ThousandSeparator : 0)
  return {
    debug,
    limits,
    stringIfInvalid: options.stringIfInvalid ?? '',
    languages,
    settings: new Settings(flags, languages.get(''), zone, zone, limits.valueSize),
    contextProcessors: options.contextProcessors ?? [],
    staticUrl: iriToUri(staticUrl),
    mediaUrl: iriToUri(mediaUrl),
    resolveStatic: staticResolver({ staticUrl, staticFiles: options.staticFiles }),
    resolveUrl: urlResolver(options.urls),
    fragments: new FragmentStores(options.cache, now, options.onCacheError),
    now,
    onIncludeError: debug ? undefined : options.onIncludeError,
  }
}

function registryFor(options: EngineOptions, { stringIfInvalid, debug, limits, onIncludeError }: Config): Registry {
  const { strict = false, multilineTags = false, underscoreNames = [], builtins = [], libraries = {} } = options
  const language = {
    stringIfInvalid,
    strict,
    debug,
    multilineTags,
    underscoreNames,
    guardedNames: UNINLINABLE_NAMES,
    guardsIncludes: onIncludeError !== undefined,
    hasDeadline: limits.deadline !== Infinity,
    maxNesting: limits.nesting,
    maxCodeSize: Math.max(4 * limits.templateSize, 2 ** 20),
  }
  return new Registry(language, [...builtins.map((library) => [undefined, library] as const), ...Object.entries(libraries)])
}

function atOnce(found: MaybePromise<Runnable>): Template {
  if (!isPending(found)) return Template.of(found)
  const error = new PendingValueError(found)
  error.message = 'A loader is async. Use getTemplateAsync() or selectTemplateAsync().'
  throw error
}

function listed(names: readonly string[]): readonly string[] {
  if (Array.isArray(names)) return names
  throw new TypeError(`selectTemplate() takes an array of names, not ${describe(names)}. For one name, use getTemplate().`)
}

/** Loads, compiles and keeps Django templates. */
export class Engine {
  readonly name: string
  readonly debug: boolean
  /** @internal */
  readonly finder: SourceFinder
  readonly #store: TemplateStore

  constructor(options: EngineOptions = {}) {
    checkEngineOptions(options)
    const config = configFor(options)
    this.name = options.name ?? 'django'
    this.debug = config.debug
    this.finder = new SourceFinder(options, 'templates', this.name)
    this.#store = new TemplateStore(config, this.finder, registryFor(options, config), this.name)
  }

  /** @internal */
  static storeOf(engine: Engine): TemplateStore {
    return engine.#store
  }

  /** `page.html#row` gives the partial `row` of that template. */
  getTemplate(name: string): Template {
    return atOnce(this.#store.get(name))
  }

  /** The first of `names` that exists. */
  selectTemplate(names: readonly string[]): Template {
    return atOnce(this.#store.select(listed(names)))
  }

  /** For an engine with an async loader. */
  async getTemplateAsync(name: string): Promise<Template> {
    return Template.of(await this.#store.get(name))
  }

  async selectTemplateAsync(names: readonly string[]): Promise<Template> {
    return Template.of(await this.#store.select(listed(names)))
  }

  /** Compiles `source`. The engine does not keep the result. */
  fromString(source: string): Template {
    if (typeof source !== 'string') throw new TypeError(`fromString() takes a string, not ${describe(source)}.`)
    return Template.of(this.#store.fromString(source))
  }

  /** With the file that `nuages types` writes, TypeScript checks the name and the variables. */
  renderToString<Name extends string | readonly string[]>(
    name: TemplateName<Name>,
    ...rest: RenderArguments<Name, RenderOptions>
  ): string
  renderToString(name: string | readonly string[], data?: object, options?: RenderOptions): string {
    return (Array.isArray(name) ? this.selectTemplate(name) : this.getTemplate(name as string)).render(data, options)
  }

  /** Reads templates and catalogs again, when they are next needed. */
  reset(): void {
    const { config } = this.#store
    this.finder.reset()
    config.languages.reset()
    config.settings = config.settings.withLanguage(config.languages.get(''))
  }
}
