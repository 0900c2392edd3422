/** `extends`, blocks, `include` and `import`. */
import { TemplateDoesNotExist, TemplateError, VariableDoesNotExist } from '../errors'
import type { Compiled } from '../runtime/compiled/compiled'
import type { Chain, Definition } from '../runtime/compiled/inheritance'
import { type Runnable, runnableOf } from '../runtime/compiled/runnable'
import type { Site } from '../runtime/compiled/site'
import { isA } from '../runtime/failures'
import type { Render } from '../runtime/render'
import { hideMethods } from '../values/builtins'
import { andThen, isPending, type MaybePromise, PendingValueError } from '../values/pending'
import { captured } from './calls'
import type { Context } from './context'
import { typeName } from './values/collections'
import { define, Module, Writing } from './values/objects'

type Main = (render: Render, context: Context) => unknown
type BlockReader = (render: Render, context: Context, level: number) => unknown

/** The reader that calls this comes back up from the depth. */
function enter(render: Render, template: Compiled, context: Context): unknown {
  render.descend(4 + (template.source.length >> 9))
  return (template.readers(render).main as unknown as Main)(render, context)
}

function checkEngine(holder: Compiled, found: Runnable): void {
  if (found.config === holder.config) return
  throw new TemplateError(`'${found.origin.name}' is a template of another engine.`)
}

export function findParent(render: Render, context: Context, holder: Compiled, parent: unknown, quote: string): MaybePromise<Chain> {
  const chain = context.chain as Chain
  if (chain.template !== holder) throw new TemplateError('The template extends more than one parent.')
  if (parent === undefined) throw new VariableDoesNotExist(`'${quote}' is undefined.`)
  const given = runnableOf.get(parent as object)
  if (given !== undefined) checkEngine(holder, given)
  const found = chain.extend(parent)
  if (!render.suspends && isPending(found)) throw new PendingValueError(found)
  return found
}

export const enterParent = (render: Render, context: Context): unknown => enter(render, (context.chain as Chain).template, context)

const NO_DEFINITIONS: readonly Definition[] = []
const definitionsOf = (context: Context, name: string): readonly Definition[] => context.chain?.blocks.get(name) ?? NO_DEFINITIONS

function enterBlock(render: Render, context: Context, { template, index }: Definition, level: number): unknown {
  return (template.readers(render).blocks[index] as unknown as BlockReader)(render, context, level)
}

export function writeBlock(render: Render, context: Context, name: string, isRequired: boolean): unknown {
  const definitions = definitionsOf(context, name)
  if (isRequired && definitions.length < 2) throw new TemplateError(`The block '${name}' is required, and no template overrides it.`)
  return enterBlock(render, context, definitions[0], 0)
}

/** `super`, or a block of `self`. */
class BlockReference extends Writing {
  readonly #context: Context
  readonly #name: string
  readonly #level: number

  constructor(context: Context, name: string, level: number) {
    super()
    this.#context = context
    this.#name = name
    this.#level = level
  }

  get super(): BlockReference | undefined {
    return superOf(this.#context, this.#name, this.#level)
  }

  write(render: Render, values: unknown[]): unknown {
    if (values.length > 0) throw new TemplateError('A block takes no arguments.')
    return enterBlock(render, this.#context, definitionsOf(this.#context, this.#name)[this.#level], this.#level)
  }

  override toString(): string {
    return `<block ${this.#name}>`
  }
}

hideMethods(BlockReference)

export function superOf(context: Context, name: string, level: number): BlockReference | undefined {
  return level + 1 < definitionsOf(context, name).length ? new BlockReference(context, name, level + 1) : undefined
}

class Self {
  toString(): string {
    return '<TemplateReference>'
  }
}

hideMethods(Self)

/** `self`. It is made before `extends` has run, so its blocks are found when they are asked for. */
export function selfOf(context: Context): object {
  const isBlock = (name: string | symbol): name is string => typeof name === 'string' && context.chain?.blocks.has(name) === true
  return new Proxy(new Self(), { get: (self, name) => (isBlock(name) ? new BlockReference(context, name, 0) : Reflect.get(self, name)) })
}

/** `name` is a name, a list of names or a template. */
export function findTemplate(render: Render, site: Site, name: unknown, quote: string, ignoresMissing: boolean): MaybePromise<Runnable | undefined> {
  const known = typeof name === 'string' ? site.seen.get(name) : undefined
  if (known !== undefined) return known
  if (name === undefined) throw new VariableDoesNotExist(`'${quote}' is undefined.`)
  const given = runnableOf.get(name as object)
  if (given !== undefined) checkEngine(site.holder, given)
  else if (name !== null && typeof name !== 'string' && typeof name !== 'object') {
    throw new TemplateError(`Expected a template, a name or a list of names, not ${typeName(name)}.`)
  }
  const fail = (error: unknown): undefined => {
    if (!ignoresMissing || !isA(error, TemplateDoesNotExist)) throw error
    render.charge(400)
  }
  try {
    const found = site.find(render, Array.isArray(name) ? name.filter((one) => one !== undefined) : name)
    return isPending(found) ? found.then(undefined, fail) : found
  } catch (error) {
    return fail(error)
  }
}

export function include(render: Render, template: Runnable, context: Context): unknown {
  context.chain = undefined
  return enter(render, template.holder, context)
}

interface Imported {
  readonly name: string
  readonly text: string
  readonly context: Context
  value: Module | undefined
}

/** With no `context` of its own, a template runs once in a render. */
export function importModule(render: Render, template: Runnable, importer: Context, given: Context | undefined): MaybePromise<Imported> {
  const modules = given === undefined ? (importer.shared.modules ??= new Map()) : undefined
  const known = modules?.get(template) as Imported | undefined
  if (known !== undefined) return known
  const context = given?.snapshot() ?? importer.isolated()
  const { depth } = render
  return andThen(captured(render, () => include(render, template, context), false), (text) => {
    render.depth = depth
    const imported = { name: template.origin.templateName ?? template.origin.name, text: text as string, context, value: undefined }
    modules?.set(template, imported)
    return imported
  })
}

export const exported = ({ context }: Imported, name: string): unknown => (context.exports(name) ? context.variables?.get(name) : undefined)

export function moduleValue(imported: Imported): Module {
  if (imported.value !== undefined) return imported.value
  const { name, text, context } = imported
  const module = new Module(name, text)
  for (const [key, value] of context.variables ?? []) if (context.exports(key)) define(module, key, value)
  return (imported.value = module)
}
