/** Loaders with Nunjucks's interface. */
import { EventEmitter } from 'node:events'
import { readFileSync, statSync, watch } from 'node:fs'
import { createRequire } from 'node:module'
import { basename, dirname, isAbsolute, join, normalize, relative, resolve, sep } from 'node:path'

export interface LoaderSource {
  src: string
  /** Relative names in the template start from here, and errors show it. */
  path: string
  /** Ask the loader again for each render. */
  noCache?: boolean
}

export type Callback<T> = (error: Error | null, result?: T | null) => void

/** Anything with `getSource` is a loader. */
export interface ILoader {
  /** `getSource` answers through its callback. */
  async?: boolean
  getSource(name: string, callback: Callback<LoaderSource>): LoaderSource | null | undefined | void
  isRelative?(name: string): boolean
  resolve?(from: string, to: string): string
  /** An `update` event makes the environment forget its templates. */
  on?(event: string, listener: (...args: unknown[]) => void): unknown
}

export interface FileSystemLoaderOptions {
  /** Read a file again when it changes. */
  watch?: boolean
  /** Read each file for every render. */
  noCache?: boolean
}

type Methods = Record<string, unknown>
type LoaderClass = new (...args: unknown[]) => Loader & ILoader

export class Loader extends EventEmitter {
  constructor(...args: unknown[]) {
    super()
    ;(this as { init?(...args: unknown[]): void }).init?.(...args)
  }

  /** Nunjucks's way to make a subclass: `init` is its constructor, and `this.parent` the method that one overrides. */
  static extend(nameOrMethods: string | object, methods?: object): LoaderClass {
    const Subclass = class extends (this as typeof Loader) {}
    const inherited = this.prototype as unknown as Methods
    for (const [name, method] of Object.entries(typeof nameOrMethods === 'string' ? (methods ?? {}) : nameOrMethods)) {
      const overrides = typeof method === 'function' && typeof inherited[name] === 'function'
      ;(Subclass.prototype as unknown as Methods)[name] = overrides ? withParent(method, inherited[name]) : method
    }
    return Subclass as unknown as LoaderClass
  }

  resolve(from: string, to: string): string {
    return resolve(dirname(from), to)
  }

  isRelative(name: string): boolean {
    return name.startsWith('./') || name.startsWith('../')
  }
}

function withParent(method: Function, parent: unknown): unknown {
  return function (this: Methods, ...args: unknown[]): unknown {
    const outer = this.parent
    this.parent = parent
    try {
      return method.apply(this, args)
    } finally {
      this.parent = outer
    }
  }
}

abstract class FileLoader extends Loader {
  noCache: boolean
  pathsToNames: Record<string, string> = {}
  /** The folders that are watched. An editor may replace a file, which would end a watch on the file itself. */
  readonly #watched: Set<string> | undefined

  constructor(options: FileSystemLoaderOptions = {}) {
    super()
    this.noCache = Boolean(options?.noCache)
    this.#watched = options?.watch ? new Set() : undefined
  }

  protected readFile(name: string, path: string): LoaderSource {
    this.pathsToNames[path] = name
    this.#watch(dirname(path))
    const source = { src: readFileSync(path, 'utf8'), path, noCache: this.noCache }
    this.emit('load', name, source)
    return source
  }

  #watch(folder: string): void {
    if (this.#watched === undefined || this.#watched.has(folder)) return
    this.#watched.add(folder)
    // Where a folder cannot be watched, edits show by reading every time.
    const giveUp = (): void => {
      this.noCache = true
      this.emit('update', basename(folder), folder)
    }
    try {
      const watcher = watch(folder, { persistent: false }, (_, file) => {
        const path = join(folder, file ?? '')
        if (path in this.pathsToNames) this.emit('update', this.pathsToNames[path], path)
      })
      watcher.on('error', giveUp)
    } catch {
      this.noCache = true
    }
  }
}

function isFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false
  } catch {
    return false
  }
}

export class FileSystemLoader extends FileLoader {
  searchPaths: string[]

  constructor(searchPaths?: string | readonly string[] | null, options?: FileSystemLoaderOptions) {
    super(options)
    this.searchPaths = [searchPaths || '.'].flat().map((path) => normalize(path))
  }

  getSource(name: string): LoaderSource | null {
    for (const folder of this.searchPaths) {
      const path = resolve(folder, name)
      const inner = relative(folder, path)
      const isInside = inner !== '..' && !inner.startsWith(`..${sep}`) && !isAbsolute(inner)
      if (isInside && isFile(path)) return this.readFile(name, path)
    }
    return null
  }
}

/** Finds a template in an installed package, as `require.resolve` does from the working folder. */
export class NodeResolveLoader extends FileLoader {
  getSource(name: string): LoaderSource | null {
    if (/^\.{0,2}[/\\]|^[a-z]:/i.test(name) || name.split(/[/\\]/).includes('..')) return null
    for (const start of [join(process.cwd(), 'index.js'), __filename]) {
      let path: string
      try {
        path = createRequire(start).resolve(name)
      } catch {
        continue
      }
      if (isAbsolute(path)) return this.readFile(name, path)
    }
    return null
  }
}
