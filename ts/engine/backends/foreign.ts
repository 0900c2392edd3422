/** Templates that another library compiles and renders: those of the Nunjucks backend, and of users' own. */
import type { Source, SourceFinder } from '../../loaders/finder'
import type { Origin } from '../../loaders/origin'
import { TemplateCache } from '../../loaders/template-cache'
import type { Config } from '../../runtime/config'
import { Context, enclosing, RequestContext } from '../../runtime/context'
import type { LoadedTemplate, RenderOptions } from '../../runtime/renderable'
import { factsOf, settingsFor } from '../../runtime/run'
import { PendingValueError } from '../../values'
import { andThen, isPending, type MaybePromise } from '../../values/pending'
import { requestVariables } from '../../request/request-variables'

export interface BackendRenderOptions extends RenderOptions {
  /** With a request: `request`, `csrf_input`, `csrf_token` and the context processors' variables. */
  requestVariables?: Record<string, unknown>
}

/** What a backend makes of a source. */
export interface CompiledTemplate {
  render(data: object, options: BackendRenderOptions): string
  /** Default: `render`. */
  renderAsync?(data: object, options: BackendRenderOptions): MaybePromise<string>
}

function variablesOf(data: object | undefined): object {
  if (data instanceof Context) return data.flatten()
  if (typeof (data ??= {}) === 'object' && !Array.isArray(data)) return data
  throw new TypeError("A template's data must be an object.")
}

/** Adds what a `Context` and a request bring. */
function completeOptions(config: Config, data: unknown, given: RenderOptions): MaybePromise<BackendRenderOptions> {
  const options = { ...given }
  const outer = data instanceof Context ? data[enclosing]() : undefined
  if (outer !== undefined) {
    options.language ??= outer.settings.language.code ?? undefined
    options.timeZone ??= outer.settings.zone.name
  }
  const settings = settingsFor(config, options)
  if (data instanceof Context && data.autoescape !== undefined) options.autoescape ??= data.autoescape
  if (data instanceof RequestContext) options.request ??= data.request
  // A tag's variables already hold what the context processors gave.
  if (!options.request) return outer?.options?.request ? { ...options, request: outer.options.request } : options
  const processors = [...config.contextProcessors, ...(data instanceof RequestContext ? data.processors : [])]
  const variables = requestVariables(processors, options.request, factsOf(config, settings))
  return andThen(variables, (known) => ({ ...options, requestVariables: known }))
}

function unlessAborted(page: MaybePromise<string>, signal: AbortSignal): Promise<string> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason)
    signal.addEventListener('abort', abort)
    void Promise.resolve(page)
      .then(resolve, reject)
      .finally(() => signal.removeEventListener('abort', abort))
  })
}

/** @internal */
export class BackendTemplate<Compiled extends CompiledTemplate = CompiledTemplate> implements LoadedTemplate {
  readonly origin: Origin
  readonly source: string
  readonly compiled: Compiled
  readonly #config: Config

  constructor({ origin, text }: Source, compiled: Compiled, config: Config) {
    this.origin = origin
    this.source = text
    this.compiled = compiled
    this.#config = config
  }

  render(data?: object, options: RenderOptions = {}): string {
    const completed = completeOptions(this.#config, data, options)
    if (isPending(completed)) throw new PendingValueError(completed)
    return this.compiled.render(variablesOf(data), completed)
  }

  renderToBuffer(data?: object, options?: RenderOptions): Buffer {
    return Buffer.from(this.render(data, options))
  }

  async renderAsync(data?: object, options: RenderOptions = {}): Promise<string> {
    const { compiled } = this
    const { signal } = options
    signal?.throwIfAborted()
    const render = compiled.renderAsync ?? compiled.render
    const completed = completeOptions(this.#config, data, options)
    const page = andThen(completed, (known) => render.call(compiled, variablesOf(data), known))
    return signal ? unlessAborted(page, signal) : page
  }

  async renderToBufferAsync(data?: object, options?: RenderOptions): Promise<Buffer> {
    return Buffer.from(await this.renderAsync(data, options))
  }

  /** Other libraries render whole, so the page is one chunk. */
  async *renderToStream(data?: object, options?: RenderOptions): AsyncIterable<Uint8Array> {
    yield await this.renderToBufferAsync(data, options)
  }
}

/** @internal */
export class ForeignTemplates extends TemplateCache<BackendTemplate, BackendTemplate> {
  constructor(
    private readonly config: Config,
    finder: SourceFinder,
    private readonly className: string,
    private readonly compileSource: (source: string, origin: Origin) => CompiledTemplate,
  ) {
    super(finder)
  }

  protected build(source: Source): BackendTemplate {
    const compiled = this.compileSource(source.text, source.origin)
    if (typeof compiled?.render !== 'function') {
      throw new TypeError(`${this.className}.compile must return an object with a render method.`)
    }
    return new BackendTemplate(source, compiled, this.config)
  }

  protected sizeOf(template: BackendTemplate): number {
    return template.source.length
  }
}
