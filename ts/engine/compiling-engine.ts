import { EngineTools } from '../libraries/tools'
import type { Tools } from '../libraries/types'
import type { Origin } from '../loaders/origin'
import type { Checks } from '../options/checks'
import type { Registry } from '../runtime/compiled/registry'
import { TemplateStore } from '../runtime/compiled/store'
import type { Config } from '../runtime/config'
import { settingsFor } from '../runtime/run'
import { type Name, plainName } from '../text/name'
import { andThen } from '../values/pending'
import type { CompiledTemplate } from './backends/foreign'
import { BaseEngine, type TemplateSupply } from './base'
import type { BaseEngineOptions } from './options'
import { Template } from './template'

/** @internal One of the languages that Nuages compiles itself. */
export interface Dialect {
  /** What errors call the class. */
  readonly title: string
  readonly defaultName: string
  /** Of every option, the base's too. */
  readonly checks: Checks
  /** A file's `\r\n` is not read as `\n`. */
  readonly keepsLineEnds?: boolean
  /** Called once the options have passed. */
  registry(config: Config): Registry
}

function supplyOf(store: TemplateStore): TemplateSupply<Template> {
  return {
    compile: (source) => Template.of(store.compile(source)),
    get: (name) => andThen(store.get(name), Template.of),
    select: (names) => andThen(store.select(names), Template.of),
  }
}

/** An engine whose templates become readers and programs. */
export abstract class CompilingEngine extends BaseEngine<Template> implements Tools {
  readonly #store: TemplateStore

  /** @internal */
  constructor(options: BaseEngineOptions, { registry, ...dialect }: Dialect) {
    let store!: TemplateStore
    super(options, {
      ...dialect,
      open: (config, finder, name) => supplyOf((store = new TemplateStore(config, finder, registry(config), name))),
    })
    this.#store = store
  }

  /** @internal */
  static storeOf(engine: CompilingEngine): TemplateStore {
    return engine.#store
  }

  /** @internal The engine's templates, as they would be with more directories. The engine itself stays as it is. */
  static widened(engine: CompilingEngine, before: readonly string[], after: readonly string[]): Pick<TemplateSupply<Template>, 'get'> {
    const { config, registry } = engine.#store
    return supplyOf(new TemplateStore(config, engine.finder.widened(before, after), registry, engine.name))
  }

  /** The methods below, in the language that a render would choose for this code or `Accept-Language` header. */
  inLanguage(language: Name | undefined): Tools {
    const { config } = this.#store
    return new EngineTools(config, settingsFor(config, { language: plainName(language ?? '') }))
  }

  /** In the engine's own language. */
  gettext(...args: Parameters<Tools['gettext']>): string {
    return this.inLanguage('').gettext(...args)
  }

  pgettext(...args: Parameters<Tools['pgettext']>): string {
    return this.inLanguage('').pgettext(...args)
  }

  ngettext(...args: Parameters<Tools['ngettext']>): string {
    return this.inLanguage('').ngettext(...args)
  }

  npgettext(...args: Parameters<Tools['npgettext']>): string {
    return this.inLanguage('').npgettext(...args)
  }

  url(...args: Parameters<Tools['url']>): string {
    return this.inLanguage('').url(...args)
  }

  static(...args: Parameters<Tools['static']>): string {
    return this.inLanguage('').static(...args)
  }

  protected compile(source: string, origin: Origin): CompiledTemplate {
    return Template.of(this.#store.compile({ origin, text: source }))
  }
}
