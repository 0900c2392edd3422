import type { Message } from '../../../i18n/message'
import type { Origin } from '../../../loaders/origin'
import { settle } from '../../../values'
import type { BackendRenderOptions, BackendTemplate, CompiledTemplate } from '../foreign'
import type { Environment } from './environment'
import { Host, type Located, native } from './host'

interface Analysis {
  messages: Message[]
  /** The names that its tags load, where they are quoted. */
  references: string[]
}

type Found = [id: string, plural: string | undefined, context: string | undefined, note: string, line: number]

let lastId = 0

/** A source that the addon compiles when it needs to. It owns no native memory. */
export class JinjaTemplate implements CompiledTemplate {
  readonly id = ++lastId
  /** What the addon knows it by. */
  readonly key: string
  readonly source: string
  readonly origin: Origin
  readonly #environment: Environment
  #analysis: Analysis | undefined

  constructor(environment: Environment, source: string, origin: Origin) {
    this.#environment = environment
    this.key = origin.templateName?.toWellFormed() ?? `<string ${this.id}>`
    this.source = source.replace(/\r\n?/g, '\n')
    this.origin = origin
  }

  /** Throws its syntax error, if it has one. */
  check(): void {
    new Host(this.#environment, this).run(native.jinjaCompile)
  }

  analyze(): Analysis {
    if (this.#analysis !== undefined) return this.#analysis
    const host = new Host(this.#environment, this)
    host.run(native.jinjaAnalyze)
    const [found, references] = host.analysis as [Found[], string[]]
    const messages = found.map(([id, plural, context, note, line]) => ({
      id,
      ...(plural !== undefined && { plural }),
      ...(context !== undefined && { context }),
      comments: note === '' ? [] : note.split('\n').map((part) => part.trim()),
      line,
    }))
    return (this.#analysis = { messages, references })
  }

  render(data: object, options: BackendRenderOptions): string {
    return new Host(this.#environment, this, data, options).run(native.jinjaRender)
  }

  /** MiniJinja cannot pause, so whatever has to be waited for is waited for first. */
  async renderAsync(data: object, options: BackendRenderOptions): Promise<string> {
    const located = new Map<string, Located>([[this.key, this]])
    const waits = [settle(data), settle(options.requestVariables), this.#loadReferences(located)]
    const [settled, requestVariables] = (await Promise.all(waits)) as [object, Record<string, unknown> | undefined]
    options.signal?.throwIfAborted()
    return new Host(this.#environment, this, settled, { ...options, requestVariables }, located).run(native.jinjaRender)
  }

  async #loadReferences(located: Map<string, Located>): Promise<void> {
    const load = async (name: string): Promise<void> => {
      if (located.has(name)) return
      located.set(name, { failure: undefined })
      try {
        const template = ((await this.#environment.engine.loadTemplate(name)) as BackendTemplate<JinjaTemplate>).compiled
        located.set(name, template)
        await template.#loadReferences(located)
      } catch (failure) {
        // It counts only if the render gets to that tag.
        located.set(name, { failure })
      }
    }
    await Promise.all(this.analyze().references.map(load))
  }
}
