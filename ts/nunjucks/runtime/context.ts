/** What one template sees at its top level. */
import { TemplateError } from '../../errors'
import { spend } from '../../limits/bounds'
import type { Render } from '../../runtime/render'
import { nameBit } from '../../runtime/scope'
import { didYouMean } from '../../text/suggest'
import { hideMethods } from '../../values/builtins'
import type { Environment } from '../environment'
import { type Frame, FREE_SEARCH } from './frame'

type Variables = Record<string, unknown>
export type BlockReader = (render: Render, context: Context, frame: Frame | undefined, level: number) => unknown
export type Blocks = ReadonlyMap<string, BlockReader>

/** A name that a top level has set. The list is never changed, so an include can start from it without a copy. */
interface Binding {
  readonly name: string
  readonly value: unknown
  /** The context that exports it, if any. */
  readonly exporter: Context | undefined
  readonly earlier: Binding | undefined
}

const NO_DATA: Variables = Object.freeze({})

function setOwn(variables: Variables, name: string, value: unknown): void {
  if (name === '__proto__') Object.defineProperty(variables, name, { value, writable: true, enumerable: true, configurable: true })
  else variables[name] = value
}

/** `this` in a filter, a test or a function that a template calls. */
export class Context {
  declare readonly env: Environment
  /** @internal The caller's object, which is never written to, until `ctx` replaces it with a copy. */
  declare data: Variables
  /** @internal Has the bit of each name that hides the data's. */
  declare mask: number
  declare private bindings: Binding | undefined
  /** JS code holds `data` and may change it, so the bindings say only what is exported. */
  declare private isFlat: boolean
  /** Those of the template, then those of each parent. */
  declare private blocks: Blocks[] | undefined

  /** @internal */
  constructor(env: Environment, data: Variables, mask = 0, bindings: unknown = undefined) {
    this.env = env
    this.data = data
    this.mask = mask
    this.bindings = bindings as Binding | undefined
    this.isFlat = false
    this.blocks = undefined
  }

  /** The data, with what the template has set at its top level. */
  get ctx(): Record<string, unknown> {
    if (!this.isFlat) {
      this.data = this.copy()
      this.isFlat = true
      this.mask = 0
    }
    return this.data
  }

  getVariables(): Record<string, unknown> {
    return this.ctx
  }

  lookup(name: string): unknown {
    return lookup(this, undefined, name, nameBit(name))
  }

  setVariable(name: string, value: unknown): void {
    this.define(name, nameBit(name), value, false)
  }

  /** The macros and the variables that an import gives. */
  getExported(): Record<string, unknown> {
    const exported: Variables = {}
    for (const { name, value, exporter } of this.listed()) if (exporter === this) setOwn(exported, name, this.isFlat ? this.data[name] : value)
    return exported
  }

  /** @internal */
  copy(): Variables {
    const copy = { ...this.data }
    if (!this.isFlat) for (const { name, value } of this.listed()) setOwn(copy, name, value)
    spend(8 * Object.keys(copy).length)
    return copy
  }

  /** @internal For the debug page: the variables in sight, nearest first. No getter of the data runs. */
  layers(locals: readonly (readonly [string, unknown])[], lent: Frame | undefined): unknown[] {
    const own = locals.filter(([, value]) => value !== undefined).map((pair) => new Map([pair]))
    const set = this.isFlat ? [] : this.listed().map(({ name, value }) => [name, value] as const)
    return [...own, lent?.flatten(), new Map(set), this.data]
  }

  /** Earliest first. */
  private listed(): Binding[] {
    const all: Binding[] = []
    for (let binding = this.bindings; binding !== undefined; binding = binding.earlier) all.push(binding)
    spend(8 * all.length)
    return all.reverse()
  }

  /** @internal */
  find(name: string): Binding | undefined {
    let binding = this.bindings
    let passed = 0
    for (; binding !== undefined && binding.name !== name; passed++) binding = binding.earlier
    if (passed > FREE_SEARCH) spend(passed)
    return binding
  }

  /** @internal */
  define(name: string, bit: number, value: unknown, isExported: boolean): void {
    const old = (this.mask & bit) !== 0 || this.isFlat ? this.find(name) : undefined
    const exporter = isExported || old?.exporter === this ? this : undefined
    if (this.isFlat) setOwn(this.data, name, value)
    else this.mask |= bit
    if (old === undefined || old === this.bindings) {
      this.bindings = { name, value, exporter, earlier: old === undefined ? this.bindings : old.earlier }
      return
    }
    const later: Binding[] = []
    for (let binding = this.bindings as Binding; binding !== old; binding = binding.earlier as Binding) later.push(binding)
    let earlier: Binding = { name, value, exporter, earlier: old.earlier }
    for (let at = later.length - 1; at >= 0; at--) earlier = { name: later[at].name, value: later[at].value, exporter: later[at].exporter, earlier }
    this.bindings = earlier
  }

  /** @internal */
  imported(name: string): unknown {
    const binding = this.find(name)
    if (binding?.exporter === this) return this.isFlat ? this.data[name] : binding.value
    throw new TemplateError(`Cannot import '${name}': the template does not export it.${didYouMean(name, Object.keys(this.getExported()))}`)
  }

  /** @internal For an include, or an import with context. */
  child(): Context {
    return this.isFlat ? new Context(this.env, this.copy()) : new Context(this.env, this.data, this.mask, this.bindings)
  }

  /** @internal For any other import. */
  blank(): Context {
    return new Context(this.env, NO_DATA)
  }

  /** @internal */
  addBlocks(blocks: Blocks): void {
    if (this.blocks === undefined) this.blocks = [blocks]
    else this.blocks.push(blocks)
  }

  /** @internal The level of the first template from `start` on that has the block. */
  findBlock(name: string, start: number): number {
    const { blocks = [] } = this
    for (let level = start; level < blocks.length; level++) if (blocks[level].has(name)) return level
    throw new TemplateError(start > 0 ? `super() has nothing to print: no parent has the block '${name}'.` : `There is no block '${name}' here.`)
  }

  /** @internal */
  block(name: string, level: number): BlockReader {
    return (this.blocks as Blocks[])[level].get(name) as BlockReader
  }
}

hideMethods(Context)

/** For a name that the data has no value for. */
export function global(context: Context, name: string): unknown {
  const { globals } = context.env
  const value = globals[name]
  return value === undefined || !Object.hasOwn(globals, name) || Object.hasOwn(context.data, name) ? undefined : value
}

export function lookup(context: Context, innermost: Frame | undefined, name: string, bit: number): unknown {
  for (let frame = innermost; frame !== undefined && (frame.mask & bit) !== 0; frame = frame.outer) {
    const at = frame.indexOf(name)
    if (at !== -1) return frame.values[at]
  }
  const binding = (context.mask & bit) === 0 ? undefined : context.find(name)
  if (binding !== undefined) return binding.value
  const value = context.data[name]
  return value !== undefined && Object.hasOwn(context.data, name) ? value : global(context, name)
}
