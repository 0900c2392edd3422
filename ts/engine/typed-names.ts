/** The types by which TypeScript checks a template's name and its variables. */
import type { Context } from '../runtime/context'

/** Each template's name, with its variables. The file that `nuages types` writes fills this in. */
export interface Templates {}

/** A literal that no template has. A name that is made at run time is never one. */
type Misspelt<Name> = [keyof Templates] extends [never]
  ? never
  : Name extends keyof Templates | object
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
