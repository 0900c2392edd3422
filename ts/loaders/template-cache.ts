import { STEP } from '../limits/bounds'
import { spendOnLoading } from '../limits/loading'
import { andThen, type MaybePromise } from '../values/pending'
import { BoundedCache } from './bounded-cache'
import { sameOrigin, type Source, type SourceFinder } from './finder'
import type { Origin } from './origin'
import { revision } from './revision'

/** Looking for a template takes as long as this much work, and compiling one as that for each character. */
export const SEARCH_WORK = 200 * STEP
const WORK_PER_CHARACTER = 16

interface HasSource {
  readonly origin: Origin
  readonly source: string
}

/**
 * An engine's compiled templates, in any language. `Whole` is what a source compiles to.
 * `Named` is what a name leads to, which in some languages may be a part of a template.
 */
export abstract class TemplateCache<Whole extends Named & HasSource, Named> {
  /** Answers that hold until the loaders change. */
  #byName = new BoundedCache<Named>()
  #revision = revision.current
  /** A template is compiled again only if its text has changed. Several loaders may have an origin of one name. */
  readonly #byOrigin = new BoundedCache<Whole[]>()

  constructor(readonly finder: SourceFinder) {}

  protected abstract build(source: Source): Whole

  /** The characters of source that keeping `template` holds in memory. */
  protected abstract sizeOf(template: Named): number

  protected resolve(name: string): MaybePromise<Named> {
    return this.load(name)
  }

  /** Whether a template whose text is unchanged may still be used. */
  protected isCurrent(_template: Whole): boolean {
    return true
  }

  /** Called when a loader or a library has changed. */
  protected forget(): void {
    this.#byName = new BoundedCache()
  }

  protected refresh(): void {
    if (this.#revision === revision.current) return
    this.#revision = revision.current
    this.forget()
  }

  /** Compiles a source, and does not keep the result. */
  compile(source: Source): Whole {
    this.refresh()
    return this.build(source)
  }

  /** A promise only if a loader returns one. */
  get(name: string): MaybePromise<Named> {
    this.refresh()
    return this.#byName.get(name) ?? this.remember(this.#byName, name, this.resolve(name))
  }

  /** The first template of this name that is not in `skip`. */
  load(name: string, skip?: readonly Origin[]): MaybePromise<Whole> {
    this.refresh()
    spendOnLoading(SEARCH_WORK + STEP * String(name).length)
    return andThen(this.finder.find(name, skip), (source) => this.#buildIfChanged(source))
  }

  protected remember(answers: BoundedCache<Named>, key: string, answer: MaybePromise<Named>): MaybePromise<Named> {
    if (!this.finder.stable) return answer
    return andThen(answer, (loaded) => answers.set(key, loaded, this.sizeOf(loaded)))
  }

  #buildIfChanged(source: Source): Whole {
    const { origin, text } = source
    const key = `${origin.templateName}\0${origin.name}`
    const known = this.#byOrigin.get(key) ?? []
    const old = known.find((template) => sameOrigin(template.origin, origin))
    if (old?.source === text && this.isCurrent(old)) return old
    const built = this.build(source)
    this.#byOrigin.set(key, [built, ...known.filter((template) => template !== old)], text.length)
    spendOnLoading(WORK_PER_CHARACTER * text.length)
    return built
  }
}
