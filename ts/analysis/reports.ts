import type { Span } from '../engine/outline/tree'
import type { Source } from '../loaders/finder'
import { type Problem, problemAt, type ProblemKind } from './problem'

/** A library, a tag or a filter that templates use and the engine lacks. */
export interface MissingName {
  kind: 'library' | 'tag' | 'filter'
  name: string
  /** How often it is used, by the origin's name of each template. */
  uses: Map<string, number>
}

/** Of one kind in one file. Finding the line of each takes a pass over the source. */
const MOST_REPORTS = 100

/** What a check has found. One file may be checked under several names, or by several engines. */
export class Reports {
  readonly problems: Problem[] = []
  readonly #missing = new Map<string, MissingName>()
  readonly #counts = new Map<string, number>()

  get missing(): MissingName[] {
    return [...this.#missing.values()]
  }

  add(kind: ProblemKind, message: string, { origin, text }: Source, { start, end }: Span): void {
    const { name, templateName = name } = origin
    const count = this.#counts.get(kind + name) ?? 0
    if (count === MOST_REPORTS) return
    this.#counts.set(kind + name, count + 1)
    this.problems.push(problemAt(kind, message, { name, templateName, source: text, start, end }))
  }

  addMissing(kind: MissingName['kind'], name: string, { origin }: Source, uses: number): void {
    const key = `${kind} ${name}`
    if (!this.#missing.has(key)) this.#missing.set(key, { kind, name, uses: new Map() })
    this.#missing.get(key)?.uses.set(origin.name, uses)
  }
}
