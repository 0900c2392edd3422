import { type Attempt, TemplateDoesNotExist } from '../errors'
import type { Origin } from './origin'
import { andThen, type MaybePromise } from '../values/pending'
import { didYouMean } from '../text/suggest'
import { checkCharset } from '../text/text-file'
import { CachedLoader } from './cached'
import { AppDirectoriesLoader, DirectoryLoader, FileSystemLoader } from './filesystem'
import { type Candidate, checkLoaders, firstSource, type Loader, type Settings } from './loader'
import { type PathLike, resolveApps, resolveDirs } from './paths'
import { revision } from './revision'

/** The options that say where an engine's templates are. */
export interface FinderOptions {
  /** Directories to look in, in order. */
  dirs?: readonly PathLike[]
  /** Look in each app's template folder, after `dirs`. */
  appDirs?: boolean
  /** Folders, or names of installed packages. */
  apps?: readonly PathLike[]
  /** Loaders to try in order, instead of those that `dirs` and `appDirs` set up. */
  loaders?: readonly Loader[]
  /** Cache nothing, so that an edit shows on the next render. */
  debug?: boolean
  /** The charset of files that have no byte-order mark. Default: UTF-8. */
  fileCharset?: string
  /** Follow symbolic links that lead out of the directories. Links that stay inside always work. */
  followSymlinks?: boolean
}

export interface Source {
  readonly origin: Origin
  readonly text: string
}

const SKIPPED = { reason: 'Skipped to avoid recursion' }
const NAMES_COMPARED = 2000
const LONGEST_SHOWN = 300

/** Two loaders of one class may both hold a name, so an origin's fields alone do not identify it. */
const loaderOf = new WeakMap<Origin, Loader>()

export function sameOrigin(a: Origin, b: Origin): boolean {
  return a === b || (a.name === b.name && loaderOf.has(a) && loaderOf.get(a) === loaderOf.get(b))
}

const clip = (text: string): string => (text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text)

/** The lines of an error message that say where a template was looked for. */
export function describeAttempts(tried: readonly Attempt[]): string {
  return tried.map(({ name, loaderName, reason }) => `\n  ${loaderName}: ${clip(name)} (${reason})`).join('')
}

/** Finds the source of a template through an engine's loaders. Every backend has one. */
export class SourceFinder {
  /** Whether every answer holds until `revision.current` changes. A loader may prove it false. */
  stable: boolean
  #loaders: readonly Loader[]
  /** The loaders that `widened` has made, which a reset must reach too. */
  readonly #added: Loader[] = []
  readonly #settings: Settings
  readonly #backend: string | undefined

  constructor(options: FinderOptions, appFolder: string, backendName?: string, keepsLineEnds?: boolean) {
    const { dirs = [], appDirs = false, apps = [], loaders, debug = false, fileCharset, followSymlinks } = options
    if (appDirs && loaders !== undefined) {
      throw new TypeError(
        'appDirs cannot be set together with loaders. Add an AppDirectoriesLoader to loaders instead.',
      )
    }
    checkCharset(fileCharset)
    const given =
      loaders === undefined
        ? [new FileSystemLoader(), ...(appDirs ? [new AppDirectoriesLoader()] : [])]
        : checkLoaders('loaders', loaders)
    const isCache = (loader: Loader): boolean => loader instanceof CachedLoader
    this.#loaders = debug || given.some(isCache) ? given : [new CachedLoader(given)]
    this.#settings = { dirs: resolveDirs(dirs), apps: resolveApps(apps), appFolder, fileCharset, followSymlinks, keepsLineEnds, debug }
    this.#backend = backendName
    this.stable = !debug && this.#loaders.every(isCache)
  }

  /** The first source of `name` whose origin is not in `skip`. It is a promise only if a loader returned one. */
  find(name: string, skip: readonly Origin[] = []): MaybePromise<Source> {
    if (typeof name !== 'string') {
      throw new TypeError(`A template's name must be a string, not ${name === null ? 'null' : typeof name}.`)
    }
    const isSkipped = (candidate: Candidate): boolean =>
      skip.some((origin) => origin.name === candidate.name && loaderOf.get(origin) === candidate.loader)
    const candidates = this.#loaders
      .flatMap((loader) => loader.candidatesFor(name, this.#settings))
      .map((candidate) => (isSkipped(candidate) ? { ...candidate, fetch: () => SKIPPED } : candidate))
    const tried: Attempt[] = []
    const search = firstSource(candidates, (candidate, reason) => {
      tried.push({ name: candidate.name, loaderName: candidate.loader.constructor.name, reason })
    })
    return andThen(search, (found) => {
      if (found === undefined) throw this.#missing(name, tried)
      const { loader, name: path } = found.candidate
      const origin = Object.freeze({ name: path, templateName: name, loaderName: loader.constructor.name })
      loaderOf.set(origin, loader)
      return { origin, text: found.text }
    })
  }

  /** The sorted names of the templates of every loader that can list them. */
  list(): string[] {
    return [...new Set(this.#names())].sort()
  }

  /** For the commands, which look in more places than the engine was configured to. */
  addLoader(where: 'first' | 'last', loader: Loader): void {
    const cached = new CachedLoader([loader])
    this.#loaders = where === 'first' ? [cached, ...this.#loaders] : [...this.#loaders, cached]
    revision.current++
  }

  /** The directories that the loaders read, in order. */
  folders(): string[] {
    const places = this.#loaders.flatMap((loader) => loader.candidatesFor('', this.#settings))
    return places.filter(({ loader, name }) => loader instanceof DirectoryLoader && name !== '').map(({ name }) => name)
  }

  /** A finder that also looks in the directories `before` and `after` this one's places. */
  widened(before: readonly string[], after: readonly string[]): SourceFinder {
    const [first, last] = [before, after].map((dirs) => new CachedLoader([new FileSystemLoader(dirs)]))
    this.#added.push(first, last)
    const { appFolder, ...options } = this.#settings
    return new SourceFinder({ ...options, loaders: [first, ...this.#loaders, last] }, appFolder, this.#backend, options.keepsLineEnds)
  }

  reset(): void {
    for (const loader of [...this.#loaders, ...this.#added]) loader.reset()
  }

  *#names(): Iterable<string> {
    for (const loader of this.#loaders) yield* loader.namesFor(this.#settings)
  }

  #missing(name: string, tried: Attempt[]): TemplateDoesNotExist {
    // In production a miss is routine (a list of names, a fallback), and too frequent to list directories for.
    const hint = this.#settings.debug ? this.#suggestion(name) : ''
    const places = tried.length > 0 ? ` Tried:${describeAttempts(tried)}` : ' The engine has no dirs, apps or loaders.'
    const message = `Template '${clip(name)}' does not exist.${hint}${places}`
    return new TemplateDoesNotExist(message, { backend: this.#backend, tried })
  }

  #suggestion(name: string): string {
    const names: string[] = []
    try {
      for (const known of this.#names()) if (names.push(known) === NAMES_COMPARED) break
    } catch {
      // A folder that cannot be listed must not hide the error that is being reported.
    }
    return didYouMean(name, names)
  }
}
