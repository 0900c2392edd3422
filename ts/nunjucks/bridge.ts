/** Shows an environment's loaders to its engine. */
import { CachedLoader } from '../loaders/cached'
import { BoundedCache } from '../loaders/bounded-cache'
import { FileSystemLoader as DirectoryLister } from '../loaders/filesystem'
import { ABSENT, type Candidate, Loader, type Outcome } from '../loaders/loader'
import type { Origin } from '../loaders/origin'
import { andThen, type MaybePromise } from '../values/pending'
import { FileSystemLoader, type ILoader, type LoaderSource } from './loaders'

type Found = LoaderSource | null | undefined | void

function ask(loader: ILoader, name: string): MaybePromise<Found> {
  if (!loader.async) return (loader.getSource as (name: string) => Found)(name)
  let answer: [error: unknown, found: Found] | undefined
  let settle = (...given: [unknown, Found]): void => void (answer ??= given)
  loader.getSource(name, (error, found) => settle(error, found))
  if (answer?.[0]) throw answer[0]
  return answer ? answer[1] : new Promise((resolve, reject) => (settle = (error, found) => (error ? reject(error) : resolve(found))))
}

export function resolveByPath(loaders: readonly ILoader[], name: string, { name: path, templateName }: Origin): string {
  const loader = templateName === undefined ? undefined : loaders.find((each) => each.resolve && each.isRelative?.(name))
  return loader?.resolve?.(path, name) ?? name
}

/** It counts as a cache, so that the engine puts none around it: each source says for itself whether it may be kept. */
export class Bridge extends CachedLoader {
  #kept = new WeakMap<ILoader, BoundedCache<LoaderSource>>()
  /** Each stands for one of the environment's loaders in an origin, and in the list of places that were tried. */
  readonly #standIns = new WeakMap<ILoader, Loader>()

  constructor(
    private readonly environment: { readonly loaders: readonly ILoader[] },
    private readonly onUncached: () => void,
  ) {
    super([])
  }

  override reset(): void {
    this.#kept = new WeakMap()
    super.reset()
  }

  #standIn(loader: ILoader): Loader {
    const known = this.#standIns.get(loader) ?? Object.create(this, { constructor: { value: { name: loader.constructor?.name || 'Loader' } } })
    this.#standIns.set(loader, known)
    return known
  }

  protected override placesFor(name: string): readonly Candidate[] {
    return this.environment.loaders.map((loader) => {
      const kept = this.#kept.get(loader) ?? new BoundedCache<LoaderSource>()
      this.#kept.set(loader, kept)
      const take = (found: Found): Outcome => {
        if (!found) return loader instanceof FileSystemLoader ? { reason: `Not in ${loader.searchPaths.join(', ')}` } : ABSENT
        if (typeof found.src !== 'string') {
          throw new TypeError(`The loader's src for '${name}' must be a string. Precompiled templates cannot be loaded.`)
        }
        if (found.noCache) this.onUncached()
        else kept.set(name, found, found.src.length)
        candidate.name = found.path || name
        return found.src
      }
      const candidate = { loader: this.#standIn(loader), name, fetch: () => andThen(kept.get(name) ?? ask(loader, name), take) }
      return candidate
    })
  }

  protected override namesIn(): Iterable<string> {
    const folders = this.environment.loaders.flatMap((loader) => (loader instanceof FileSystemLoader ? loader.searchPaths : []))
    return new DirectoryLister(folders).list()
  }
}
