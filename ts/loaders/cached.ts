import { isPending, type MaybePromise } from '../values/pending'
import { checkOptions } from '../options/checks'
import { type Candidate, checkLoaders, Loader, type Outcome, SearchingLoader, type Settings } from './loader'

export interface CachedLoaderOptions {
  /** How many names to remember, found or missing. The least recently used goes first. Default: 5,000. */
  maxEntries?: number
}

/** Names may come from requests, and the bound on entries is no bound on memory if each can be huge. */
const LONGEST_NAME = 1024

/** Fetches once for each edition of the candidate's loader. Failures are not remembered. */
function remembering(candidate: Candidate): Candidate {
  let known: MaybePromise<Outcome> | undefined
  let edition = 0
  const fetch = (): MaybePromise<Outcome> => {
    const current = Loader.editionOf(candidate.loader)
    if (known !== undefined && edition === current) return known
    const outcome = candidate.fetch()
    known = outcome
    edition = current
    if (isPending(outcome)) {
      const settle = (arrived?: Outcome): void => {
        if (known === outcome) known = arrived
      }
      outcome.then(settle, () => settle())
    }
    return outcome
  }
  return { ...candidate, fetch }
}

/** Remembers what other loaders found, and what they did not. An engine with `debug` bypasses it. */
export class CachedLoader extends SearchingLoader {
  readonly #loaders: readonly Loader[]
  readonly #maxEntries: number
  #entries = new WeakMap<Settings, Map<string, readonly Candidate[]>>()

  constructor(loaders: readonly Loader[], options: CachedLoaderOptions = {}) {
    super()
    checkOptions('CachedLoader', options, ['maxEntries'])
    const { maxEntries = 5000 } = options
    if (typeof maxEntries !== 'number' || !(maxEntries >= 1)) throw new TypeError('maxEntries must be 1 or more.')
    this.#loaders = checkLoaders("CachedLoader's first argument", loaders)
    this.#maxEntries = maxEntries
  }

  override reset(): void {
    this.#entries = new WeakMap()
    for (const loader of this.#loaders) loader.reset()
    super.reset()
  }

  /** @internal */
  protected placesFor(name: string, settings: Settings): readonly Candidate[] {
    const search = (): Candidate[] => this.#loaders.flatMap((loader) => loader.candidatesFor(name, settings))
    if (settings.debug || name.length > LONGEST_NAME) return search()
    let entries = this.#entries.get(settings)
    if (entries === undefined) this.#entries.set(settings, (entries = new Map()))
    const candidates = entries.get(name) ?? search().map(remembering)
    entries.delete(name)
    entries.set(name, candidates)
    if (entries.size > this.#maxEntries) entries.delete(entries.keys().next().value!)
    return candidates
  }

  /** @internal */
  protected *namesIn(settings: Settings): Iterable<string> {
    for (const loader of this.#loaders) yield* loader.namesFor(settings)
  }
}
