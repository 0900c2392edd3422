import type { Analysis } from './outline/types'
import { type Runnable, runnableOf } from '../runtime/compiled/runnable'
import type { LoadedTemplate, RenderOptions } from '../runtime/renderable'
import type { Origin } from '../loaders/origin'
import { brand } from '../options/copies'
import { runAsync, runSync } from '../runtime/run'
import { RenderStream } from '../runtime/stream'
import { Encoding } from '../runtime/writer'

/** A compiled template, or one of its partials. An engine makes these. It can serve many renders at once. */
export class Template implements LoadedTemplate {
  readonly #runnable: Runnable

  private constructor(runnable: Runnable) {
    if (typeof runnable?.reader !== 'function') {
      throw new TypeError('An engine makes templates. Call new Engine().fromString(source), or engine.getTemplate(name).')
    }
    this.#runnable = runnable
    runnableOf.set(this, runnable)
  }

  /** @internal */
  static of(runnable: Runnable): Template {
    return (runnable.face ??= new Template(runnable)) as Template
  }

  get origin(): Origin {
    return this.#runnable.origin
  }

  /** For a partial, its own text, with its opening and end tags. */
  get source(): string {
    const { holder, partial } = this.#runnable
    if (partial === undefined) return holder.source
    return (require('./outline/tree') as typeof import('./outline/tree')).partialSource(holder, partial)
  }

  render(data?: object, options?: RenderOptions): string {
    return runSync(this.#runnable, data, options, Encoding.String) as string
  }

  /** Renders straight to UTF-8. */
  renderToBuffer(data?: object, options?: RenderOptions): Buffer {
    return runSync(this.#runnable, data, options, Encoding.Utf8) as Buffer
  }

  /** Awaits each promise that the template reaches. */
  renderAsync(data?: object, options?: RenderOptions): Promise<string> {
    return runAsync(this.#runnable, data, options, Encoding.String) as Promise<string>
  }

  /** `renderAsync`, straight to UTF-8. */
  renderToBufferAsync(data?: object, options?: RenderOptions): Promise<Buffer> {
    return runAsync(this.#runnable, data, options, Encoding.Utf8) as Promise<Buffer>
  }

  /** Gives UTF-8 chunks as they are asked for, and sends what is ready before it waits. */
  renderToStream(data?: object, options?: RenderOptions): AsyncIterableIterator<Buffer> {
    return new RenderStream(this.#runnable, data, options)
  }

  /** Lists what the template needs, through its parents, partials and quoted includes. It renders nothing. */
  analyze(): Analysis {
    return (require('./outline/analyze') as typeof import('./outline/analyze')).analyze(this.#runnable)
  }
}

brand(Template, 'Template')
