import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { native, type NativeCatalog } from '../native'
import { ifPresent, parsing } from './reading'
import { LOCALE_ALIASES } from './tables/aliases'

/** Catalogs that act as one, the strongest first. */
export type Layer = readonly NativeCatalog[]

/** A `.mo` file is made from the `.po` beside it and may be older, which file times cannot tell after a checkout. */
const FILE_NAMES = ['django.po', 'django.mo']

/** The catalogs under some folders, each read once. */
export class CatalogFiles {
  /** By folder: the catalog of each entry in it, `undefined` until it is read and `null` if it has none. */
  readonly #folders: readonly (readonly [string, Map<string, NativeCatalog | null | undefined>])[]
  /** If they are watched: the bytes of each file that was looked for, or `undefined` if it was absent. */
  readonly #seen: Map<string, Buffer | undefined> | undefined

  constructor(dirs: readonly string[], watches = false) {
    this.#folders = dirs.map((dir) => [dir, new Map(entriesOf(dir).map((name) => [name, undefined]))])
    this.#seen = watches ? new Map() : undefined
  }

  /** Compares bytes, since two quick edits may leave a file's size and times as they were. */
  haveChanged(): boolean {
    if (this.#folders.some(([dir, catalogs]) => entriesOf(dir).join('/') !== [...catalogs.keys()].join('/'))) return true
    return Array.from(this.#seen ?? []).some(([path, before]) => {
      const now = bytesOf(path)
      return now === undefined || before === undefined ? now !== before : !now.equals(before)
    })
  }

  /** The names in all the folders, in order. */
  locales(): string[] {
    return this.#folders.flatMap(([, catalogs]) => [...catalogs.keys()]).sort()
  }

  /** Whether this very locale has a catalog. That of a bare language may be in the folder of its main region. */
  has(locale: string): boolean {
    const names = folderNames(locale)
    return this.#matches(locale.includes('_') ? names.filter((name) => name.includes('_')) : names).flat().length > 0
  }

  /** Whether the locale or its language has a catalog. */
  reaches(locale: string): boolean {
    return this.layers(locale).length > 0
  }

  /**
   * A locale's catalogs in Django's order. The closest match in each folder joins the first layer, where an earlier
   * folder wins. The more general ones (`pt` for `pt_BR`) follow singly, and there a later folder wins.
   */
  layers(locale: string): Layer[] {
    const matches = this.#matches(folderNames(locale))
    const closest = matches.flatMap((catalogs) => catalogs.slice(0, 1))
    const general = matches.toReversed().flatMap((catalogs) => catalogs.slice(1))
    return closest.length === 0 ? [] : [closest, ...general.map((catalog) => [catalog])]
  }

  /** By folder, the catalogs that it has under these names. */
  #matches(names: readonly string[]): NativeCatalog[][] {
    return this.#folders.map(([dir, catalogs]) =>
      names.flatMap((name) => {
        if (catalogs.has(name) && catalogs.get(name) === undefined) catalogs.set(name, this.#read(join(dir, name)))
        return catalogs.get(name) ?? []
      }),
    )
  }

  #read(folder: string): NativeCatalog | null {
    for (const name of FILE_NAMES) {
      const path = join(folder, 'LC_MESSAGES', name)
      const bytes = bytesOf(path)
      this.#seen?.set(path, bytes)
      if (bytes !== undefined) return parsing(() => native.readCatalog(path, bytes))
    }
    return null
  }
}

const entriesOf = (dir: string): string[] => ifPresent(() => readdirSync(dir)) ?? []
const bytesOf = (path: string): Buffer | undefined => ifPresent(() => readFileSync(path))

/** The folders that gettext tries, closest first: `de` gives `de_DE` and `de`. */
function folderNames(locale: string): string[] {
  const key = locale.toLowerCase()
  const [name, modifier] = (Object.hasOwn(LOCALE_ALIASES, key) ? LOCALE_ALIASES[key] : locale).split('@')
  const names = [...new Set([name, name.split('_')[0]])]
  return modifier === undefined ? names : [...names.map((plain) => `${plain}@${modifier}`), ...names]
}
