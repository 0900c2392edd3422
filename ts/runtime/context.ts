import type { IncomingMessage } from 'node:http'
import type { ContextProcessor } from '../request/run-processors'
import { TemplateError } from '../errors'
import { BOOLEAN, checkValues, FUNCTION, listOf } from '../options/checks'
import { brand, refuseOtherCopy } from '../options/copies'
import { type Name, plainName } from '../text/name'
import type { Config } from './config'
import type { RenderOptions } from './renderable'
import { Scope } from './scope'
import type { Settings } from './settings'
import { describe, entriesOf, isPending, isPlainObject, WholeFloat } from '../values'

export interface ContextOptions {
  /** Overrides the engine's option. */
  autoescape?: boolean
}

/** @internal */
export const enclosing = Symbol('enclosing')

/** @internal The render that a tag's context comes from. A template that is rendered with that context goes on like it. */
export interface Enclosing {
  readonly config: Config
  readonly settings: Settings
  readonly options: RenderOptions | undefined
}

const NO_OPTIONS: ContextOptions = {}

function scopeOver(data: object): Scope {
  refuseOtherCopy(data)
  if (typeof data === 'object' && data !== null && !Array.isArray(data) && !isPending(data)) return new Scope(data)
  throw new TypeError(`A context takes an object of names, not ${describe(data)}.`)
}

/** A stack of variables. Any render takes one in place of its data. It never writes to the objects that it is given. */
export class Context {
  readonly #scope: Scope
  /** The layers below this belong to a template, and cannot be popped. */
  readonly #floor: number
  readonly #autoescape: boolean | undefined
  readonly #enclosing: Enclosing | undefined

  constructor(data: object = {}, options: ContextOptions = NO_OPTIONS) {
    // A tag is given a new context for each call.
    if (options !== NO_OPTIONS) checkValues('Context', options, { autoescape: BOOLEAN })
    this.#scope = data instanceof Scope ? data : data instanceof Context ? data.#scope.copy() : scopeOver(data)
    this.#floor = this.#scope.layers
    this.#autoescape = options.autoescape
    this.#enclosing = data instanceof Context ? data[enclosing]() : undefined
  }

  /** @internal */
  [enclosing](): Enclosing | undefined {
    return this.#enclosing
  }

  /** @internal */
  static scopeOf(context: Context): Scope {
    return context.#scope
  }

  get autoescape(): boolean | undefined {
    return this.#autoescape
  }

  /** A variable as it is stored: a function is not called. */
  get(name: Name, otherwise?: unknown): unknown {
    const value = this.#scope.get(plainName(name))
    if (value === undefined) return otherwise
    return value instanceof WholeFloat ? value.valueOf() : value
  }

  has(name: Name): boolean {
    return this.#scope.has(plainName(name))
  }

  /** Sets a variable in the top layer. */
  set(name: Name, value: unknown): void {
    this.#scope.set(plainName(name), value)
  }

  /** Adds a layer, whose variables hide those below until it is popped. */
  push(values: object = {}): void {
    const source = values instanceof Context ? values.#scope : scopeOver(values)
    const entries = values instanceof Map || isPlainObject(values) ? entriesOf(values) : Object.entries(source.flatten())
    this.#scope.push()
    for (const [name, value] of entries) if (typeof name === 'string') this.#scope.bind(name, value)
  }

  /** Removes the top layer, and gives its variables. */
  pop(): Record<string, unknown> {
    if (this.#scope.layers <= this.#floor) throw new TemplateError('pop() was called more often than push().')
    const values = this.#scope.topLayer()
    this.#scope.pop()
    return values
  }

  /** Every variable, in one new object. */
  flatten(): Record<string, unknown> {
    return this.#scope.flatten()
  }
}

brand(Context, 'Context')

/** A context that brings its request, and processors that run after the engine's. */
export class RequestContext extends Context {
  constructor(
    readonly request: Request | IncomingMessage,
    data?: object,
    readonly processors: readonly ContextProcessor[] = [],
    options?: ContextOptions,
  ) {
    super(data, options)
    if (typeof request !== 'object' || request === null) throw new TypeError('RequestContext needs a request first.')
    checkValues('RequestContext', { processors }, { processors: listOf('functions', FUNCTION[1]) })
  }
}
