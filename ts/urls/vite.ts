/** What `{% vite %}` writes, as Vite's guide to backend integration lays it down. */
import { resolve } from 'node:path'
import { TemplateError } from '../errors'
import { isPathLike, type PathLike, toPath } from '../loaders/paths'
import { checkValues } from '../options/checks'
import { didYouMean } from '../text/suggest'
import { readTextFile } from '../text/text-file'
import { htmlOf } from '../values/html'
import { isPlainObject } from '../values/kind'
import { staticResolver } from './static'

export interface ViteOptions {
  /** The path of `.vite/manifest.json`, or its parsed contents. It is not read while there is a `devServer`. */
  manifest?: PathLike | object
  /** The URL of Vite's dev server, such as `http://localhost:5173`. Leave it out, or give `false`, in production. */
  devServer?: string | false
}

interface Chunk {
  readonly file: string
  readonly isEntry?: boolean
  readonly css?: readonly string[]
  readonly assets?: readonly string[]
  readonly imports?: readonly string[]
}

/** Each kind of tag up to its URL, and after its attributes, in the order that a page should have them. */
const KINDS = {
  stylesheet: ['<link rel="stylesheet" href="', '>'],
  script: ['<script type="module" src="', '></script>'],
  preload: ['<link rel="modulepreload" href="', '>'],
} as const

/** The escaped URLs of an entry. */
type Assets = Record<keyof typeof KINDS, readonly string[]>

const STYLE_SOURCE = /\.(?:css|less|sass|scss|styl|stylus|pcss|postcss|sss)$/
const SCRIPT = /\.[cm]?js$/
/** The key of the one stylesheet that a build with `cssCodeSplit: false` makes. */
const WHOLE_STYLESHEET = 'style.css'

const isNames = (value: unknown): boolean => value === undefined || (Array.isArray(value) && value.every((name) => typeof name === 'string'))

const isChunk = (value: unknown): value is Chunk =>
  isPlainObject(value) && typeof value.file === 'string' && [value.css, value.assets, value.imports].every(isNames)

class Manifest {
  readonly #chunks = new Map<string, Chunk>()
  readonly #known = new Map<string, Assets>()

  constructor(
    contents: unknown,
    private readonly label: string,
    private readonly urlOf: (file: string) => string,
  ) {
    if (!isPlainObject(contents)) throw new TemplateError(`${label} must hold an object of chunks.`)
    for (const [name, chunk] of Object.entries(contents)) {
      if (!isChunk(chunk)) throw new TemplateError(`${label} is not one that Vite wrote: '${name}' is no chunk.`)
      this.#chunks.set(name, chunk)
    }
  }

  #chunk(name: string): Chunk {
    const chunk = this.#chunks.get(name)
    if (chunk !== undefined) return chunk
    const hint = didYouMean(name, this.#chunks.keys()) || " List it among the inputs in Vite's config, and build again."
    throw new TemplateError(`${this.label} has no entry '${name}'.${hint}`)
  }

  /** Each chunk comes after those that it imports, and once, although imports may go round in a circle. */
  #imported(chunk: Chunk, seen: Set<Chunk>): Chunk[] {
    return (chunk.imports ?? []).flatMap((name) => {
      const imported = this.#chunk(name)
      return seen.has(imported) ? [] : [...this.#imported(imported, seen.add(imported)), imported]
    })
  }

  /** No chunk names that stylesheet, which tells it from a source file of the same name. */
  #wholeStylesheet(): string[] {
    const sheet = this.#chunks.get(WHOLE_STYLESHEET)
    if (sheet === undefined || sheet.isEntry) return []
    const isNamed = [...this.#chunks.values()].some(({ css = [], assets = [] }) => [...css, ...assets].includes(sheet.file))
    return isNamed ? [] : [sheet.file]
  }

  #find(name: string): Assets {
    const entry = this.#chunk(name)
    const imported = this.#imported(entry, new Set([entry]))
    const styles = [entry, ...imported].flatMap(({ css = [] }) => css)
    const urls = (files: readonly string[]) => [...new Set(files)].map(this.urlOf)
    if (entry.file.endsWith('.css')) return { stylesheet: urls([...styles, entry.file]), script: [], preload: [] }
    if (!SCRIPT.test(entry.file)) throw new TemplateError(`'${name}' is neither a script nor a stylesheet. Use {% static %} for its URL.`)
    return {
      stylesheet: urls([...styles, ...this.#wholeStylesheet()]),
      script: urls([entry.file]),
      preload: urls(imported.map(({ file }) => file).filter((file) => SCRIPT.test(file))),
    }
  }

  assetsOf(name: string): Assets {
    if (!this.#known.has(name)) this.#known.set(name, this.#find(name))
    return this.#known.get(name) as Assets
  }
}

function readManifest(path: string): unknown {
  try {
    return JSON.parse(readTextFile(path))
  } catch (cause) {
    const advice = (cause as NodeJS.ErrnoException).code === 'ENOENT' ? "\nRun 'vite build' with the option build.manifest." : ''
    throw new TemplateError(`Cannot read the Vite manifest '${path}': ${(cause as Error).message}${advice}`, { cause })
  }
}

function checkViteOptions(options: ViteOptions): void {
  checkValues("The option 'vite'", options, {
    manifest: ['a path, or the contents of a manifest', (value) => (isPathLike(value) && value !== '') || isPlainObject(value)],
    devServer: [
      'a URL such as http://localhost:5173, or false',
      (value) => value === false || value === '' || (typeof value === 'string' && /^(?:https?:\/\/[^/?#]|\/)[^?#]*$/.test(value)),
    ],
  })
  if (options.manifest === undefined && !options.devServer) throw new TypeError("The option 'vite' needs a 'manifest' or a 'devServer'.")
}

/** @internal */
export class Vite {
  readonly #source: string | object | undefined
  readonly #isDevelopment: boolean
  readonly #urlOf: (file: string) => string
  #manifest: Manifest | undefined

  constructor(options: ViteOptions, staticUrl: string) {
    checkViteOptions(options)
    const { manifest, devServer } = options
    this.#source = isPathLike(manifest) ? resolve(toPath(manifest)) : manifest
    this.#isDevelopment = Boolean(devServer)
    if (devServer) {
      const base = devServer.replace(/\/*$/, '/')
      this.#urlOf = (file) => htmlOf(base + encodeURI(file.toWellFormed()).replace(/[?#]/g, encodeURIComponent))
    } else {
      const resolveFile = staticResolver({ staticUrl })
      this.#urlOf = (file) => htmlOf(resolveFile(file))
    }
  }

  /** The manifest is read again when it is next needed. */
  forget(): void {
    this.#manifest = undefined
  }

  #open(): Manifest {
    const source = this.#source
    if (typeof source === 'string') return new Manifest(readManifest(source), `The Vite manifest '${source}'`, this.#urlOf)
    return new Manifest(source, 'The Vite manifest', this.#urlOf)
  }

  #assetsOf(entry: string): Assets {
    const name = entry.replace(/^(?:\.?\/)+/, '')
    if (name === '') throw new TemplateError('{% vite %} needs the path of an entry, but was given empty text.')
    if (!this.#isDevelopment) return (this.#manifest ??= this.#open()).assetsOf(name)
    const [client, source] = ['@vite/client', name].map(this.#urlOf)
    return STYLE_SOURCE.test(name) ? { stylesheet: [source], script: [client], preload: [] } : { stylesheet: [], script: [client, source], preload: [] }
  }

  /** The HTML for `entries`, with each file once. `attributes` goes into every tag. */
  tags(entries: readonly string[], attributes: string): string {
    const all = entries.map((entry) => this.#assetsOf(entry))
    const written = new Set<string>()
    let html = ''
    for (const kind of ['stylesheet', 'script', 'preload'] as const) {
      const [start, end] = KINDS[kind]
      for (const assets of all) {
        for (const url of assets[kind]) {
          if (!written.has(url)) html += `${html && '\n'}${start}${url}"${attributes}${end}`
          written.add(url)
        }
      }
    }
    return html
  }
}
