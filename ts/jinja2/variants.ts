/** Whether a template escapes is decided when it compiles, so a render's own `autoescape` needs a second copy of it. */
import type { Compiled } from '../runtime/compiled/compiled'
import type { FrontEnd } from '../runtime/compiled/front-end'
import { Registry } from '../runtime/compiled/registry'
import { TemplateStore } from '../runtime/compiled/store'
import type { Render } from '../runtime/render'
import { Header } from '../native'
import type { Environment } from './environment'
import { environmentOf } from './linking'

/** An engine's templates, all with one setting of `autoescape`. */
export class Variant implements FrontEnd {
  readonly helpers: FrontEnd['helpers']
  readonly #store: TemplateStore
  readonly #copies = new WeakMap<Compiled, Compiled>()

  constructor(
    readonly environment: Environment,
    private readonly escapes: boolean,
    { config, finder, registry }: TemplateStore,
  ) {
    this.helpers = environment.helpers
    this.#store = new TemplateStore(config, finder, new Registry(registry.options, [], this), 'jinja2')
  }

  get edition(): number {
    return this.environment.edition
  }

  parse(template: Compiled): ReturnType<FrontEnd['parse']> {
    return this.environment.parse(template, this.escapes)
  }

  resolve(name: string): string {
    return name
  }

  copyOf(template: Compiled): Compiled {
    if (!this.#copies.has(template)) this.#copies.set(template, this.#store.compile({ origin: template.origin, text: template.source }))
    return this.#copies.get(template) as Compiled
  }
}

/** The template to render in place of the one that a render has just begun with, if any. */
export function variantOf(render: Render, template: Compiled): Compiled | undefined {
  const escapes = render.options?.autoescape ?? (render.settings.autoescape ? undefined : false)
  if (escapes === undefined || template.registry.frontEnd instanceof Variant) return undefined
  // Readers say of each value whether it is escaped, so the renderer has to stay ready to.
  render.settings = render.settings.withAutoescape(true)
  render.settings.put(render.writer.tape, Header.Words)
  const environment = environmentOf(template)
  return (environment.variants[Number(escapes)] ??= new Variant(environment, escapes, template.store)).copyOf(template)
}
