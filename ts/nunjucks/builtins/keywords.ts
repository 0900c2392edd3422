import { isKeywords, keyword } from '../runtime/macro'

/** Lets the arguments after a filter's value be given by these names. */
export function withKeywords<This>(names: readonly string[], run: (this: This, ...args: unknown[]) => unknown) {
  return function (this: This, ...args: unknown[]): unknown {
    const last = args.at(-1)
    if (!isKeywords(last)) return run.apply(this, args)
    const [value, ...given] = args.slice(0, -1)
    return run.call(this, value, ...names.map((name, at) => (at < given.length ? given[at] : keyword(last, name))))
  }
}
