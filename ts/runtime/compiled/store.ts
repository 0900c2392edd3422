import { TemplateDoesNotExist } from '../../errors'
import { describeAttempts, sameOrigin, type Source, type SourceFinder } from '../../loaders/finder'
import { revision } from '../../loaders/revision'
import type { Origin } from '../../loaders/origin'
import { andThen, isPending, type MaybePromise } from '../../values/pending'
import type { Config } from '../config'
import { didYouMean } from '../../text/suggest'
import { spend, STEP } from '../../values'
import { Compiled } from './compiled'
import { BoundedCache } from './bounded-cache'
import type { Registry } from './registry'
import type { Runnable } from './runnable'

/** Looking for a template takes as long as this much work, and compiling one as that for each character. */
const SEARCH_WORK = 200 * STEP
const WORK_PER_CHARACTER = 16
const FROM_STRING: Origin = Object.freeze({ name: '<unknown source>', templateName: undefined, loaderName: undefined })

/** An engine's compiled templates. */
export class TemplateStore {
  /** Answers that hold until the loaders change. */
  #byName = new BoundedCache<Runnable>()
  #byList = new BoundedCache<Runnable>()
  #revision = revision.current
  /** A template is parsed again only if its text has changed. Several loaders may have an origin of one name. */
  readonly #byOrigin = new BoundedCache<Compiled[]>()

  constructor(
    readonly config: Config,
    readonly finder: SourceFinder,
    public registry: Registry,
    private readonly backend: string,
  ) {}

  #refresh(): void {
    if (this.#revision === revision.current) return
    this.#revision = revision.current
    this.#byName = new BoundedCache()
    this.#byList = new BoundedCache()
    this.registry = this.registry.updated()
  }

  fromString(source: string): Compiled {
    this.#refresh()
    return new Compiled(this, this.registry, FROM_STRING, source)
  }

  /** The first template of this name that is not in `skip`. */
  load(name: string, skip?: readonly Origin[]): MaybePromise<Compiled> {
    this.#refresh()
    spend(SEARCH_WORK + STEP * String(name).length)
    return andThen(this.finder.find(name, skip), (source) => this.#compile(source))
  }

  #compile({ origin, text }: Source): Compiled {
    const key = `${origin.templateName}\0${origin.name}`
    const known = this.#byOrigin.get(key) ?? []
    const old = known.find((template) => sameOrigin(template.origin, origin))
    if (old?.source === text && old.registry === this.registry) return old
    const compiled = new Compiled(this, this.registry, origin, text)
    this.#byOrigin.set(key, [compiled, ...known.filter((template) => template !== old)], text.length)
    spend(WORK_PER_CHARACTER * text.length)
    return compiled
  }

  /** `name` may end in `#partial`. */
  get(name: string): MaybePromise<Runnable> {
    this.#refresh()
    return this.#byName.get(name) ?? this.#remember(this.#byName, name, this.#get(name))
  }

  #remember(answers: BoundedCache<Runnable>, key: string, answer: MaybePromise<Runnable>): MaybePromise<Runnable> {
    if (!this.finder.stable) return answer
    return andThen(answer, (loaded) => answers.set(key, loaded, loaded.holder.source.length))
  }

  #get(name: string): MaybePromise<Runnable> {
    const mark = typeof name === 'string' ? name.indexOf('#') : -1
    const [whole, part] = mark === -1 ? [name, ''] : [name.slice(0, mark), name.slice(mark + 1)]
    if (whole === '') throw new TemplateDoesNotExist(`'${name}' names no template.`, { backend: this.backend })
    return andThen(this.load(whole), (template) => (part === '' ? template : this.#partialOf(template, part)))
  }

  #partialOf({ partials, origin }: Compiled, name: string): Runnable {
    spend(partials.length * STEP)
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
    this.#refresh()
    const key = JSON.stringify(names)
    return this.#byList.get(key) ?? this.#remember(this.#byList, key, this.#select(names, []))
  }

  #select(names: readonly string[], chain: TemplateDoesNotExist[]): MaybePromise<Runnable> {
    const note = (error: unknown): void => {
      if (!(error instanceof TemplateDoesNotExist)) throw error
      chain.push(error)
      spend(2 * SEARCH_WORK)
    }
    while (chain.length < names.length) {
      try {
        const found = this.get(names[chain.length])
        return isPending(found) ? found.then(undefined, (error) => (note(error), this.#select(names, chain))) : found
      } catch (error) {
        note(error)
      }
    }
    const tried = chain.flatMap((error) => error.tried)
    const message =
      names.length === 0
        ? 'No template name was given.'
        : `None of the templates '${names.join("', '")}' exists. Tried:${describeAttempts(tried)}`
    throw new TemplateDoesNotExist(message, { backend: this.backend, tried, chain })
  }
}
