/** How the arguments of a call reach a built-in filter, test, method or function. */
import { TemplateError } from '../../errors'
import { didYouMean } from '../../text/suggest'

export type Keywords = ReadonlyMap<string, unknown>

/**
 * Python's parameters after the first, and the function. `name?` is optional. `*` alone stands for any arguments,
 * which the function then gets as an array and a map.
 */
export type Definition<This = unknown> = readonly [parameters: string, run: (this: This, ...values: never[]) => unknown]

export type Definitions<This = unknown> = Readonly<Record<string, Definition<This>>>

/** Takes the first argument, then the values of a call: the positional ones, and those of its keywords. */
export type Linked = (first: unknown, ...values: unknown[]) => unknown

export const NO_NAMES: readonly string[] = []
const NO_KEYWORDS: Keywords = new Map()

export function keywordsOf(values: readonly unknown[], names: readonly string[]): Keywords {
  const first = values.length - names.length
  return names.length === 0 ? NO_KEYWORDS : new Map(names.map((name, index) => [name, values[first + index]]))
}

/** A built-in function, with its parameters read. */
export class Signature<This> {
  readonly #title: string
  readonly #run: Linked
  readonly #names: readonly string[] | undefined
  readonly #required: number

  constructor(title: string, [parameters, run]: Definition<This>) {
    const words = parameters === '' ? [] : parameters.split(' ')
    this.#title = title
    this.#run = run as Linked
    this.#names = parameters === '*' ? undefined : words.map((word) => word.replace('?', ''))
    this.#required = words.filter((word) => !word.endsWith('?')).length
  }

  #takesAsGiven(count: number): boolean {
    return this.#names !== undefined && count >= this.#required && count <= this.#names.length
  }

  /** The parameter that each keyword is for. */
  #placesOf(count: number, keywords: readonly string[], names: readonly string[]): number[] {
    const refuse = (fault: string): never => {
      throw new TemplateError(`${this.#title} ${fault}`)
    }
    if (count > names.length) refuse(`takes at most ${names.length} argument${names.length === 1 ? '' : 's'}, not ${count}.`)
    const places = keywords.map((keyword) => {
      const place = names.indexOf(keyword)
      if (place === -1) refuse(`has no argument '${keyword}'.${didYouMean(keyword, names)}`)
      return place < count ? refuse(`got two values for '${keyword}'.`) : place
    })
    for (let at = count; at < this.#required; at++) if (!places.includes(at)) refuse(`needs the argument '${names[at]}'.`)
    return places
  }

  call(self: This, first: unknown, values: readonly unknown[], keywords: readonly string[]): unknown {
    const count = values.length - keywords.length
    if (keywords.length === 0 && this.#takesAsGiven(count)) return this.#run.call(self, first, ...values)
    const positional = keywords.length === 0 ? values : values.slice(0, count)
    if (this.#names === undefined) return this.#run.call(self, first, positional, keywordsOf(values, keywords))
    const ordered = [...positional]
    this.#placesOf(count, keywords, this.#names).forEach((place, index) => (ordered[place] = values[count + index]))
    return this.#run.call(self, first, ...ordered)
  }

  /** The function for one place, where `count` positional arguments are given, if that is known. */
  link(self: This, keywords: readonly string[], count = -1): Linked {
    if (keywords.length === 0 && this.#takesAsGiven(count)) return this.#run.bind(self)
    return (first, ...values) => this.call(self, first, values, keywords)
  }
}
