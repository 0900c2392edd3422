import type { Context } from '../runtime/context'

export interface VariableUse {
  name: string
  /** It is read whichever branches are taken, and not only by `if`, `firstof` or `default`. */
  required: boolean
  /** Such as `user.name`. `[]` stands for each item of a loop, as in `rows[].id`. */
  paths: string[]
}

/** What a template needs. Every list is sorted. */
export interface Analysis {
  variables: VariableUse[]
  filters: string[]
  /** The blocks that render. */
  blocks: string[]
  /** Its parents and includes, and theirs. */
  templates: string[]
  /** False if a parent or an include is named by a variable or does not exist, so that more may be needed. */
  complete: boolean
}

/** Each template's name, with its variables. The file that `nuages types` writes fills this in. */
export interface Templates {}

/** A literal that no template has. A name that is made at run time is never one. */
type Misspelt<Name> = [keyof Templates] extends [never]
  ? never
  : Name extends keyof Templates | readonly string[]
    ? never
    : {} extends Record<Name & string, true>
      ? never
      : Name

export type TemplateName<Name> = [Misspelt<Name>] extends [never] ? Name : keyof Templates

/** For a union of names, what all of them need. */
type VariablesOf<Name> = (
  Name extends keyof Templates ? (data: Templates[Name]) => void : (data: object) => void
) extends (data: infer Variables) => void
  ? Variables & object
  : never

/** Other variables may be given too. */
type Data<Variables> = Variables | (Variables & Record<string, unknown>) | Context | ReadonlyMap<string, unknown>

export type RenderArguments<Name, Options> = {} extends VariablesOf<Name>
  ? [data?: object, options?: Options]
  : [data: Data<VariablesOf<Name>>, options?: Options]
