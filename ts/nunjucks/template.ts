/** Nunjucks's `Template`. */
import { CompilingEngine } from '../engine/compiling-engine'
import { Template as EngineTemplate } from '../engine/template'
import { FROM_STRING } from '../loaders/origin'
import { runnableOf } from '../runtime/compiled/runnable'
import type { RenderOptions } from '../runtime/renderable'
import { Environment } from './environment'
import type { Callback } from './loaders'
import { runDetached } from './runtime/detached'
import { isSafe } from './runtime/safe'
import { compilers, own, runModule } from './runtime/templates'
import { describe } from './runtime/values'

/** @internal Calls `callback` later, with what `work` gives or throws. What the callback itself throws is not caught. */
export function answer<T>(callback: Callback<T>, work: () => T | PromiseLike<T>): void {
  const fail = (error: unknown): void => process.nextTick(callback, error)
  const succeed = (result: T): void => process.nextTick(callback, null, result)
  try {
    const result = work()
    if (result instanceof Promise) result.then(succeed, fail)
    else succeed(result as T)
  } catch (error) {
    fail(error)
  }
}

export class Template {
  readonly env: Environment
  readonly path: string | undefined
  readonly tmplStr: string
  #compiled: EngineTemplate | undefined

  /** With `eagerCompile`, a syntax error is thrown here and not by the first render. */
  constructor(source: string, env?: Environment, path?: string, eagerCompile?: boolean) {
    const wrapped = source as { type?: unknown; obj?: unknown } | undefined
    const text: unknown = wrapped?.type === 'string' ? wrapped.obj : isSafe(source) ? String(source) : source
    if (typeof text !== 'string') throw new TypeError(`A template's source must be a string, not ${describe(source)}.`)
    this.env = env ?? new Environment()
    this.path = path
    this.tmplStr = text
    compilers.set(this, () => this.#compile())
    if (eagerCompile) this.compile()
  }

  /** @internal */
  static around(compiled: EngineTemplate, env: Environment): Template {
    const template = new Template(compiled.source, env, compiled.origin.name)
    template.#compiled = compiled
    return template
  }

  /** @internal */
  static compiledOf(template: Template): EngineTemplate {
    return template.#compile()
  }

  #compile(): EngineTemplate {
    const { path, tmplStr: text } = this
    const origin = path ? { name: path, templateName: path, loaderName: undefined } : FROM_STRING
    return (this.#compiled ??= EngineTemplate.of(CompilingEngine.storeOf(this.env.engine).compile({ origin, text })))
  }

  compile(): void {
    this.#compile()
  }

  render(data?: object | null): string
  render(callback: Callback<string>): null
  render(data: object | null | undefined, callback: Callback<string>): null
  render(data?: object | null, callback?: Callback<string>): string | null
  render(data?: object | null, callback?: Callback<string>): string | null {
    if (typeof data === 'function') return this.render(undefined, data as Callback<string>)
    if (!callback) return renderNow(this.env, this.#compile(), data)
    answer(callback, () => renderSoon(this.env, this.#compile(), data))
    return null
  }

  /** Gives the template's macros, as functions, and the variables that it sets. */
  getExported(callback: Callback<Record<string, unknown>>): void
  getExported(data: object, callback: Callback<Record<string, unknown>>): void
  getExported(data: object, callback = data as Callback<Record<string, unknown>>): void {
    let exported: Record<string, unknown> | undefined
    try {
      const compiled = own(runnableOf.get(this.#compile())!)
      runDetached(
        compiled.config,
        (render) => {
          const context = Environment.languageOf(this.env).start(render)
          runModule(render, compiled, context, undefined)
          exported = context.getExported()
        },
        data === callback ? undefined : data,
      )
    } catch (error) {
      return callback(error as Error, null)
    }
    callback(null, exported)
  }
}

/** `opts.autoescape` may be changed at any time. */
function optionsFor(env: Environment): RenderOptions | undefined {
  const autoescape = Boolean(env.opts.autoescape)
  return autoescape === CompilingEngine.configOf(env.engine).settings.autoescape ? undefined : { autoescape }
}

/** Nunjucks takes the own properties of any value. */
const variablesOf = (data: unknown): object | undefined => (typeof data === 'object' && !Array.isArray(data) ? (data ?? undefined) : { ...(data as object) })

/** @internal */
export const renderNow = (env: Environment, template: EngineTemplate, data: unknown): string => template.render(variablesOf(data), optionsFor(env))

/** @internal A synchronous render is quicker, so it is used wherever the environment has nothing that waits. */
export function renderSoon(env: Environment, template: EngineTemplate, data: unknown): string | Promise<string> {
  return Environment.mayWait(env) ? template.renderAsync(variablesOf(data), optionsFor(env)) : renderNow(env, template, data)
}
