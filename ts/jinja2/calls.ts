/** Calls from a template, and the values that cross into the application's functions. */
import { TemplateError, VariableDoesNotExist } from '../errors'
import { checkDepth, spend, STEP } from '../limits/bounds'
import { isA } from '../runtime/failures'
import { whenSettled } from '../runtime/helpers/values'
import { nested } from '../runtime/nested'
import type { Render } from '../runtime/render'
import { SafeString } from '../text/safe'
import { isClass } from '../values/members'
import { isPending, PendingValueError } from '../values/pending'
import { DictView, Tuple, WholeFloat } from '../values/wrappers'
import { eachOf, isOwned, pairsOf, typeName } from './values/collections'
import { BLANK, Bound, Builtin, type CallSite, define, Namespace, Range, UNSET, Writing } from './values/objects'
import { str } from './values/printing'
import { NO_NAMES } from './values/signature'
import { string } from './values/strings'

export const callSite = (quote: string, escapes: boolean, quoted = 0): CallSite => ({ quote, escapes, quoted, checked: UNSET, message: undefined, language: undefined })

type Work = (...values: never[]) => unknown

/** Does `work`. In an async render, if that meets a promise inside a value, it is done again once they have settled. */
export function patiently(render: Render, work: Work, values: unknown[]): unknown {
  try {
    return work(...(values as never[]))
  } catch (error) {
    if (!isA(error, PendingValueError)) throw error
    return whenSettled(render, error, values, (settled) => work(...(settled as never[])))
  }
}

export const applyTo = (filter: Work, input: unknown, values: unknown[]): unknown => Reflect.apply(filter, undefined, [input, ...values])

/** More arguments than this would overflow the stack. */
const MOST_ARGUMENTS = 10_000

/** Adds `*rest` and `**named` to the values and the keywords of a call. */
export function spread(values: unknown[], names: readonly string[], rest: unknown, named: unknown): object {
  const count = values.length - names.length
  const positional = [...values.slice(0, count), ...(rest === UNSET ? [] : eachOf(rest))]
  const pairs = named === UNSET ? [] : pairsOf(named)
  const allNames = [...names, ...pairs.map(([name]) => string(name))]
  if (positional.length + allNames.length > MOST_ARGUMENTS) throw new TemplateError(`A call takes at most ${MOST_ARGUMENTS} arguments.`)
  if (new Set(allNames).size < allNames.length) throw new TemplateError('A keyword argument is given twice.')
  return { values: [...positional, ...values.slice(count), ...pairs.map(([, value]) => value)], names: allNames }
}

function objectOf(pairs: readonly (readonly [unknown, unknown])[], convert: (value: unknown) => unknown): object {
  const object = {}
  for (const [key, value] of pairs) define(object, str(key), convert(value))
  return object
}

/** A value as JS code expects it. The lists and dicts that the template made become arrays and objects. */
export function toJs(value: unknown, keepsSafe = false, depth = 0): unknown {
  if (typeof value !== 'object' || value === null) return value
  const text = SafeString.textOf(value)
  if (text !== undefined) return keepsSafe ? value : text
  const isList = value instanceof Tuple || value instanceof Range || value instanceof DictView
  if (!isList && !isOwned(value) && !(value instanceof Namespace)) {
    if (value instanceof WholeFloat) return value.valueOf()
    return value === BLANK ? undefined : value instanceof Bound && typeof Bound.parts(value).callee === 'function' ? Bound.parts(value).callee : value
  }
  checkDepth(depth + 1)
  spend(2 * STEP)
  const convert = (item: unknown): unknown => toJs(item, keepsSafe, depth + 1)
  if (isList || Array.isArray(value)) return Array.from(eachOf(value), convert)
  return objectOf(value instanceof Map ? pairsOf(value) : Object.entries(value), convert)
}

/** Turns the values of a call, in place, into the arguments of a JS function. Keywords come last, in one object. */
export function jsArguments(values: unknown[], names: readonly string[], keepsSafe = false): unknown[] {
  for (let at = 0; at < values.length; at++) if (typeof values[at] === 'object') values[at] = toJs(values[at], keepsSafe)
  if (names.length === 0) return values
  const count = values.length - names.length
  const keywords = {}
  for (let at = 0; at < names.length; at++) define(keywords, names[at], values[count + at])
  values[count] = keywords
  for (let left = names.length; left > 1; left--) values.pop()
  return values
}

/** What a macro prints, as a value. */
export function captured(render: Render, write: () => unknown, escapes: boolean): unknown {
  const finish = (): unknown => (escapes ? new SafeString(render.endCapture()) : render.endCapture())
  if (render.suspends) return nested(render, write, finish)
  render.beginCapture()
  write()
  return finish()
}

/** Gives `callee`, unless a template must not call it. */
export function checked<Callee extends (() => unknown) & { altersData?: unknown }>(site: CallSite, callee: Callee): Callee {
  if (callee.altersData) throw new TemplateError(`A template cannot call '${site.quote}', which has altersData.`)
  if (isClass(callee)) throw new TemplateError(`A template cannot call a class, such as '${site.quote}'.`)
  return (site.checked = callee)
}

export function call(render: Render, site: CallSite, callee: unknown, owner: unknown, values: unknown[], names: readonly string[] = NO_NAMES): unknown {
  if (typeof callee !== 'function') return callOther(render, site, callee, owner, values, names)
  if (callee !== site.checked) checked(site, callee as () => unknown)
  return Reflect.apply(callee, owner, jsArguments(values, names))
}

function callOther(render: Render, site: CallSite, callee: unknown, owner: unknown, values: unknown[], names: readonly string[]): unknown {
  if (callee instanceof Builtin) {
    spend(STEP)
    if (!render.suspends) return callee.run(render, site, owner, values, names)
    return patiently(render, (self: unknown, ...given: unknown[]) => callee.run(render, site, self, given, names), [owner, ...values])
  }
  if (callee instanceof Writing) return captured(render, () => callee.write(render, values, names), site.escapes)
  if (callee instanceof Bound) return call(render, site, Bound.parts(callee).callee, Bound.parts(callee).owner, values, names)
  if (isPending(callee)) throw new PendingValueError(callee)
  if (callee === undefined) throw new VariableDoesNotExist(`'${site.quote}' is undefined.`)
  throw new TemplateError(`'${site.quote}' is ${typeName(callee)}, which cannot be called.`)
}
