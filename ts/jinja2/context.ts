/** The variables that a template does not keep in locals. */
import { LazyText } from '../request/request-variables'
import { VariableDoesNotExist } from '../errors'
import { spend, STEP } from '../limits/bounds'
import type { Compiled } from '../runtime/compiled/compiled'
import type { Chain } from '../runtime/compiled/inheritance'
import type { Render } from '../runtime/render'
import { Scope } from '../runtime/scope'
import { SafeString } from '../text/safe'
import { didYouMean } from '../text/suggest'
import { variable } from '../values/attribute'
import type { Environment } from './environment'
import { environmentOf } from './linking'
import { Bound, UNSET } from './values/objects'

const ALL_BITS = 0x3fffffff
const NO_DATA = Object.freeze(Object.create(null) as object)

/** One of 30 bits, by which a reader can tell at a glance that only the data may have a name. */
export function nameBit(name: string): number {
  return 1 << (((name.length * 7 + name.charCodeAt(0) * 3 + name.charCodeAt(name.length - 1)) | 0) % 30)
}

const maskOf = (names: readonly string[]): number => names.reduce((mask, name) => mask | nameBit(name), 0)

interface LocalNames {
  readonly names: readonly string[]
  readonly mask: number
}

export const localNames = (names: readonly string[]): LocalNames => ({ names, mask: maskOf(names) })

const NO_LOCALS = localNames([])
const NO_VALUES: readonly unknown[] = []

/** What the contexts of one render share. */
interface Shared {
  readonly environment: Environment
  /** What the request and the context processors give. As in Django's backend, it wins over the data. */
  readonly fromRequest: object | undefined
  readonly mask: number
  /** The templates that were imported without context. */
  modules: Map<object, unknown> | undefined
}

/** A template's top-level variables, over the locals of the place that included it, over that place's context. */
export class Context {
  /** Has the bit of each name that may hide the data's. */
  declare mask: number
  declare readonly data: object
  declare readonly shared: Shared
  /** The templates whose blocks are in force. */
  declare chain: Chain | undefined
  declare variables: Map<string, unknown> | undefined
  /** Those of `variables` that came from an import, and so are not exported. */
  declare private imported: Set<string> | undefined
  declare private readonly outer: Context | undefined
  declare private readonly locals: LocalNames
  declare private readonly values: readonly unknown[]

  constructor(shared: Shared, data: object, mask: number, outer: Context | undefined, locals: LocalNames, values: readonly unknown[]) {
    this.mask = mask
    this.data = data
    this.shared = shared
    this.chain = outer?.chain
    this.variables = undefined
    this.imported = undefined
    this.outer = outer
    this.locals = locals
    this.values = values
  }

  /** A context for a scoped block, an include or an import. A value may be `UNSET`. */
  derive(locals: LocalNames, values: readonly unknown[]): Context {
    return new Context(this.shared, this.data, this.mask | locals.mask, this, locals, values)
  }

  /** A context with the globals and what the request gives, and nothing else. */
  isolated(): Context {
    return new Context(this.shared, NO_DATA, this.shared.mask, undefined, NO_LOCALS, NO_VALUES)
  }

  /** A copy that does not see what is set from now on. */
  snapshot(): Context {
    const copy = new Context(this.shared, this.data, this.mask, this.outer?.snapshot(), this.locals, this.values)
    spend(STEP * (1 + (this.variables?.size ?? 0)))
    copy.variables = this.variables && new Map(this.variables)
    return copy
  }

  set(name: string, value: unknown): void {
    ;(this.variables ??= new Map()).set(name, value)
    this.mask |= nameBit(name)
    this.imported?.delete(name)
  }

  setImported(name: string, value: unknown): void {
    this.set(name, value)
    ;(this.imported ??= new Set()).add(name)
  }

  exports(name: string): boolean {
    return !name.startsWith('_') && this.variables?.has(name) === true && !this.imported?.has(name)
  }

  /** For the debug page: the variables in sight, nearest first. No getter of the data runs. */
  layers(): unknown[] {
    const locals = this.values.flatMap((value, at) => (value === UNSET ? [] : [new Map([[this.locals.names[at], value]])]))
    return [this.variables, ...locals, ...(this.outer?.layers() ?? [this.shared.fromRequest, this.data])]
  }

  private find(name: string): unknown {
    const { variables, values, locals } = this
    if (variables?.has(name)) return variables.get(name)
    for (let at = 0; at < values.length; at++) if (locals.names[at] === name && values[at] !== UNSET) return values[at]
    spend(4 + values.length)
    return this.outer === undefined ? UNSET : this.outer.find(name)
  }

  get(name: string, isCalled: boolean): unknown {
    const found = this.find(name)
    if (found !== UNSET) return found
    const { fromRequest } = this.shared
    if (fromRequest === undefined || !Object.hasOwn(fromRequest, name)) return this.fromData(name, variable(this.data, name), isCalled)
    const value: unknown = Reflect.get(fromRequest, name)
    if (!(value instanceof LazyText)) return value
    const text = (): unknown => (value.isHtml ? new SafeString(String(value)) : String(value))
    return isCalled ? text : text()
  }

  /** Goes on from a direct read of the data that gave a function. */
  afterData(name: string, read: unknown, isCalled: boolean): unknown {
    return this.fromData(name, variable(this.data, name, read), isCalled)
  }

  private fromData(name: string, found: unknown, isCalled: boolean): unknown {
    if (found === undefined) return this.shared.environment.globals.get(name)?.value
    return typeof found === 'function' && !isCalled ? new Bound(found, this.data) : found
  }

  names(): string[] {
    const { environment, fromRequest = {} } = this.shared
    const outer = this.outer?.names() ?? [...environment.globals.keys(), ...Object.keys(fromRequest), ...new Scope(this.data).names()]
    const locals = this.locals.names.filter((_, at) => this.values[at] !== UNSET)
    return [...new Set([...outer, ...locals, ...(this.variables?.keys() ?? [])])]
  }
}

export function rootContext({ scope }: Render, template: Compiled): Context {
  const environment = environmentOf(template)
  const fromRequest = scope.defaults
  const shared = { environment, fromRequest, mask: fromRequest === undefined ? 0 : maskOf(Object.keys(fromRequest)), modules: undefined }
  // A Map's keys are not its properties, and a `Context` may have layers over its data.
  if (scope.mask === 0) return new Context(shared, scope.data, shared.mask, undefined, NO_LOCALS, NO_VALUES)
  const isMap = scope.data instanceof Map && scope.layers === 0
  return new Context(shared, isMap ? scope.data : scope.flatten(), isMap ? ALL_BITS : shared.mask, undefined, NO_LOCALS, NO_VALUES)
}

export function undefinedVariable(context: Context, name: string, locals: readonly string[]): never {
  throw new VariableDoesNotExist(`'${name}' is undefined.${didYouMean(name, [...locals, ...context.names()])}`)
}
