/** Finds, without rendering, what would fail or be lost on some page. */
import { Compiled } from '../runtime/compiled/compiled'
import type { TemplateStore } from '../runtime/compiled/store'
import { Engine } from '../engine/engine'
import { TemplateDoesNotExist } from '../errors'
import { sameOrigin, type Source, type SourceFinder } from '../loaders/finder'
import type { Origin } from '../loaders/origin'
import { didYouMean } from '../text/suggest'
import { jsWordsIn } from './js-words'
import { brokenTags, outlineOf, type Reference, referencesOf } from './outline'
import { offsetsOf, type Problem, problemAt, problemFrom, type ProblemKind } from './problem'

/** An engine of any backend. */
export interface Checkable {
  readonly finder: SourceFinder
  getTemplateAsync(name: string): Promise<unknown>
}

/** How often one file is parsed again to find its next error. */
const MOST_RETRIES = 20
/** Of one kind in one file. Finding the line of each takes a pass over the source. */
const MOST_REPORTS = 100
/** Comparing a name with every template's is slow, so only the first few missing ones get a suggestion. */
const MOST_SUGGESTIONS = 50

class DjangoChecker {
  readonly problems: Problem[] = []
  /** By the origin's name. A parent is checked too, even if it is hidden by a template of the same name. */
  readonly #seen = new Map<string, Origin[]>()
  readonly #counts = new Map<string, number>()
  readonly #hints = new Map<string, string>()
  #names: string[] | undefined

  constructor(private readonly store: TemplateStore) {}

  async checkName(name: string): Promise<void> {
    const { finder } = this.store
    const hiding: Origin[] = []
    try {
      // Under `debug`, the miss that ends this loop would list every folder to make a suggestion.
      do {
        const source = await finder.find(name, hiding)
        await this.#checkSource(source, hiding)
        hiding.push(source.origin)
      } while (!this.store.config.debug)
    } catch (error) {
      if (!(error instanceof TemplateDoesNotExist)) this.problems.push(problemFrom(error, name))
    }
  }

  #report(
    kind: ProblemKind,
    message: string,
    { origin, text }: Source,
    { start, end }: { start: number; end: number },
  ) {
    const { name, templateName = name } = origin
    const count = this.#counts.get(kind + name) ?? 0
    if (count === MOST_REPORTS) return
    this.#counts.set(kind + name, count + 1)
    this.problems.push(problemAt(kind, message, { name, templateName, source: text, start, end }))
  }

  async #checkSource(source: Source, hiding: readonly Origin[]): Promise<void> {
    const { origin, text } = source
    const seen = this.#seen.get(origin.name) ?? []
    if (seen.some((other) => sameOrigin(other, origin))) return
    this.#seen.set(origin.name, [...seen, origin])

    const { multilineTags } = this.store.registry.options
    for (const [start, end] of brokenTags(text, multilineTags)) {
      const opener = text.slice(start, start + 2)
      const advice = opener === '{#' ? ' For several lines, use {% comment %}.' : ''
      const where = multilineTags ? '' : ' on its line'
      const message = `This ${opener} is not closed${where}, so it is printed as text.${advice}`
      this.#report('broken-tag', message, source, { start, end })
    }
    const template = await this.#compile(source, hiding)
    if (template === undefined) return
    for (const word of jsWordsIn(template)) this.#report('js-word', word.message, source, word)
    const references = referencesOf(template)
    const partials = new Set(template.partials.map(({ name }) => name))
    for (const tag of references) {
      const { role, name } = tag
      if (role === 'extends') await this.#checkParents(template, source, references)
      else if (role === 'include' || role === 'inclusion') await this.#checkInclude(source, tag)
      else if (role === 'partial' && !partials.has(name)) {
        const message = `This template defines no partial '${name}'.${didYouMean(name, partials)}`
        this.#report('missing-partial', message, source, tag)
      }
    }
  }

  /** A faulty `{{ }}` can be blanked out without changing what the rest means, so parsing goes on after one. */
  async #compile(source: Source, hiding: readonly Origin[]): Promise<Compiled | undefined> {
    const { store } = this
    let { text } = source
    for (let retries = 0; retries <= MOST_RETRIES; retries++) {
      try {
        if (retries === 0) return await store.load(source.origin.templateName as string, hiding)
        return new Compiled(store, store.registry, source.origin, text)
      } catch (error) {
        const fault = offsetsOf(error, text)
        if (fault === undefined) throw error
        this.#report('syntax', fault.message, source, fault)
        if (!text.startsWith('{{', fault.start) || !text.startsWith('}}', fault.end - 2)) break
        text = text.slice(0, fault.start) + ' '.repeat(fault.end - fault.start) + text.slice(fault.end)
      }
    }
    return undefined
  }

  #missing(name: string): string {
    if (!this.#hints.has(name) && this.#hints.size < MOST_SUGGESTIONS) {
      this.#hints.set(name, didYouMean(name, (this.#names ??= this.store.finder.list())))
    }
    return `Template '${name}' does not exist.${this.#hints.get(name) ?? ''}`
  }

  async #checkInclude(source: Source, tag: Reference): Promise<void> {
    try {
      await this.store.get(tag.name)
    } catch (error) {
      // Any other fault is the included file's own.
      if (!(error instanceof TemplateDoesNotExist)) return
      const [whole] = tag.name.split('#')
      if (await this.#find(whole, [])) this.#report('missing-partial', error.message, source, tag)
      else this.#report('missing-template', this.#missing(whole), source, tag)
    }
  }

  async #find(name: string, skip: readonly Origin[]): Promise<Source | undefined> {
    try {
      return await this.store.finder.find(name, skip)
    } catch (error) {
      if (error instanceof TemplateDoesNotExist) return undefined
      throw error
    }
  }

  /** Reports only this template's own faults. Each parent has its turn. */
  async #checkParents(template: Compiled, source: Source, [tag, ...others]: readonly Reference[]): Promise<void> {
    const chain = [template]
    for (let name: string | undefined = tag.name; name !== undefined;) {
      const history = chain.map(({ origin }) => origin)
      if (name === template.origin.templateName) await this.#checkHidden(name, history)
      try {
        chain.push(await this.store.load(name, history))
      } catch (error) {
        if (error instanceof TemplateDoesNotExist) this.#reportMissingParent(name, chain, source, tag)
        return
      }
      const parent = outlineOf(chain[chain.length - 1]).extends
      // A parent that a variable names may have any block.
      if (parent !== undefined && parent.target === undefined) return
      name = parent?.target
    }
    const known = new Set(chain.slice(1).flatMap(({ blocks }) => blocks))
    for (const block of others) {
      if (block.role !== 'block' || block.isNested || known.has(block.name)) continue
      const message = `No parent has a block '${block.name}', so it never renders.${didYouMean(block.name, known)}`
      this.#report('unused-block', message, source, block)
    }
  }

  async #checkHidden(name: string, hiding: readonly Origin[]): Promise<void> {
    const source = await this.#find(name, hiding)
    if (source !== undefined) await this.#checkSource(source, hiding)
  }

  #reportMissingParent(name: string, chain: readonly Compiled[], source: Source, tag: Reference): void {
    const names = chain.map(({ origin }) => origin.templateName)
    if (name === names[0]) {
      const message = `This template extends itself: ${[...names, name].join(' → ')}.`
      this.#report('inheritance-cycle', message, source, tag)
    } else if (chain.length === 1) this.#report('missing-template', this.#missing(name), source, tag)
  }
}

/** The problems of the templates called `names`. Other backends than Django's get their syntax checked. */
export async function checkTemplates(engine: Checkable, names: readonly string[]): Promise<Problem[]> {
  if (engine instanceof Engine) {
    const checker = new DjangoChecker(Engine.storeOf(engine))
    for (const name of names) await checker.checkName(name)
    return checker.problems
  }
  const problems: Problem[] = []
  for (const name of names)
    await engine.getTemplateAsync(name).catch((error) => problems.push(problemFrom(error, name)))
  return problems
}
