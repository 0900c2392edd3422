import { andThen, isPending, type MaybePromise } from '../values/pending'
import { brand, refuseOtherCopies } from '../options/copies'
import { decodeText } from '../text/text-file'
import { type Name, plainName } from '../text/name'
import { callInProgress, callOverride } from './overrides'
import { revision } from './revision'

/** A template's source: text, the bytes of a file, or nothing if there is no such template. */
export type Content = string | Uint8Array | null | undefined

/** @internal What an engine tells its loaders. One loader may serve several engines. */
export interface Settings {
  readonly dirs: readonly string[]
  readonly apps: readonly string[]
  readonly appFolder: string
  readonly fileCharset: string | undefined
  readonly followSymlinks?: boolean
  readonly keepsLineEnds?: boolean
  readonly debug: boolean
}

/** @internal The settings of a loader that is asked directly. */
export const STANDALONE: Settings = { dirs: [], apps: [], appFolder: 'templates', fileCharset: undefined, debug: false }

/** @internal A source, or why there is none. */
export type Outcome = string | { readonly reason: string }

/** @internal */
export const ABSENT = { reason: 'Source does not exist' }

/** @internal One place where a template may be. */
export interface Candidate {
  readonly loader: Loader
  /** The path or key. */
  readonly name: string
  fetch(): MaybePromise<Outcome>
}

function outcomeOf(loader: Loader, name: string, content: Content, settings: Settings): Outcome {
  if (content === undefined || content === null) return ABSENT
  const text = plainName(content)
  if (typeof text === 'string') return text
  if (ArrayBuffer.isView(text)) return decodeText(text, name, settings.fileCharset, settings.keepsLineEnds)
  const given = `a value of type ${typeof content} for '${name}'`
  throw new TypeError(`${loader.constructor.name} gave ${given}. A source is a string or bytes.`)
}

/** The base of every loader. A loader of your own needs only `read`. */
export abstract class Loader {
  #edition = 0

  /** The source of the template called `name`. Bytes are decoded as a file's are. */
  abstract read(name: string): MaybePromise<Content>

  /** The names of the templates, for the commands and for suggestions. Empty if they cannot be listed. */
  list(): Iterable<string> {
    return []
  }

  /** Makes every engine and cache read this loader's templates again. */
  reset(): void {
    this.#edition++
    revision.current++
  }

  /** @internal Changes with each `reset`. */
  static editionOf(loader: Loader): number {
    return loader.#edition
  }

  /** @internal The places to try for `name`, in order. */
  candidatesFor(name: string, settings: Settings): readonly Candidate[] {
    return [{ loader: this, name, fetch: () => andThen(this.read(name), (content) => outcomeOf(this, name, content, settings)) }]
  }

  /** @internal `list`, as an engine with these settings sees it. */
  namesFor(_settings: Settings): Iterable<string> {
    return this.list()
  }
}

/** @internal The first source among `candidates`; `missed` hears of those before it. */
export function firstSource(
  candidates: readonly Candidate[],
  missed?: (candidate: Candidate, reason: string) => void,
  start = 0,
): MaybePromise<{ candidate: Candidate; text: string } | undefined> {
  for (let index = start; index < candidates.length; index++) {
    const candidate = candidates[index]
    const settle = (outcome: Outcome) => {
      if (typeof outcome === 'string') return { candidate, text: outcome }
      missed?.(candidate, outcome.reason)
      return undefined
    }
    const outcome = candidate.fetch()
    if (isPending(outcome)) {
      return andThen(outcome, (arrived) => settle(arrived) ?? firstSource(candidates, missed, index + 1))
    }
    const found = settle(outcome)
    if (found) return found
  }
  return undefined
}

/** A loader that has several places to look in, or that uses its engine's options. */
export abstract class SearchingLoader extends Loader {
  read(given: Name): MaybePromise<string | undefined> {
    const name = plainName(given)
    const { settings = STANDALONE, asked } = callInProgress(this) ?? {}
    if (asked?.name === name) return asked.read()
    return andThen(firstSource(this.placesFor(name, settings)), (found) => found?.text)
  }

  override list(): string[] {
    return [...new Set(this.namesIn(callInProgress(this)?.settings ?? STANDALONE))].sort()
  }

  /** @internal Where the loader itself looks, whatever a subclass makes of that. */
  protected abstract placesFor(name: string, settings: Settings): readonly Candidate[]

  /** @internal */
  protected abstract namesIn(settings: Settings): Iterable<string>

  /** @internal */
  override candidatesFor(name: string, settings: Settings): readonly Candidate[] {
    const places = this.placesFor(name, settings)
    if (this.read === SearchingLoader.prototype.read) return places
    const override = (read: () => string | undefined): MaybePromise<Outcome> => {
      const content = callOverride({ loader: this, settings, asked: { name, read } }, () => this.read(name))
      return andThen(content, (arrived) => outcomeOf(this, name, arrived, settings))
    }
    // Each place keeps its own origin, so that a template can still extend one of its name further on.
    const through = (place: Candidate): MaybePromise<Outcome> => {
      let outcome: MaybePromise<Outcome>
      try {
        outcome = place.fetch()
      } catch (error) {
        // The override may read such a file in its own way, or refuse the name.
        return override(() => {
          throw error
        })
      }
      return andThen(outcome, (text) => (typeof text === 'string' ? override(() => text) : text))
    }
    const elsewhere = { loader: this, name, fetch: () => override(() => undefined) }
    return [...places.map((place) => ({ ...place, fetch: () => through(place) })), elsewhere]
  }

  /** @internal */
  override namesFor(settings: Settings): Iterable<string> {
    if (this.list === SearchingLoader.prototype.list) return this.namesIn(settings)
    return callOverride({ loader: this, settings }, () => [...this.list()]) as string[]
  }
}

brand(Loader, 'Loader')

/** @internal */
export function checkLoaders(owner: string, loaders: unknown): readonly Loader[] {
  if (Array.isArray(loaders) && loaders.every((loader) => loader instanceof Loader)) return [...loaders]
  refuseOtherCopies(loaders)
  throw new TypeError(`${owner} must be an array of loaders, such as [new FileSystemLoader(['templates'])].`)
}
