import type { Origin } from '../loaders/origin'
import type { Checks } from '../options/checks'
import type { Registry } from '../runtime/compiled/registry'
import { TemplateStore } from '../runtime/compiled/store'
import type { Config } from '../runtime/config'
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
export abstract class CompilingEngine extends BaseEngine<Template> {
  readonly #store: TemplateStore
  readonly #registry: Dialect['registry']

  /** @internal */
  constructor(options: BaseEngineOptions, { registry, ...dialect }: Dialect) {
    let store!: TemplateStore
    super(options, {
      ...dialect,
      open: (config, finder, name) => supplyOf((store = new TemplateStore(config, finder, registry(config), name))),
    })
    this.#store = store
    this.#registry = registry
  }

  /** @internal */
  static storeOf(engine: CompilingEngine): TemplateStore {
    return engine.#store
  }

  /** @internal The engine's templates, as they would be with more directories. The engine itself stays as it is. */
  static widened(engine: CompilingEngine, before: readonly string[], after: readonly string[]): Pick<TemplateSupply<Template>, 'get'> {
    const { config } = engine.#store
    return supplyOf(new TemplateStore(config, engine.finder.widened(before, after), engine.#registry(config), engine.name))
  }

  protected compile(source: string, origin: Origin): CompiledTemplate {
    return Template.of(this.#store.compile({ origin, text: source }))
  }
}
