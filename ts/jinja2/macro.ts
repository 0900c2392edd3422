import { TemplateError } from '../errors'
import type { Render } from '../runtime/render'
import { didYouMean } from '../text/suggest'
import { hideMethods } from '../values/builtins'
import { tupleOf } from '../values/wrappers'
import { type Dict, own } from './values/collections'
import { UNSET, Writing } from './values/objects'

interface MacroSignature {
  /** None for the body of a call block. */
  readonly name: string | null
  readonly parameters: readonly string[]
  readonly takesCaller: boolean
  readonly takesKeywords: boolean
  readonly takesRest: boolean
  /** The most positional values that can go to the reader as they are. */
  readonly mostPlain: number
}

export function signature(
  name: string | null,
  parameters: readonly string[],
  takesCaller: boolean,
  takesKeywords: boolean,
  takesRest: boolean,
): MacroSignature {
  const mostPlain = takesCaller || takesKeywords || takesRest ? -1 : parameters.length
  return { name, parameters, takesCaller, takesKeywords, takesRest, mostPlain }
}

function refuse({ name }: MacroSignature, fault: string): never {
  throw new TemplateError(`${name === null ? 'The call block' : `The macro '${name}'`} ${fault}`)
}

function refuseKeyword(taker: MacroSignature, name: string): never {
  if (taker.parameters.includes(name)) refuse(taker, `got two values for '${name}'.`)
  if (name === 'caller') refuse(taker, 'does not use caller(), so {% call %} cannot be used with it.')
  return refuse(taker, `has no parameter '${name}'.${didYouMean(name, taker.parameters)}`)
}

/** The values of the parameters, then of `caller`, `kwargs` and `varargs` where the macro takes them. */
function bind(taker: MacroSignature, values: readonly unknown[], names: readonly string[]): unknown[] {
  const { parameters, takesCaller, takesKeywords, takesRest } = taker
  const count = values.length - names.length
  if (count > parameters.length && !takesRest) refuse(taker, `takes at most ${parameters.length} arguments, not ${count}.`)
  const bound = parameters.map((_, at): unknown => (at < count ? values[at] : UNSET))
  const keywords: Dict | undefined = takesKeywords ? own(new Map()) : undefined
  let caller: unknown
  for (let index = 0; index < names.length; index++) {
    const name = names[index]
    const at = parameters.indexOf(name)
    if (at >= count) bound[at] = values[count + index]
    else if (takesCaller && name === 'caller') caller = values[count + index] ?? undefined
    else if (keywords === undefined) refuseKeyword(taker, name)
    else keywords.set(name, values[count + index])
  }
  if (takesCaller) bound.push(caller)
  if (takesKeywords) bound.push(keywords)
  if (takesRest) bound.push(tupleOf(values.slice(parameters.length, count)))
  return bound
}

type MacroReader = (render: Render, values: readonly unknown[]) => unknown

export class Macro extends Writing {
  readonly #signature: MacroSignature
  readonly #reader: MacroReader

  constructor(taker: MacroSignature, reader: MacroReader) {
    super()
    this.#signature = taker
    this.#reader = reader
  }

  write(render: Render, values: unknown[], names: readonly string[]): unknown {
    const isPlain = names.length === 0 && values.length <= this.#signature.mostPlain
    return this.#reader(render, isPlain ? values : bind(this.#signature, values, names))
  }

  get name(): string | null {
    return this.#signature.name
  }

  get arguments(): unknown {
    return tupleOf(this.#signature.parameters)
  }

  get caller(): boolean {
    return this.#signature.takesCaller
  }

  get catch_kwargs(): boolean {
    return this.#signature.takesKeywords
  }

  get catch_varargs(): boolean {
    return this.#signature.takesRest
  }

  override toString(): string {
    return this.name === null ? '<Macro anonymous>' : `<Macro '${this.name}'>`
  }
}

hideMethods(Macro)
