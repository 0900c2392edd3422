/** An engine's filters, or its tests: the built-in ones and the application's. */
import { TemplateError } from '../errors'
import { didYouMean } from '../text/suggest'
import { Kind, kindOf, textOf } from '../values/kind'
import { jsArguments, toJs } from './calls'
import type { Use } from './filters/use'
import { type Definitions, type Linked, Signature } from './values/signature'

/** Readers hold the cell, so that they see a function that is added or replaced later. */
interface Cell {
  run: Linked
  keepsSafe: boolean
}

export class Callbacks {
  readonly #cells = new Map<string, Cell>()

  constructor(
    readonly noun: string,
    private readonly builtIn: Definitions<Use>,
  ) {}

  /** The application's, of those that a built-in one has the name of. */
  readonly replaced: string[] = []

  add(name: string, run: Linked, keepsSafe: boolean): void {
    if (Object.hasOwn(this.builtIn, name) && !this.replaced.includes(name)) this.replaced.push(name)
    const cell = this.#cells.get(name)
    if (cell === undefined) this.#cells.set(name, { run, keepsSafe })
    else Object.assign(cell, { run, keepsSafe })
  }

  has(name: unknown): boolean {
    return kindOf(name) === Kind.Str && (Object.hasOwn(this.builtIn, textOf(name)) || this.#cells.has(textOf(name)))
  }

  names(): string[] {
    return [...new Set([...Object.keys(this.builtIn), ...this.#cells.keys()])].toSorted()
  }

  unknown(name: string): string {
    return `There is no ${this.noun} '${name}'.${didYouMean(name, this.names())}`
  }

  link(use: Use, name: string, keywords: readonly string[], count?: number): Linked {
    const cell = this.#cells.get(name)
    if (cell !== undefined) return linkOwn(cell, keywords, count)
    if (this.has(name)) return new Signature(`The ${this.noun} '${name}'`, this.builtIn[name]).link(use, keywords, count)
    return (...values) => {
      if (!this.has(name)) throw new TemplateError(this.unknown(name))
      return this.link(use, name, keywords, count)(...values)
    }
  }
}

function linkOwn(cell: Cell, keywords: readonly string[], count: number | undefined): Linked {
  const convert = (value: unknown): unknown => (typeof value === 'object' ? toJs(value, cell.keepsSafe) : value)
  if (keywords.length === 0 && count === 0) return (value) => cell.run.call(undefined, convert(value))
  if (keywords.length === 0 && count === 1) return (value, argument) => cell.run.call(undefined, convert(value), convert(argument))
  return (...values) => Reflect.apply(cell.run, undefined, jsArguments(values, keywords, cell.keepsSafe))
}
