import { TemplateError } from '../errors'
import { quoter } from '../text/quote'
import { didYouMean } from '../text/suggest'
import { readTextFile } from '../text/text-file'
import { urlJoiner } from '../text/urljoin'
import { describe, isPlainObject } from '../values/kind'

/**
 * Gives static files their hashed names: a function, a table from original names to hashed ones, or the path of a JSON
 * manifest written by Django's `collectstatic` or by Vite. A hashed name is joined to `staticUrl`, unless it is a URL
 * or starts with a slash.
 */
export type StaticFiles = string | Record<string, string> | ((path: string) => string | null | undefined)

/** @internal Django's `iri_to_uri`: quotes what a URL cannot hold, and leaves its syntax alone. */
export const iriToUri = quoter("/#%[]=:;$&()+,!?*@'")

const quotePath = quoter('/')

function readManifest(file: string): unknown {
  try {
    return JSON.parse(readTextFile(file))
  } catch (cause) {
    throw new TemplateError(`Cannot read the static files manifest '${file}': ${(cause as Error).message}`, { cause })
  }
}

function tableOf(manifest: unknown, source: string): Map<string, string> {
  if (!isPlainObject(manifest)) throw new TemplateError(`${source} must be an object, but is ${describe(manifest)}`)
  const entries = Object.entries(isPlainObject(manifest.paths) && 'version' in manifest ? manifest.paths : manifest)
  return new Map(
    entries.map(([name, entry]) => {
      const hashed = isPlainObject(entry) ? entry.file : entry
      if (typeof hashed !== 'string') throw new TemplateError(`${source} gives no file name for '${name}'`)
      return [name, hashed]
    }),
  )
}

/** Looks names up in a table, keeping any query or fragment. A manifest is read on first use, after any build. */
function tableLookup(files: string | object): (path: string) => string {
  const source = typeof files === 'string' ? `The static files manifest '${files}'` : "The 'staticFiles' table"
  let table = typeof files === 'string' ? undefined : tableOf(files, source)
  return (path) => {
    table ??= tableOf(readManifest(files as string), source)
    const end = table.has(path) ? -1 : path.search(/[?#]/)
    const name = end === -1 ? path : path.slice(0, end)
    // A directory has no hash.
    const hashed = table.get(name) ?? (name === '' || name.endsWith('/') ? name : undefined)
    if (hashed === undefined)
      throw new TemplateError(`${source} has no entry for '${name}'.${didYouMean(name, table.keys())}`)
    return end === -1 ? hashed : hashed + path.slice(end)
  }
}

/** @internal What `{% static %}` does with a path. */
export function staticResolver(options: { staticUrl?: string; staticFiles?: StaticFiles }): (path: string) => string {
  const { staticUrl = '/static/', staticFiles } = options
  const join = urlJoiner(iriToUri(staticUrl))
  if (staticFiles === undefined) return (path) => join(quotePath(path))
  if (typeof staticFiles !== 'function' && typeof staticFiles !== 'string' && !isPlainObject(staticFiles)) {
    throw new TypeError(
      `'staticFiles' must be a function, a table or the path of a manifest, but is ${describe(staticFiles)}`,
    )
  }
  const hash = typeof staticFiles === 'function' ? staticFiles : tableLookup(staticFiles)
  return (path) => {
    const hashed: unknown = hash(path)
    if (typeof hashed !== 'string')
      throw new TemplateError(`The 'staticFiles' function gave ${describe(hashed)} for '${path}'`)
    const url = iriToUri(hashed)
    if (/^(?:\/|[a-z][a-z\d+.-]*:)/i.test(url)) return url
    const end = url.search(/[?#]|$/)
    return join(url.slice(0, end)) + url.slice(end)
  }
}
