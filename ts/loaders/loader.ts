import { andThen, isPending, type MaybePromise } from '../values/pending'
import { brand, refuseOtherCopies } from '../options/copies'
import { decodeText } from '../text/text-file'
import { revision } from './revision'

/** A template's source: text, the bytes of a file, or nothing if there is no such template. */
export type Content = string | Uint8Array | null | undefined

/** @internal What an engine tells its loaders. One loader may serve several engines. */
export interface Settings {
  readonly dirs: readonly string[]
  readonly apps: readonly string[]
  readonly appFolder: string
  readonly fileCharset: string | undefined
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
    const toOutcome = (content: Content): Outcome => {
      if (content === undefined || content === null) return ABSENT
      if (typeof content === 'string') return content
      if (ArrayBuffer.isView(content)) return decodeText(content, name, settings.fileCharset)
      const given = `a value of type ${typeof content} for '${name}'`
      throw new TypeError(`${this.constructor.name} gave ${given}. A source is a string or bytes.`)
    }
    return [{ loader: this, name, fetch: () => andThen(this.read(name), toOutcome) }]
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
  read(name: string): MaybePromise<string | undefined> {
    return andThen(firstSource(this.candidatesFor(name, STANDALONE)), (found) => found?.text)
  }

  override list(): string[] {
    return [...new Set(this.namesFor(STANDALONE))].sort()
  }

  /** @internal */
  abstract override candidatesFor(name: string, settings: Settings): readonly Candidate[]

  /** @internal */
  abstract override namesFor(settings: Settings): Iterable<string>
}

brand(Loader, 'Loader')

/** @internal */
export function checkLoaders(owner: string, loaders: unknown): readonly Loader[] {
  if (Array.isArray(loaders) && loaders.every((loader) => loader instanceof Loader)) return [...loaders]
  refuseOtherCopies(loaders)
  throw new TypeError(`${owner} must be an array of loaders, such as [new FileSystemLoader(['templates'])].`)
}
