/** Where errors get their place, and which of them a template may swallow. */
import { attachPlace, TemplateError, TemplateLimitError, VariableDoesNotExist } from '../errors'
import { limitError, type Limits } from '../limits'
import { PendingValueError } from '../values/pending'
import { type Failure, native } from './native'
import { thread } from './thread'

/** Errors from the tape. They come after their place has been passed, so the readers on the stack cannot place them. */
const late = new WeakSet<object>()

export function nativeFailure({ message, limit, places }: Failure, limits: Limits, isPrompt: boolean): TemplateError {
  const error = limit === undefined ? new TemplateError(message) : limitError(limits, limit)
  if (isPrompt || places.length === 0) return error
  late.add(error)
  for (const place of places) attachPlace(error, place)
  return error
}

const isLate = (thrown: unknown): boolean => late.has(thrown as object)

/** V8's own limits, which a template can reach before one of ours is next checked. */
function asLimit(thrown: unknown): unknown {
  try {
    const isTooLong = thrown instanceof RangeError && thrown.message === 'Invalid string length'
    return isTooLong && !('templateName' in thrown) ? limitError(thread.limits, 'outputSize') : thrown
  } catch {
    return thrown
  }
}

/** Adds a reader's current place to what it throws. */
export function placed(thrown: unknown, unit: { id: number }, at: number): unknown {
  if (isLate(thrown)) return thrown
  const error = asLimit(thrown)
  for (const place of native.places(unit.id, at)) attachPlace(error, place)
  return error
}

/** Whether an error is about the render as a whole, so that nothing in a template may hide it. */
export function isFatal(thrown: unknown): boolean {
  return thrown instanceof TemplateLimitError || thrown instanceof PendingValueError
}

/** As in Django, an operator of `if` is false when anything in it fails. */
export function passFailure(thrown: unknown): void {
  if (isLate(thrown) || isFatal(thrown)) throw thrown
}

export function passMissing(thrown: unknown): void {
  if (!(thrown instanceof VariableDoesNotExist)) throw thrown
}
