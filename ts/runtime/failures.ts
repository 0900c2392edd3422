/** Where errors get their place, and which of them a template may swallow. */
import { types } from 'node:util'
import { attachPlace, TemplateError, TemplateLimitError, VariableDoesNotExist } from '../errors'
import { acceptScene } from '../errors/scene'
import { limitError, type Limits } from '../limits/limits'
import { runningRender, spend, STEP } from '../limits/bounds'
import { oweOnLoading, spendOnLoading } from '../limits/loading'
import { PendingValueError } from '../values/pending'
import { type Failure, native } from '../native'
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

/** At fewer levels of templates than this, a full stack is the fault of other code. */
const DEEP = 100

const isDeep = (): boolean => ((runningRender() as { depth?: number } | undefined)?.depth ?? 0) + thread.running > DEEP

/** V8's own limits, which a template can reach before one of ours is next checked. */
function asLimit(thrown: unknown): unknown {
  try {
    if (!(thrown instanceof RangeError)) return thrown
    if (thrown.message.startsWith('Maximum call stack size') && isDeep()) {
      return new TemplateLimitError('depth', 'Templates are nested deeper than the stack allows')
    }
    const isTooLong = thrown.message === 'Invalid string length'
    return isTooLong && !('templateName' in thrown) ? limitError(thread.limits, 'outputSize') : thrown
  } catch {
    return thrown
  }
}

/** Each place costs a pass over its source, so the trail of a long template that includes itself is cut short. */
const MOST_SOURCE_READ = 8 * 2 ** 20
const sourceRead = new WeakMap<Error, number>()

/** Adds a reader's current place to what it throws, and under `debug` the variables there. */
export function placed(thrown: unknown, unit: { id: number }, at: number): unknown {
  const error = withPlace(thrown, unit, at)
  acceptScene(thrown, error)
  return error
}

function withPlace(thrown: unknown, unit: { id: number }, at: number): unknown {
  if (isLate(thrown)) return thrown
  const error = asLimit(thrown)
  const isOurs = isA(error, TemplateError)
  let read = isOurs ? (sourceRead.get(error as Error) ?? 0) : 0
  if (read > MOST_SOURCE_READ) return error
  for (const place of native.places(unit.id, at)) {
    attachPlace(error, place)
    read += place.source.length
    // A guarded include goes on after an error. `spendOnError` then finds what this has used.
    oweOnLoading(place.source.length + 4 * place.start)
  }
  if (isOurs) sourceRead.set(error as Error, read)
  return error
}

/** Users' code may throw anything, and `instanceof` itself throws for a revoked proxy. */
export function isA(thrown: unknown, type: new (...args: never[]) => Error): boolean {
  return types.isNativeError(thrown) && thrown instanceof type
}

/** Whether an error is about the render as a whole, so that nothing in a template may hide it. */
export function isFatal(thrown: unknown): boolean {
  return isA(thrown, TemplateLimitError) || isA(thrown, PendingValueError)
}

/** Making an error takes as long as this much work. */
export const ERROR_WORK = 200 * STEP

/** Call this when a template swallows an error. */
export function spendOnError(work: number): void {
  spend(work)
  spendOnLoading(0)
}

/** As in Django, an operator of `if` is false when anything in it fails. */
export function passFailure(thrown: unknown): void {
  if (isLate(thrown) || isFatal(thrown)) throw thrown
  spendOnError(ERROR_WORK)
}

export function passMissing(thrown: unknown): void {
  if (!isA(thrown, VariableDoesNotExist)) throw thrown
  spendOnError(ERROR_WORK)
}
