/** JS's own conversions and operators, with a bound on the work that a template can make them do. */
import { TemplateError, VariableDoesNotExist } from '../../errors'
import { bounds, checkDepth, checkTextSize, runningRender, spend, STEP } from '../../limits/bounds'
import type { Render } from '../../runtime/render'
import { isPending, PendingValueError } from '../../values/pending'
import { SafeString, safeText } from './safe'

const tagOf = (value: unknown): string => Object.prototype.toString.call(value)

/** What Nunjucks counts as an object. Its safe strings are objects too, and arrays, dates and maps are not. */
export const isObject = (value: unknown): value is Record<string, unknown> => tagOf(value) === '[object Object]'

export const isString = (value: unknown): value is string => typeof value === 'string' || tagOf(value) === '[object String]'

export function describe(value: unknown): string {
  if (value === undefined || value === null) return String(value)
  if (Array.isArray(value)) return 'an array'
  if (value instanceof String) return 'a safe string'
  return typeof value === 'object' ? 'an object' : `a ${typeof value}`
}

/** Pays for a text that is about to be made, or has just been. */
export function payForText(length: number): void {
  if (length > bounds.valueSize) checkTextSize(length)
  spend(length >> 1)
}

/** For the result of `+` or `~`. V8 joins strings without copying them, so only the length counts. */
export function checkJoined(text: string): void {
  checkTextSize(text.length)
}

/** About the length of an array's text. An array can hold one array many times, and so be far longer than it is large. */
function lengthAsText(list: readonly unknown[], depth: number): number {
  checkDepth(depth)
  spend(STEP + 4 * list.length)
  let length = list.length
  for (const item of list) {
    if (Array.isArray(item)) length += lengthAsText(item, depth + 1)
    else if (typeof item === 'string' || item instanceof SafeString) length += item.length
    if (length > bounds.valueSize) checkTextSize(length)
  }
  return length
}

/** Call this before JS may turn `value` into text. */
export function weighed<T>(value: T): T {
  if (Array.isArray(value)) payForText(lengthAsText(value, 1))
  return value
}

/** An object as the operand of arithmetic or of a concatenation. */
export const operand = (value: unknown): unknown => (value instanceof SafeString ? value.val : weighed(value))

export function contains(container: unknown, item: unknown): boolean {
  if (Array.isArray(container)) {
    spend(container.length)
    return container.indexOf(item) !== -1
  }
  if (isString(container)) {
    spend(container.length >> 2)
    return container.includes(String(weighed(item)))
  }
  if (isObject(container)) return (weighed(item) as string) in container
  throw new TemplateError(`'in' looks in an array, a string or an object, not in ${describe(container)}.`)
}

function printed(value: unknown): string {
  if (isPending(value)) throw new PendingValueError(value)
  weighed(value)
  // Without escaping, Nunjucks adds the value to a string, so its `valueOf` counts.
  if (typeof value === 'object' && !(runningRender() as Render).settings.autoescape) return '' + (value as unknown as string)
  return String((value as object).toString())
}

/** Writes one entry of the tape, and gives the text to add to the joined values. */
export function putText(tape: Int32Array, at: number, op: number, safeOp: number, value: unknown): string {
  let text = typeof value === 'string' ? undefined : value === undefined || value === null ? '' : safeText(value)
  tape[at] = text === undefined ? op : safeOp
  text ??= typeof value === 'string' ? value : printed(value)
  tape[at + 1] = text.length
  return text
}

export function nothingToPrint(value: unknown, written = 'The result of this tag'): never {
  throw new VariableDoesNotExist(`${written} is ${String(value)}, and throwOnUndefined forbids printing it.`)
}
