import { statSync } from 'node:fs'
import { createRequire } from 'node:module'
import { isAbsolute, join, resolve, sep } from 'node:path'
import { fileURLToPath } from 'node:url'

export type PathLike = string | URL

/** Under jsdom there are two URL classes, so a URL is known by its tag. */
export const isPathLike = (value: unknown): value is PathLike =>
  typeof value === 'string' || Object.prototype.toString.call(value) === '[object URL]'

export function toPath(path: PathLike): string {
  return typeof path === 'string' && !path.startsWith('file://') ? path : fileURLToPath(String(path))
}

function pathsOf(option: string, paths: unknown): string[] {
  if (Array.isArray(paths) && paths.every(isPathLike)) {
    return paths.map(toPath)
  }
  throw new TypeError(`${option} must be an array of paths or file URLs.`)
}

/** Absolute paths, so that a later `process.chdir` changes nothing. */
export function resolveDirs(dirs: unknown, option = 'dirs'): string[] {
  return [...new Set(pathsOf(option, dirs).map((dir) => resolve(dir)))]
}

export function isDirectory(path: string): boolean {
  try {
    return statSync(path).isDirectory()
  } catch {
    return false
  }
}

/** Where Node would look for a package. `require.resolve` itself will not do: `exports` may hide the folder. */
export function packageFolder(name: string): string | undefined {
  // A bundle in ES module format has no `__filename`.
  const here = typeof __filename === 'string' ? [__filename] : []
  const importers = [join(process.cwd(), 'index.js'), resolve(process.argv[1] ?? 'index.js'), ...here]
  const searched = importers.flatMap((importer) => createRequire(importer).resolve.paths(`${name}/package.json`) ?? [])
  return searched.map((folder) => join(folder, name)).find(isDirectory)
}

/** The folder of each app, which is given as a path or as the name of an installed package. */
export function resolveApps(apps: unknown): string[] {
  const folders = pathsOf('apps', apps).map((app) => {
    if (isDirectory(app)) return resolve(app)
    const installed = isAbsolute(app) || app.startsWith('.') ? undefined : packageFolder(app)
    if (installed !== undefined) return installed
    throw new TypeError(`The app '${app}' is neither a folder (${resolve(app)}) nor an installed package.`)
  })
  return [...new Set(folders)]
}

/** Whether `path` is `root` or lies under it. Both are absolute and normal. */
export function isInside(root: string, path: string): boolean {
  return path === root || path.startsWith(root.endsWith(sep) ? root : root + sep)
}

/** A name as given, then with its accents composed and decomposed: macOS and others store them differently. */
export function spellings(name: string): Set<string> {
  return new Set([name, name.normalize('NFC'), name.normalize('NFD')])
}
