/** What a custom tag is given while it renders. */
import type { IncomingMessage } from 'node:http'
import { types } from 'node:util'
import type { Compiled } from '../runtime/compiled/compiled'
import { Site } from '../runtime/compiled/site'
import { Context, type Enclosing, enclosing } from '../runtime/context'
import { TemplateError } from '../errors'
import { andThen, type MaybePromise } from '../values/pending'
import { markup } from '../runtime/helpers/values'
import { nested } from '../runtime/nested'
import type { Render } from '../runtime/render'
import { Scope } from '../runtime/scope'
import { drive, type Task } from '../runtime/task'
import { asPartOf } from '../runtime/thread'
import { isSafe, SafeString } from '../text/safe'
import { isPending, PendingValueError } from '../values'
import { EngineTools } from './tools'
import type { RenderTag, TagContext, Tools } from './types'

const OVERLAP =
  'A part or an expression of this tag gave a promise, and the tag went on without waiting. ' +
  'Write its render function as a generator, and yield each one.'

/** For each template, the site through which its tags include others. */
const sites = new WeakMap<Compiled, Site>()

function siteFor(holder: Compiled): Site {
  if (!sites.has(holder)) sites.set(holder, new Site(holder))
  return sites.get(holder) as Site
}

export class LiveContext extends Context implements TagContext {
  readonly #render: Render
  readonly #holder: Compiled
  /** The part that is waiting. Parts share the render's state, so they run one at a time. */
  #waiting: PromiseLike<unknown> | undefined
  #isClosed = false

  constructor(render: Render, holder: Compiled) {
    super(render.scope)
    this.#render = render
    this.#holder = holder
  }

  override get autoescape(): boolean {
    return this.#render.settings.autoescape
  }

  get request(): Request | IncomingMessage | undefined {
    return this.#render.options?.request
  }

  get language(): string | null {
    return this.#render.settings.language.code
  }

  get timeZone(): string {
    return this.#render.settings.zone.name
  }

  get renderContext(): Map<unknown, unknown> {
    return this.#render.frame.state
  }

  override [enclosing](): Enclosing {
    const { config, settings, options } = this.#render
    return { config, settings, options }
  }

  get #tools(): Tools {
    return new EngineTools(this.#render.config, this.#render.settings)
  }

  gettext(...args: Parameters<Tools['gettext']>): string {
    return this.#tools.gettext(...args)
  }

  pgettext(...args: Parameters<Tools['pgettext']>): string {
    return this.#tools.pgettext(...args)
  }

  ngettext(...args: Parameters<Tools['ngettext']>): string {
    return this.#tools.ngettext(...args)
  }

  npgettext(...args: Parameters<Tools['npgettext']>): string {
    return this.#tools.npgettext(...args)
  }

  url(...args: Parameters<Tools['url']>): string {
    return this.#tools.url(...args)
  }

  static(...args: Parameters<Tools['static']>): string {
    return this.#tools.static(...args)
  }

  include(name: unknown, values: object = {}, { only = false } = {}): MaybePromise<SafeString> {
    return andThen(siteFor(this.#holder).find(this.#render, name), (template) => {
      const scope = only ? new Scope({}) : this.#render.scope
      const read = (render: Render): unknown => {
        render.enter([])
        render.scope = scope
        new Context(scope).push(values)
        return template.reader(render)(render)
      }
      return LiveContext.run(this, read, (render) => (render.leave(), scope.pop(), new SafeString(render.endCapture())))
    })
  }

  /** The template that the tag stands in. */
  static holderOf(context: TagContext): Compiled {
    return (context as LiveContext).#holder
  }

  /** The render of the tag that was given `context`, if that tag may run a part or an expression now. */
  static renderOf(context: TagContext): Render {
    if (!(context instanceof LiveContext) || context.#isClosed || context.#render.isOver) {
      throw new TemplateError('A part or an expression needs the context of a tag that is still rendering.')
    }
    if (context.#waiting !== undefined) throw new TemplateError(OVERLAP)
    return context.#render
  }

  /** Runs a reader for the tag that was given `context`. `finish` must end the capture. */
  static run<T>(
    context: TagContext,
    read: (render: Render) => unknown,
    finish: (render: Render, result: unknown) => T,
  ): MaybePromise<T> {
    const render = LiveContext.renderOf(context)
    const result = nested(render, () => read(render), (value) => finish(render, value))
    if (isPending(result)) {
      const live = context as LiveContext
      const done = (): void => (live.#waiting = undefined)
      live.#waiting = result.then(done, done)
    }
    return result
  }

  /** Calls `end` once no part is running. It is an error if one was. */
  static close<T>(context: LiveContext, end: () => T): MaybePromise<T> {
    context.#isClosed = true
    if (context.#waiting === undefined) return end()
    return context.#waiting.then(() => {
      end()
      throw new TemplateError(OVERLAP)
    })
  }
}

const succeed = (context: LiveContext, scope: Scope, layers: number, value: unknown): unknown =>
  LiveContext.close(context, () => (scope.popTo(layers), value))
const fail = (context: LiveContext, error: unknown): unknown => LiveContext.close(context, () => { throw error })

/** Calls a tag's function with a context, and then removes any layers that it left. */
export function withContext(render: Render, holder: Compiled, run: (context: TagContext) => unknown): unknown {
  const context = new LiveContext(render, holder)
  const { scope } = render
  const { layers } = scope
  let result: unknown
  try {
    result = run(context)
  } catch (error) {
    return fail(context, error)
  }
  if (!isPending(result)) return succeed(context, scope, layers, result)
  if (!render.suspends) throw new PendingValueError(result)
  return Promise.resolve(result).then((value) => succeed(context, scope, layers, value), (error) => fail(context, error))
}

/** Passes on to the render only what is pending, so that a tag may yield any value. */
function* pendingOf(render: Render, steps: Task): Task {
  let step = steps.next()
  while (!step.done) {
    let value: unknown = step.value
    if (isPending(value)) {
      if (!render.suspends) throw new PendingValueError(value)
      try {
        value = yield value
      } catch (error) {
        step = steps.throw(error)
        continue
      }
    }
    step = steps.next(value)
  }
  return step.value
}

export function runCustomTag(render: Render, holder: Compiled, renderTag: RenderTag): MaybePromise<string> {
  const output = withContext(render, holder, (context) => {
    const result = renderTag(context)
    return typeof result === 'object' && !isSafe(result) && types.isGeneratorObject(result) ? drive(render, pendingOf(render, result as Task)) : result
  })
  if (!isPending(output)) return markup(output ?? '')
  return Promise.resolve(output).then((value) => asPartOf(render, () => markup(value ?? '')))
}
