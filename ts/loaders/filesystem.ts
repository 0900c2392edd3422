import { readdirSync, realpathSync, statSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { checkOptions } from '../options/checks'
import { checkCharset, readTextFile } from '../text/text-file'
import { ABSENT, type Candidate, type Outcome, SearchingLoader, type Settings } from './loader'
import { isDirectory, isInside, type PathLike, resolveApps, resolveDirs, spellings } from './paths'

export interface FileLoaderOptions {
  /** Default: the engine's, or else UTF-8. */
  fileCharset?: string
  /** Follow symbolic links that lead out of the loader's directories. Links that stay inside always work. Default: the engine's. */
  followSymlinks?: boolean
}

const OUTSIDE = { reason: 'The name leads outside the directory' }
const LINKED_OUTSIDE = { reason: 'A symbolic link leads outside the directories (see followSymlinks)' }
const NOT_A_FILE = { reason: 'Not a file' }
const NO_SUCH_PATH = ['ENOENT', 'ENOTDIR', 'ENAMETOOLONG', 'ELOOP', 'EINVAL']

/** The result of `access`, or `undefined` if its path leads nowhere. Other faults are errors. */
function ifPresent<T>(access: () => T): T | undefined {
  try {
    return access()
  } catch (error) {
    if (NO_SUCH_PATH.includes((error as NodeJS.ErrnoException).code ?? '')) return undefined
    throw error
  }
}

function realPath(path: string): string | undefined {
  try {
    return realpathSync.native(path)
  } catch {
    // The system cannot answer on some Windows drives, such as RAM disks. Node's own slower walk can.
    return ifPresent(() => realpathSync(path))
  }
}

export abstract class DirectoryLoader extends SearchingLoader {
  readonly #options: FileLoaderOptions

  constructor(options: FileLoaderOptions) {
    super()
    checkOptions(new.target.name, options, ['fileCharset', 'followSymlinks'])
    checkCharset(options.fileCharset)
    this.#options = { ...options }
  }

  /** @internal */
  protected abstract rootsFor(settings: Settings): readonly string[]

  /** @internal */
  protected placesFor(name: string, settings: Settings): Candidate[] {
    const roots = this.rootsFor(settings)
    const charset = this.#options.fileCharset ?? settings.fileCharset
    const fetch = (root: string): Outcome => {
      if (name.includes('\0')) return ABSENT
      for (const spelling of spellings(name)) {
        const path = resolve(root, spelling)
        if (!isInside(root, path)) return OUTSIDE
        // Most roots lack the name, and this way of asking builds no error.
        const stats = ifPresent(() => statSync(path, { throwIfNoEntry: false }))
        const real = stats && realPath(path)
        if (real === undefined) continue
        if (!this.#allows(real, [root, ...roots], settings)) return LINKED_OUTSIDE
        // Reading a pipe or a device could block for ever.
        return ifPresent(() => (stats?.isFile() ? readTextFile(path, charset, settings.keepsLineEnds) : NOT_A_FILE)) ?? ABSENT
      }
      return ABSENT
    }
    return roots.map((root) => ({ loader: this, name: resolve(root, name), fetch: () => fetch(root) }))
  }

  /** @internal */
  protected *namesIn(settings: Settings): Iterable<string> {
    for (const root of this.rootsFor(settings)) {
      const real = realPath(root)
      if (real !== undefined && isDirectory(real)) yield* this.#walk([real], '', settings)
    }
  }

  #allows(real: string, roots: readonly string[], settings: Settings): boolean {
    const follows = this.#options.followSymlinks ?? settings.followSymlinks
    return follows === true || roots.some((root) => isInside(realPath(root) ?? root, real))
  }

  /** `trail` holds the real path of each folder from the root down, so that a link to one of them is no loop. */
  *#walk(trail: readonly string[], prefix: string, settings: Settings): Iterable<string> {
    const folder = trail[trail.length - 1]
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      if (entry.name.startsWith('.') || entry.name === 'node_modules') continue
      const linked = entry.isSymbolicLink()
      const path = linked ? realPath(join(folder, entry.name)) : join(folder, entry.name)
      if (path === undefined || trail.includes(path) || (linked && !this.#allows(path, this.rootsFor(settings), settings))) continue
      const kind = linked ? statSync(path) : entry
      if (kind.isFile()) yield prefix + entry.name
      else if (kind.isDirectory()) yield* this.#walk([...trail, path], `${prefix}${entry.name}/`, settings)
    }
  }
}

/** Reads templates from directories, in order. Without `dirs` it uses its engine's. */
export class FileSystemLoader extends DirectoryLoader {
  readonly #dirs: readonly string[] | undefined

  constructor(dirs?: PathLike | readonly PathLike[], options: FileLoaderOptions = {}) {
    super(options)
    this.#dirs = dirs === undefined ? undefined : resolveDirs([dirs].flat())
  }

  /** @internal */
  protected rootsFor(settings: Settings): readonly string[] {
    return this.#dirs ?? settings.dirs
  }
}

/** Reads templates from the backend's folder in each app. Without `apps` it uses its engine's. */
export class AppDirectoriesLoader extends DirectoryLoader {
  readonly #apps: readonly string[] | undefined

  constructor(apps?: readonly PathLike[], options: FileLoaderOptions = {}) {
    super(options)
    this.#apps = apps === undefined ? undefined : resolveApps(apps)
  }

  /** @internal */
  protected rootsFor(settings: Settings): readonly string[] {
    return (this.#apps ?? settings.apps).map((app) => join(app, settings.appFolder))
  }
}
