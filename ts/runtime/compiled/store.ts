import { TemplateDoesNotExist } from '../../errors'
import { BoundedCache } from '../../loaders/bounded-cache'
import { describeAttempts, type Source, type SourceFinder } from '../../loaders/finder'
import { firstFound } from '../../loaders/first-found'
import { SEARCH_WORK, TemplateCache } from '../../loaders/template-cache'
import { didYouMean } from '../../text/suggest'
import { STEP } from '../../values'
import { spendOnLoading } from '../../limits/loading'
import { andThen, type MaybePromise } from '../../values/pending'
import type { Config } from '../config'
import { Compiled } from './compiled'
import type { Registry } from './registry'
import type { Runnable } from './runnable'

/** The cache of an engine whose templates become readers and programs. Their includes and parents come from it too. */
export class TemplateStore extends TemplateCache<Compiled, Runnable> {
  #byList = new BoundedCache<Runnable>()

  constructor(
    readonly config: Config,
    finder: SourceFinder,
    public registry: Registry,
    private readonly backend: string,
  ) {
    super(finder)
  }

  protected build({ origin, text }: Source): Compiled {
    return new Compiled(this, this.registry, origin, text)
  }

  protected sizeOf(template: Runnable): number {
    return template.holder.source.length
  }

  protected override isCurrent(template: Compiled): boolean {
    return template.registry === this.registry
  }

  protected override forget(): void {
    super.forget()
    this.#byList = new BoundedCache()
    this.registry = this.registry.updated()
  }

  /** `name` may end in `#partial`. */
  protected override resolve(name: string): MaybePromise<Runnable> {
    const mark = typeof name === 'string' && this.registry.frontEnd === undefined ? name.indexOf('#') : -1
    const [whole, part] = mark === -1 ? [name, ''] : [name.slice(0, mark), name.slice(mark + 1)]
    if (whole === '') throw new TemplateDoesNotExist(`'${name}' names no template.`, { backend: this.backend })
    return andThen(this.load(whole), (template) => (part === '' ? template : this.#partialOf(template, part)))
  }

  #partialOf({ partials, origin }: Compiled, name: string): Runnable {
    spendOnLoading(partials.length * STEP)
    const found = partials.find((partial) => partial.name === name)
    if (found !== undefined) return found
    const hint = didYouMean(
      name,
      partials.map((partial) => partial.name),
    )
    const tried = [{ name: origin.name, loaderName: origin.loaderName ?? '', reason: `It has no partial '${name}'` }]
    const message = `Template '${origin.templateName}' has no partial '${name}'.${hint}`
    throw new TemplateDoesNotExist(message, { backend: this.backend, tried })
  }

  /** The first of `names` that exists. */
  select(names: readonly string[]): MaybePromise<Runnable> {
    this.refresh()
    const key = JSON.stringify(names)
    return this.#byList.get(key) ?? this.remember(this.#byList, key, this.#select(names))
  }

  #select(names: readonly string[]): MaybePromise<Runnable> {
    let searches = 0
    const search = (name: string): MaybePromise<Runnable> => {
      // Each search after the first follows a miss, whose error was costly to make.
      if (searches++ > 0) spendOnLoading(2 * SEARCH_WORK)
      return this.get(name)
    }
    return firstFound(names, search, (chain) => {
      if (names.length > 0) spendOnLoading(2 * SEARCH_WORK)
      const tried = chain.flatMap((error) => error.tried)
      const message =
        names.length === 0
          ? 'No template name was given.'
          : `None of the templates '${names.join("', '")}' exists. Tried:${describeAttempts(tried)}`
      return new TemplateDoesNotExist(message, { backend: this.backend, tried, chain })
    })
  }
}
