/** How the built-in filters read what they are given. */
import { TemplateError } from '../../errors'
import { spend, STEP } from '../../limits/bounds'
import { isKeywords, keyword } from '../runtime/macro'
import { safeText } from '../runtime/safe'
import { describe, isString } from '../runtime/values'

export function refuse(filter: string, wanted: string, value: unknown): never {
  throw new TemplateError(`'${filter}' needs ${wanted}, not ${describe(value)}.`)
}

/** Pays for one pass over the text too. */
export function textFor(filter: string, value: unknown): string {
  const text = typeof value === 'string' ? value : (safeText(value) ?? (isString(value) ? String(value) : refuse(filter, 'a string', value)))
  spend(STEP + text.length)
  return text
}

/** Most filters take a missing value, null and false for no text. */
export const orEmpty = (value: unknown): unknown => (value === undefined || value === null || value === false ? '' : value)

/** Lets the arguments after a filter's value be given by these names. */
export function withKeywords<This>(names: readonly string[], run: (this: This, ...args: unknown[]) => unknown) {
  return function (this: This, ...args: unknown[]): unknown {
    const last = args.at(-1)
    if (!isKeywords(last)) return run.apply(this, args)
    const [value, ...given] = args.slice(0, -1)
    return run.call(this, value, ...names.map((name, at) => (at < given.length ? given[at] : keyword(last, name))))
  }
}
