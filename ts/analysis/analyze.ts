/** Follows a template as a render would, but through every branch. */
import type { Compiled } from '../runtime/compiled/compiled'
import type { Runnable } from '../runtime/compiled/runnable'
import { TemplateDoesNotExist, TemplateError, TemplateLimitError } from '../errors'
import { isPending, type MaybePromise } from '../values/pending'
import { JS_WORDS } from './js-words'
import { Needs, rootOf } from './needs'
import { bodiesOf, type Body, type Item, outerBlocks, outlineOf, type Tag } from './outline'
import type { Analysis } from './types'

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
  readonly block?: string
}

/** What was loaded, by a key; `undefined` for a template that does not exist. */
type Loads = Map<string, Runnable | undefined>

class StillLoading extends TemplateError {
  constructor(readonly done: PromiseLike<unknown>) {
    super('A loader is async, and analyze() cannot wait for it.')
    done.then(undefined, () => {})
  }
}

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
      this.#walk(outlineOf(root).items, { template: root, family, needs })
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
    for (let tag = outlineOf(template).extends; tag !== undefined; ) {
      const history = chain.map(({ origin }) => origin)
      const parent = this.#load(tag.target, chain, (name) => template.store.load(name, history))?.holder
      if (parent === undefined) break
      chain.push(parent)
      tag = outlineOf(parent).extends
    }
    return chain
  }

  #walk(items: readonly Item[], at: Position, isTested = false): void {
    if (++this.#depth > DEEPEST) throw new TemplateLimitError('depth', 'Templates are nested too deep to analyze')
    for (const item of items) {
      if (item.kind === 'tag') this.#tag(item, at)
      else if (item.kind === 'body') this.#walk(item.items, at)
      else if (item.kind === 'filter') this.filters.add(item.name)
      else if (item.kind === 'write') at.needs.write(item.name)
      else if (at.block === undefined || rootOf(item.name) !== 'block') {
        at.needs.read(item.name, item.kind === 'read' && !isTested)
      } else if (/^block\.super(\.|$)/.test(item.name)) this.#block(at.block, at)
    }
    this.#depth--
  }

  #tag(tag: Tag, at: Position): void {
    const { needs, template } = at
    const { role, target = '' } = tag
    const uses = tag.items.filter((item) => item.kind !== 'body')
    const bodies = bodiesOf(tag)
    const walker = (body: Body) => () => this.#walk(body.items, at)
    switch (role) {
      case 'block':
        return this.#block(target, at, tag)
      case 'extends': {
        // Only the last template of a chain is walked, so this parent is not known, nor which blocks it has.
        this.#walk(uses, at)
        const blocks = at.family.chain.flatMap((member) => outerBlocks(outlineOf(member).items))
        return needs.branches(blocks.map((block) => () => this.#block(block.target ?? '', at)), false)
      }
      case 'include':
      case 'inclusion':
        this.#walk(uses, at)
        return this.#include(tag, at)
      case 'partialdef':
        return tag.passes === undefined ? undefined : this.#walk(tag.items, at)
      case 'partial': {
        const inner = this.#partial(template, target)
        needs.add(inner)
        for (const name of inner.written) needs.write(name)
        return
      }
      case 'if': {
        this.#walk(uses, at, true)
        const { start } = bodies[bodies.length - 1]
        return needs.branches(bodies.map(walker), template.source.slice(start + 2).trimStart().startsWith('else'))
      }
      case 'firstof':
        return this.#walk(uses, at, true)
      case 'custom':
        this.#walk(uses, at)
        return needs.branches(bodies.map(walker), false)
      case 'for': {
        this.#walk(uses, at)
        const [name, ...others] = bodies[0].binds
        const [list] = uses
        const isPlain = uses.length === 1 && list.kind === 'read' && others.length === 1
        const pathOf = (bound: string) => (isPlain && bound === name ? `${list.name}[]` : undefined)
        needs.within(bodies[0].binds, pathOf, walker(bodies[0]))
        return needs.within([], pathOf, () => needs.branches(bodies.slice(1).map(walker), false))
      }
    }
    for (const item of tag.items) {
      if (item.kind !== 'body' || item.binds.length === 0) this.#walk([item], at)
      else needs.within(item.binds, (name) => tag.aliases?.get(name), walker(item))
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
      this.#walk(definition.items, { template: overrider ?? at.template, family, needs, block: name })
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

  #include({ role, target, passes = [], isolates, aliases }: Tag, at: Position): void {
    const loaded = this.#load(target, [], (name) => at.template.store.get(name))
    if (loaded === undefined) return
    // A copy, since a template that includes itself is still being filled.
    const inner = new Needs()
    inner.add(this.needsOf(loaded), isolates || role === 'inclusion' ? passes : undefined)
    const bound = at.block === undefined ? passes : [...passes, 'block']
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
  const names = [...byName.keys()].filter((name) => !CONSTANTS.includes(name)).sort()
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
