import { type Name, plainName } from '../text/name'
import { Loader } from './loader'

type Sources = Readonly<Record<string, string>> | ReadonlyMap<string, string>

const isMap = (sources: Sources): sources is ReadonlyMap<string, string> => typeof sources.get === 'function'

/** Serves templates from an object or a Map, which it never changes. */
export class MemoryLoader extends Loader {
  readonly #given: Sources
  /** `undefined` hides a template that was given. */
  readonly #edits = new Map<string, string | undefined>()

  constructor(sources: Sources = {}) {
    super()
    if (typeof sources !== 'object' || sources === null || Array.isArray(sources)) {
      throw new TypeError("MemoryLoader takes an object or a Map of sources by name, such as { 'a.html': '…' }.")
    }
    this.#given = sources
  }

  #original(name: string): string | undefined {
    if (isMap(this.#given)) return this.#given.get(name)
    return Object.hasOwn(this.#given, name) ? this.#given[name] : undefined
  }

  read(given: Name): string | undefined {
    const name = plainName(given)
    return this.#edits.has(name) ? this.#edits.get(name) : this.#original(name)
  }

  override list(): string[] {
    const given = isMap(this.#given) ? this.#given.keys() : Object.keys(this.#given)
    return [...new Set([...given, ...this.#edits.keys()])].filter((name) => this.read(name) !== undefined).sort()
  }

  /** Adds or replaces a template. The next render sees it, through any cache. */
  set(given: Name, source: string): this {
    const name = plainName(given)
    if (typeof name !== 'string' || typeof source !== 'string') {
      throw new TypeError('MemoryLoader.set takes a name and a source, both strings.')
    }
    this.#edits.set(name, source)
    this.reset()
    return this
  }

  /** Removes a template, and tells whether there was one. */
  delete(given: Name): boolean {
    const name = plainName(given)
    if (this.read(name) === undefined) return false
    if (this.#original(name) === undefined) this.#edits.delete(name)
    else this.#edits.set(name, undefined)
    this.reset()
    return true
  }
}
