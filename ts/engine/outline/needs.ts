/** The variables that a piece of a template takes from outside. */

/** Includes that each pass on several attributes can multiply paths without end. Past this, only names are kept. */
const MOST_PATHS = 10_000

export const rootOf = (path: string): string => /^[^.[]*/.exec(path)?.[0] ?? ''

interface Binding {
  /** The outer path that the name stands for, if it is known. */
  readonly path?: string
  /** Only some branches set it. */
  readonly isDoubtful?: boolean
}

type Layer = Map<string, Binding>

export class Needs {
  readonly paths = new Set<string>()
  /** The names that are read whichever branches are taken. */
  required = new Set<string>()
  readonly #layers: Layer[] = [new Map()]

  /** The names that stay set afterwards. */
  get written(): Iterable<string> {
    return this.#layers[0].keys()
  }

  #binding(name: string): Binding | undefined {
    return this.#layers.findLast((layer) => layer.has(name))?.get(name)
  }

  /** `path` in terms of outer variables; nothing if the template made the value itself. */
  outerPath(path: string): string | undefined {
    const name = rootOf(path)
    const binding = this.#binding(name)
    if (binding === undefined || binding.isDoubtful) return path
    return binding.path === undefined ? undefined : binding.path + path.slice(name.length)
  }

  read(path: string, isRequired: boolean): void {
    const outer = this.outerPath(path)
    if (outer === undefined) return
    this.paths.add(this.paths.size < MOST_PATHS ? outer : rootOf(outer))
    if (isRequired && this.#binding(rootOf(path)) === undefined) this.required.add(rootOf(path))
  }

  write(name: string): void {
    this.#layers[this.#layers.length - 1].set(name, {})
  }

  /** The name is taken from outside if it is there, and is never missing. */
  giveDefault(name: string): void {
    this.read(name, false)
    this.tolerate(name)
  }

  /** Later reads of the name do not require it. */
  tolerate(name: string): void {
    if (this.#binding(name) === undefined) this.#layers[this.#layers.length - 1].set(name, { isDoubtful: true })
  }

  /** Reads here what `inner` takes from outside; with `only`, just those names. */
  add(inner: Needs, only?: readonly string[]): void {
    for (const path of inner.paths) {
      if (only?.includes(rootOf(path)) ?? true) this.read(path, inner.required.has(rootOf(path)))
    }
  }

  /** Runs `walk` in a new layer, in which each name stands for the path that `pathOf` gives. */
  within(names: readonly string[], pathOf: (name: string) => string | undefined, walk: () => void): void {
    const bind = (path: string | undefined): Binding => ({ path: path && this.outerPath(path) })
    this.#layers.push(new Map(names.map((name) => [name, bind(pathOf(name))])))
    walk()
    this.#layers.pop()
  }

  /** Runs branches of which at most one renders. What all of them do is certain, if one of them must render. */
  branches(walks: readonly (() => void)[], oneRenders: boolean): void {
    const { required } = this
    const outcomes = walks.map((walk) => {
      this.required = new Set()
      this.#layers.push(new Map())
      walk()
      return { read: this.required, set: this.#layers.pop() as Layer }
    })
    this.required = required
    for (const name of oneRenders ? outcomes[0].read : []) {
      if (outcomes.every(({ read }) => read.has(name))) required.add(name)
    }
    for (const name of new Set(outcomes.flatMap(({ set }) => [...set.keys()]))) {
      if (oneRenders && outcomes.every(({ set }) => set.has(name) && !set.get(name)?.isDoubtful)) this.write(name)
      else this.tolerate(name)
    }
  }
}
