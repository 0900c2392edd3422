/** Finds, without rendering, what would fail or be lost on some page. */
import { CompilingEngine } from '../engine/compiling-engine'
import { Engine } from '../engine/engine'
import { analyzeAsync } from '../engine/outline/analyze'
import { type Outline, outerBlocks, type Tag } from '../engine/outline/tree'
import { TemplateDoesNotExist } from '../errors'
import { sameOrigin, type Source, type SourceFinder } from '../loaders/finder'
import type { Origin } from '../loaders/origin'
import { native } from '../native'
import type { TemplateStore } from '../runtime/compiled/store'
import { didYouMean } from '../text/suggest'
import { AddressChecker } from './addresses'
import { jsWordsIn } from './js-words'
import { problemFrom } from './problem'
import type { Reports } from './reports'
import { Surveyor } from './surveyor'

/** An engine of any backend. */
export interface Checkable {
  readonly finder: SourceFinder
  getTemplateAsync(name: string): Promise<unknown>
}

/** Comparing a name with every template's is slow, so only the first few missing ones get a suggestion. */
const MOST_SUGGESTIONS = 50

const isWithin = (path: string, outer: string): boolean => path.startsWith(outer) && /^($|[.[])/.test(path.slice(outer.length))

class Checker {
  /** By the origin's name. A parent is checked too, even if it is hidden by a template of the same name. */
  readonly #seen = new Map<string, Origin[]>()
  readonly #hints = new Map<string, string>()
  readonly #surveyor: Surveyor
  readonly #addresses: AddressChecker
  #names: string[] | undefined

  constructor(
    private readonly store: TemplateStore,
    private readonly isDjango: boolean,
    private readonly reports: Reports,
  ) {
    this.#surveyor = new Surveyor(store, isDjango)
    this.#addresses = new AddressChecker(store.config, reports)
  }

  async checkName(name: string): Promise<void> {
    const { finder } = this.store
    const hiding: Origin[] = []
    try {
      // Under `debug`, the miss that ends this loop would list every folder to make a suggestion.
      do {
        const source = await finder.find(name, hiding)
        // A Nunjucks loader names its file only once it has read it, so it cannot skip one.
        if (hiding.some((origin) => sameOrigin(origin, source.origin))) return
        await this.#checkSource(source)
        hiding.push(source.origin)
      } while (!this.store.config.debug)
    } catch (error) {
      if (!(error instanceof TemplateDoesNotExist)) this.reports.problems.push(problemFrom(error, name))
    }
  }

  async #checkSource(source: Source): Promise<void> {
    const { origin } = source
    const seen = this.#seen.get(origin.name) ?? []
    if (seen.some((other) => sameOrigin(other, origin))) return
    this.#seen.set(origin.name, [...seen, origin])

    if (this.isDjango) this.#checkBrokenTags(source)
    const { faults, outline } = this.#surveyor.of(source)
    for (const fault of faults) {
      this.reports.add('syntax', fault.message, source, fault)
      if (fault.missing) this.reports.addMissing(fault.missing.kind, fault.missing.name, source, fault.missing.uses)
    }
    if (outline === undefined) return
    if (this.isDjango) for (const word of jsWordsIn(source.text, outline)) this.reports.add('js-word', word.message, source, word)
    if (outline.extending !== undefined) await this.#checkParents(source, outline, outline.extending)
    for (const tag of outline.tags) {
      const { renders = [], rendersPartial: partial } = tag
      this.#addresses.check(source, tag)
      if (renders.length > 0) await this.#checkRendered(source, tag, renders)
      if (partial !== undefined && !outline.partials.has(partial)) {
        const message = `This template defines no partial '${partial}'.${didYouMean(partial, outline.partials.keys())}`
        this.reports.add('missing-partial', message, source, tag)
      }
    }
  }

  #checkBrokenTags(source: Source): void {
    const { options, rawEnds } = this.store.registry
    for (const [start, end] of native.brokenTags(source.text, options, rawEnds)) {
      const opener = source.text.slice(start, start + 2)
      const advice = opener === '{#' ? ' For several lines, use {% comment %}.' : ''
      const where = options.multilineTags ? '' : ' on its line'
      const message = `This ${opener} is not closed${where}, so it is printed as text.${advice}`
      this.reports.add('broken-tag', message, source, { start, end })
    }
  }

  #missing(name: string): string {
    if (!this.#hints.has(name) && this.#hints.size < MOST_SUGGESTIONS) {
      this.#hints.set(name, didYouMean(name, (this.#names ??= this.store.finder.list())))
    }
    return `Template '${name}' does not exist.${this.#hints.get(name) ?? ''}`
  }

  /** Nothing if it does not exist. A file that cannot be read has no outline: that fault is its own. */
  async #look(name: string, skip: readonly Origin[] = []): Promise<{ source?: Source; outline?: Outline } | undefined> {
    try {
      return this.#surveyor.of(await this.store.finder.find(name, skip))
    } catch (error) {
      return error instanceof TemplateDoesNotExist ? undefined : {}
    }
  }

  async #checkRendered(source: Source, tag: Tag, names: readonly string[]): Promise<void> {
    let miss: ['missing-template' | 'missing-partial', string] | undefined
    for (const name of names) {
      const [, whole, part] = this.isDjango ? (/^([^#]*)#?(.*)$/s.exec(name) as string[]) : ['', name, '']
      const found = await this.#look(whole)
      if (found === undefined) {
        miss ??= ['missing-template', names.length > 1 ? `None of '${names.join("', '")}' exists.` : this.#missing(whole)]
      } else if (found.outline === undefined) return
      else if (part === '' || found.outline.partials.has(part)) {
        this.#checkProps(source, tag, name, found.outline, part)
        return this.#checkFills(source, tag, name)
      } else {
        const hint = didYouMean(part, found.outline.partials.keys())
        miss ??= ['missing-partial', `Template '${whole}' has no partial '${part}'.${hint}`]
      }
    }
    if (miss !== undefined && !tag.mayBeAbsent) this.reports.add(...miss, source, tag)
  }

  /** A template that shares its caller's variables may find what it requires among them. */
  #checkProps(source: Source, tag: Tag, name: string, { uses, partials }: Outline, part: string): void {
    const { isolates, passesUnknown, passes = [] } = tag
    if (!isolates || passesUnknown) return
    const partAt = (offset: number): string =>
      [...partials].findLast(([, { start, closesAt }]) => start <= offset && offset < closesAt)?.[0] ?? ''
    for (const use of uses) {
      if (use.kind !== 'requires' || passes.includes(use.name) || partAt(use.start) !== part) continue
      this.reports.add('missing-prop', `'${name}' needs '${use.name}', which this tag does not pass.`, source, tag)
    }
  }

  async #checkFills(source: Source, { fills }: Tag, name: string): Promise<void> {
    if (fills === undefined) return
    const analysis = await Promise.resolve().then(() => this.store.get(name)).then(analyzeAsync).catch(() => undefined)
    // A template that could not be followed may print anything.
    if (!analysis?.complete) return
    const paths = analysis.variables.flatMap((variable) => variable.paths)
    for (const fill of fills) {
      if (paths.some((path) => isWithin(path, fill.path) || isWithin(fill.path, path))) continue
      const message = `'${name}' never prints '${fill.path}', so this content is lost.${didYouMean(fill.path, paths)}`
      this.reports.add('unused-slot', message, source, fill)
    }
  }

  /** Reports only this template's own faults. Each parent has its turn. */
  async #checkParents(source: Source, outline: Outline, tag: Tag): Promise<void> {
    const history = [source.origin]
    const known = new Set<string>()
    for (let extending: Tag | undefined = tag; extending !== undefined; ) {
      const name: string | undefined = extending.extends?.[0]
      // A parent that a variable names may have any block.
      if (name === undefined) return
      const parent = await this.#look(name, history)
      if (parent === undefined) return this.#reportMissingParent(name, history, source, tag)
      if (parent.source !== undefined && name === source.origin.templateName) await this.#checkSource(parent.source)
      if (parent.source === undefined || parent.outline === undefined) return
      history.push(parent.source.origin)
      for (const block of parent.outline.blocks.keys()) known.add(block)
      extending = parent.outline.extending
    }
    for (const block of outerBlocks(outline.items)) {
      const name = block.definesBlock as string
      if (known.has(name)) continue
      const message = `No parent has a block '${name}', so it never renders.${didYouMean(name, known)}`
      this.reports.add('unused-block', message, source, block)
    }
  }

  #reportMissingParent(name: string, history: readonly Origin[], source: Source, tag: Tag): void {
    const names = history.map(({ templateName }) => templateName)
    if (name === names[0]) {
      const message = `This template extends itself: ${[...names, name].join(' → ')}.`
      this.reports.add('inheritance-cycle', message, source, tag)
    } else if (history.length === 1) this.reports.add('missing-template', this.#missing(name), source, tag)
  }
}

/** Checks the templates called `names`. Those that another library compiles get only their syntax checked. */
export async function checkTemplates(engine: Checkable, names: readonly string[], reports: Reports): Promise<void> {
  if (engine instanceof CompilingEngine) {
    const checker = new Checker(CompilingEngine.storeOf(engine), engine instanceof Engine, reports)
    for (const name of names) await checker.checkName(name)
    return
  }
  for (const name of names) {
    await engine.getTemplateAsync(name).catch((error) => reports.problems.push(problemFrom(error, name)))
  }
}
