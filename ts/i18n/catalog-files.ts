import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { type Layer, native, type NativeCatalog } from '../native/locale'
import { ifPresent, parsing } from './reading'
import { LOCALE_ALIASES } from './tables/aliases'

/** A `.mo` file is made from the `.po` beside it and may be older, which file times cannot tell after a checkout. */
const FILE_NAMES = ['django.po', 'django.mo']

/** The catalogs under some folders, each read once. */
export class CatalogFiles {
  /** By folder: the catalog of each entry in it, `undefined` until it is read and `null` if it has none. */
  readonly #folders: readonly (readonly [string, Map<string, NativeCatalog | null | undefined>])[]

  constructor(dirs: readonly string[]) {
    const entries = (dir: string) => ifPresent(() => readdirSync(dir)) ?? []
    this.#folders = dirs.map((dir) => [dir, new Map(entries(dir).map((name) => [name, undefined]))])
  }

  /**
   * A locale's catalogs in Django's order. The closest match in each folder joins the first layer, where an earlier
   * folder wins. The more general ones (`pt` for `pt_BR`) follow singly, and there a later folder wins.
   */
  layers(locale: string): Layer[] {
    const names = folderNames(locale)
    const matches = this.#folders.map(([dir, catalogs]) =>
      names.flatMap((name) => {
        if (catalogs.has(name) && catalogs.get(name) === undefined) catalogs.set(name, read(join(dir, name)))
        return catalogs.get(name) ?? []
      }),
    )
    const closest = matches.flatMap((catalogs) => catalogs.slice(0, 1))
    const general = matches.toReversed().flatMap((catalogs) => catalogs.slice(1))
    return closest.length === 0 ? [] : [closest, ...general.map((catalog) => [catalog])]
  }
}

/** The folders that gettext tries, closest first: `de` gives `de_DE` and `de`. */
function folderNames(locale: string): string[] {
  const key = locale.toLowerCase()
  const [name, modifier] = (Object.hasOwn(LOCALE_ALIASES, key) ? LOCALE_ALIASES[key] : locale).split('@')
  const names = [...new Set([name, name.split('_')[0]])]
  return modifier === undefined ? names : [...names.map((plain) => `${plain}@${modifier}`), ...names]
}

function read(folder: string): NativeCatalog | null {
  for (const name of FILE_NAMES) {
    const path = join(folder, 'LC_MESSAGES', name)
    const bytes = ifPresent(() => readFileSync(path))
    if (bytes !== undefined) return parsing(() => native.readCatalog(path, bytes))
  }
  return null
}
