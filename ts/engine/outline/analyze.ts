/** Follows a template as a render would, but through every branch. */
import type { Compiled } from '../../runtime/compiled/compiled'
import type { Runnable } from '../../runtime/compiled/runnable'
import { TemplateDoesNotExist, TemplateError, TemplateLimitError } from '../../errors'
import { isPending, type MaybePromise } from '../../values/pending'
import { Needs, rootOf } from './needs'
import { bodiesOf, type Body, type Item, outerBlocks, outlineOf, type Tag, type Use } from './tree'
import type { Analysis } from './types'

/** Each with the Django language's spelling. */
export const JS_WORDS: ReadonlyMap<string, string> = new Map([
  ['true', 'True'],
  ['false', 'False'],
  ['null', 'None'],
])

/** Whoever writes `true` does not mean a variable, although it is one without `jsValues`. */
const CONSTANTS = [...JS_WORDS].flat()
/** Tags and templates inside one another, in all. The JS stack has room for these. */
const DEEPEST = 800

/** A template with its parents, while it is followed. */
interface Family {
  /** From the child up. */
  readonly chain: readonly Compiled[]
  /** How many definitions of each block are in use. */
  readonly levels: Map<string, number>
  readonly known: Map<Tag, Needs>
}

interface Position {
  readonly template: Compiled
  readonly family: Family
  readonly needs: Needs
  /** The definition that is being followed. */
  readonly block?: Tag
  /** This is a child's top level, where a block is only defined. */
  readonly isChild?: boolean
}

/** What was loaded, by a key; `undefined` for a template that does not exist. */
type Loads = Map<string, Runnable | undefined>

class StillLoading extends TemplateError {
  constructor(readonly done: PromiseLike<unknown>) {
    super('A loader is async, and analyze() cannot wait for it.')
    done.then(undefined, () => {})
  }
}

const isBranch = (item: Item): item is Body => item.kind === 'body' && (item.renders === 'maybe' || item.renders === 'otherwise')

/** The names that a block's definition binds for itself: `block`, in the Django language. */
const boundBy = (block: Tag | undefined): readonly string[] => (block === undefined ? [] : bodiesOf(block)[0].binds)

const familyOf = (chain: readonly Compiled[]): Family => ({ chain, levels: new Map(), known: new Map() })

function ifMissing(error: unknown): undefined {
  if (error instanceof TemplateDoesNotExist) return undefined
  throw error
}

class Analyzer {
  readonly filters = new Set<string>()
  readonly blocks = new Set<string>()
  readonly templates = new Set<string>()
  complete = true
  /** An entry is made before it is filled, which ends recursion. */
  readonly #known = new Map<Compiled | Tag, Needs>()
  #depth = 0

  constructor(private readonly loads: Loads) {}

  needsOf({ holder: template, partial }: Runnable): Needs {
    if (partial !== undefined) return this.#partial(template, template.partials[partial].name)
    return this.#once(this.#known, template, (needs) => {
      const family = familyOf(this.#chainOf(template))
      const root = family.chain[family.chain.length - 1]
      for (const member of family.chain) {
        const isChild = outlineOf(member).extending !== undefined
        this.#walk(outlineOf(member).items, { template: member, family, needs, isChild })
      }
      if (outlineOf(root).extending === undefined) return
      // The last parent is not known, nor which blocks it has.
      const blocks = family.chain.flatMap((member) => outerBlocks(outlineOf(member).items))
      const at = { template: root, family, needs }
      needs.branches(blocks.map((block) => () => this.#block(block.definesBlock as string, at)), false)
    })
  }

  #once<Key>(known: Map<Key, Needs>, key: Key, fill: (needs: Needs) => void): Needs {
    let needs = known.get(key)
    if (needs === undefined) {
      known.set(key, (needs = new Needs()))
      fill(needs)
    }
    return needs
  }

  #load(name: string | undefined, from: readonly Compiled[], load: (name: string) => MaybePromise<Runnable>) {
    const key = `${from.map(({ id }) => id).join()}:${name}`
    if (name !== undefined) this.templates.add(name)
    if (name !== undefined && !this.loads.has(key)) {
      const keep = (loaded: Runnable | undefined): void => void this.loads.set(key, loaded)
      try {
        const found = load(name)
        if (isPending(found)) throw new StillLoading(found.then(undefined, ifMissing).then(keep))
        keep(found)
      } catch (error) {
        keep(ifMissing(error))
      }
    }
    const loaded = name === undefined ? undefined : this.loads.get(key)
    this.complete &&= loaded !== undefined
    return loaded
  }

  #chainOf(template: Compiled): Compiled[] {
    const chain = [template]
    for (let tag = outlineOf(template).extending; tag !== undefined; ) {
      const history = chain.map(({ origin }) => origin)
      const parent = this.#load(tag.extends?.[0], chain, (name) => template.store.load(name, history))?.holder
      if (parent === undefined) break
      chain.push(parent)
      tag = outlineOf(parent).extending
    }
    return chain
  }

  #walk(items: readonly Item[], at: Position, isTested = false): void {
    if (++this.#depth > DEEPEST) throw new TemplateLimitError('depth', 'Templates are nested too deep to analyze')
    for (const item of items) {
      if (item.kind === 'tag') this.#tag(item, at)
      else if (item.kind === 'body') this.#walk(item.items, at)
      else this.#use(item, at, isTested)
    }
    this.#depth--
  }

  #use({ kind, name }: Use, at: Position, isTested: boolean): void {
    const { needs, block } = at
    if (kind === 'filter') this.filters.add(name)
    else if (kind === 'write') needs.write(name)
    else if (kind === 'defaults') needs.giveDefault(name)
    else if (kind === 'mayLack') needs.tolerate(name)
    else if (kind !== 'super' && !boundBy(block).includes(rootOf(name))) needs.read(name, kind !== 'test' && !isTested)
    else if (block !== undefined && (kind === 'super' || /^block\.super(\.|$)/.test(name))) {
      this.#block(block.definesBlock as string, at)
    }
  }

  #tag(tag: Tag, at: Position): void {
    const { needs } = at
    if (tag.definesBlock !== undefined) return at.isChild ? undefined : this.#block(tag.definesBlock, at, tag)
    const walkBody = ({ binds, items }: Body): void => {
      if (binds.length === 0 && !tag.scopes) this.#walk(items, at)
      else needs.within(binds, (name) => tag.aliases?.get(name), () => this.#walk(items, at))
    }
    for (const item of tag.items) {
      if (item.kind !== 'body') this.#walk([item], at, tag.tolerates)
      else if (item.renders === 'always') walkBody(item)
    }
    const branches = tag.items.filter(isBranch)
    needs.branches(branches.map((body) => () => walkBody(body)), branches.at(-1)?.renders === 'otherwise')
    if (tag.renders !== undefined) this.#render(tag, tag.renders, at)
    if (tag.rendersPartial !== undefined) {
      const inner = this.#partial(at.template, tag.rendersPartial)
      needs.add(inner)
      for (const name of inner.written) needs.write(name)
    }
  }

  /** Follows the first definition of a block that is not in use, or else `own`. */
  #block(name: string, at: Position, own?: Tag): void {
    const { family } = at
    const level = family.levels.get(name) ?? 0
    const overrider = family.chain.filter((member) => outlineOf(member).blocks.has(name))[level] as Compiled | undefined
    const definition = overrider === undefined ? own : outlineOf(overrider).blocks.get(name)
    if (definition === undefined) return
    this.blocks.add(name)
    const inner = this.#once(family.known, definition, (needs) => {
      family.levels.set(name, level + 1)
      this.#walk(definition.items, { template: overrider ?? at.template, family, needs, block: definition })
      family.levels.set(name, level)
    })
    at.needs.add(inner)
  }

  #partial(template: Compiled, name: string): Needs {
    const definition = outlineOf(template).partials.get(name)
    this.complete &&= definition !== undefined
    if (definition === undefined) return new Needs()
    return this.#once(this.#known, definition, (needs) => {
      this.#walk(definition.items, { template, family: familyOf([]), needs })
    })
  }

  #render({ passes = [], isolates, aliases, mayBeAbsent }: Tag, names: readonly string[], at: Position): void {
    const wasComplete = this.complete
    let loaded: Runnable | undefined
    for (const name of names) loaded ??= this.#load(name, [], () => at.template.store.get(name))
    this.complete = wasComplete && (loaded !== undefined || (mayBeAbsent === true && names.length > 0))
    if (loaded === undefined) return
    // A copy, since a template that includes itself is still being filled.
    const inner = new Needs()
    inner.add(this.needsOf(loaded), isolates ? passes : undefined)
    const bound = [...passes, ...boundBy(at.block)]
    at.needs.within(bound, (name) => aliases?.get(name), () => at.needs.add(inner))
  }
}

export function analyze(template: Runnable, loads: Loads = new Map()): Analysis {
  const analyzer = new Analyzer(loads)
  const { paths, required } = analyzer.needsOf(template)
  const byName = new Map<string, string[]>()
  for (const path of [...paths].sort()) {
    const name = rootOf(path)
    if (!byName.has(name)) byName.set(name, [])
    byName.get(name)?.push(path)
  }
  const { frontEnd } = template.holder.registry
  const names = [...byName.keys()].filter((name) => !CONSTANTS.includes(name) && !frontEnd?.provides?.(name)).sort()
  return {
    variables: names.map((name) => ({ name, required: required.has(name), paths: byName.get(name) ?? [] })),
    filters: [...analyzer.filters].sort(),
    blocks: [...analyzer.blocks].sort(),
    templates: [...analyzer.templates].sort(),
    complete: analyzer.complete,
  }
}

/** Starts again each time that it has had to wait for a loader. */
export async function analyzeAsync(template: Runnable): Promise<Analysis> {
  for (const loads: Loads = new Map(); ; ) {
    try {
      return analyze(template, loads)
    } catch (error) {
      if (!(error instanceof StillLoading)) throw error
      await error.done
    }
  }
}
