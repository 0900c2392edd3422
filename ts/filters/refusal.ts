import { TemplateError } from '../errors'
import { describe } from '../values/kind'

/** The error for a value on which Django's filter raises a Python error. */
export function refusal(filter: string, wanted: string, given: unknown): TemplateError {
  return new TemplateError(`The '${filter}' filter needs ${wanted}, but got ${describe(given)}`)
}
