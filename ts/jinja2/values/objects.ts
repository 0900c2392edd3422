/** The values that only Jinja2 has. Their state is private, since readers try `value.name` directly. */
import { TemplateError } from '../../errors'
import type { Render } from '../../runtime/render'
import { hideMethods } from '../../values/builtins'
import { type Definitions, Signature } from './signature'

/** A variable that has not been set, or an argument that was not given. */
export const UNSET = Symbol('unset')

/** Stands for the undefined value of an `if` with no `else`, in the modes where other undefined values are not lenient. */
export const BLANK: object = Object.freeze(new String(''))

export const isUndefined = (value: unknown): boolean => value === undefined || value === BLANK

/** The key under which a class of this module keeps the methods that templates can call. */
export const METHODS = Symbol('methods')

/** One place where a template calls something. */
export interface CallSite {
  /** The callee's source. */
  readonly quote: string
  readonly escapes: boolean
  /** How many of the first arguments are quoted text. */
  readonly quoted: number
  /** The last function that a template was found to be allowed to call. */
  checked: unknown
  /** For a constant message: its last translation, and the language of that. */
  message: unknown
  language: unknown
}

/** A method of a Python type, or a built-in function, whose first argument is then the render. */
export class Builtin {
  readonly #signature: Signature<CallSite>
  readonly #name: string
  readonly #takesRender: boolean

  constructor(name: string, definition: Definitions<CallSite>[string], takesRender = false) {
    this.#signature = new Signature(`${name}()`, definition)
    this.#name = name
    this.#takesRender = takesRender
  }

  run(render: Render, site: CallSite, owner: unknown, values: readonly unknown[], names: readonly string[]): unknown {
    return this.#signature.call(site, this.#takesRender ? render : owner, values, names)
  }

  toString(): string {
    return `<built-in ${this.#takesRender ? 'function' : 'method'} ${this.#name}>`
  }
}

export type Methods = ReadonlyMap<string, Builtin>

export function methodsFrom(definitions: Definitions<CallSite>, takesRender = false): Methods {
  return new Map(Object.entries(definitions).map(([name, definition]) => [name, new Builtin(name, definition, takesRender)]))
}

/** A method that was read without being called. */
export class Bound {
  readonly #parts: { readonly callee: unknown; readonly owner: unknown }

  constructor(callee: unknown, owner: unknown) {
    this.#parts = { callee, owner }
  }

  static parts(bound: Bound): { readonly callee: unknown; readonly owner: unknown } {
    return bound.#parts
  }
}

export const unbound = (value: unknown): unknown => (value instanceof Bound ? Bound.parts(value).callee : value)

/** What prints when it is called: a macro, a block or a recursive loop. */
export abstract class Writing {
  /** Calls a reader, and gives what that gives. `values` ends with those of the keywords, and may be changed. */
  abstract write(render: Render, values: unknown[], names: readonly string[]): unknown
}

/** Sets a field of any name, `__proto__` too. */
export function define(owner: object, name: string, value: unknown): void {
  if (name !== '__proto__') (owner as Record<string, unknown>)[name] = value
  else Object.defineProperty(owner, name, { value, enumerable: true, writable: true, configurable: true })
}

/** Its attributes are its own fields. */
export class Namespace {}

export function setAttribute(owner: unknown, name: string, value: unknown): void {
  if (!(owner instanceof Namespace)) throw new TemplateError(`Cannot set '${name}': only the attributes of a namespace() can be set.`)
  define(owner, name, value)
}

/** Its fields are what a template exports, and its text is what that template printed. */
export class Module {
  readonly #name: string
  readonly #text: string

  constructor(name: string, text: string) {
    this.#name = name
    this.#text = text
  }

  static nameOf(module: Module): string {
    return module.#name
  }

  static textOf(module: Module): string {
    return module.#text
  }
}

export class Range {
  readonly #start: number
  readonly #stop: number
  readonly #step: number

  constructor(start: number, stop: number, step: number) {
    this.#start = start
    this.#stop = stop
    this.#step = step
  }

  get start(): number {
    return this.#start
  }

  get stop(): number {
    return this.#stop
  }

  get step(): number {
    return this.#step
  }

  get length(): number {
    return Math.max(0, Math.ceil((this.#stop - this.#start) / this.#step))
  }

  *[Symbol.iterator](): Iterator<number> {
    for (let index = 0; index < this.length; index++) yield this.#start + index * this.#step
  }

  toString(): string {
    return `range(${this.#start}, ${this.#stop}${this.#step === 1 ? '' : `, ${this.#step}`})`
  }
}

for (const owner of [Builtin, Bound, Writing, Namespace, Module, Range]) hideMethods(owner)
