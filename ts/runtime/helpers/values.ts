/** Filters, and values as text. */
import { escapeText, markSafe, markupPart } from '../../values/html'
import { isSmall } from '../../limits/bounds'
import { isSafe, SafeString } from '../../text/safe'
import { Kind, kindOf, PendingValueError, spend, STEP, strKeepingSafe, textOf } from '../../values'
import { isNumeric, isTemporal } from '../../values/kind'
import { isA, isFatal } from '../failures'
import { callFilter, filterIndex } from '../native-call'
import type { Render } from '../render'
import { retry } from '../retry'
import { Flag, type Settings } from '../settings'
import { Entry, putText, putWord } from '../tape'

/** In an async render, work that meets a promise deep in a value is done again once all of it has settled. */
export function whenSettled<T>(render: Render, error: unknown, value: T, work: (settled: T) => unknown): unknown {
  if (!render.suspends || !isA(error, PendingValueError)) throw error
  return retry(render, value, work)
}

/** Does `work` now, or else as `whenSettled` does. */
export function retryWhenSettled<T>(render: Render, value: T, work: (settled: T) => unknown): unknown {
  try {
    return work(value)
  } catch (error) {
    return whenSettled(render, error, value, work)
  }
}

export { refusePending } from '../../values/pending'
export { plain } from '../../values/wrappers'

export type RuntimeFilter = (value: unknown, arg: unknown, settings: Settings) => unknown

/** About the bytes that a value takes, or will once V8 has flattened it. */
function sizeOf(value: unknown): number {
  if (typeof value === 'string' || value instanceof SafeString) return 2 * value.length
  if (typeof value === 'bigint') return STEP * value.toString(16).length
  return Array.isArray(value) ? STEP * value.length : 0
}

function runFilter(run: RuntimeFilter, value: unknown, arg: unknown, settings: Settings): unknown {
  const result = run(value, arg, settings)
  spend(STEP / 2 + (result === value || result === arg ? 0 : sizeOf(result)))
  return result
}

/** A loop often puts the same text through a filter on each pass, as in `{% if link in request.path|urlencode %}`. */
function rememberedCall(render: Render, index: number, value: string, arg: unknown): unknown {
  const { settings, fuel } = render
  const calls = (render.lastCalls ??= [])
  const last = calls[index]
  if (last !== undefined && last.value === value && last.arg === arg && last.settings === settings) {
    render.charge(last.steps)
    return last.result
  }
  const result = callFilter(render, index, value, arg)
  if (typeof result !== 'object') calls[index] = { value, arg, settings, result, steps: fuel - render.fuel }
  return result
}

/** Calls a Rust filter for its value. */
export function native(render: Render, index: number, value: unknown, arg: unknown, now?: Date): unknown {
  try {
    const isFixed = typeof value === 'string' && isSmall(value) && now === undefined && (arg === undefined || isSmall(arg) || isSafe(arg))
    const result = isFixed ? rememberedCall(render, index, value, arg) : callFilter(render, index, value, arg, now)
    spend(4 * STEP + sizeOf(result))
    return result
  } catch (error) {
    // The renderer charges only for calls that succeed.
    if (!isFatal(error)) spend(sizeOf(value) + sizeOf(arg))
    throw error
  }
}

/** Calls a JS filter that takes values as the runtime holds them. */
export function filter(render: Render, run: RuntimeFilter, value: unknown, arg: unknown): unknown {
  const { settings } = render
  try {
    return runFilter(run, value, arg, settings)
  } catch (error) {
    return whenSettled(render, error, [value, arg], (settled) => runFilter(run, settled[0], settled[1], settings))
  }
}

/** Whether `value` is a list that `join` can write item by item, with no check of its size. */
export function isShortTextList(value: unknown): boolean {
  if (!Array.isArray(value) || value.length > 64) return false
  for (let at = 0; at < value.length; at++) if (typeof value[at] !== 'string') return false
  return true
}

/** Django's `is_safe`. */
export function keepSafety(input: unknown, result: unknown): unknown {
  return isSafe(input) ? markSafe(result) : result
}

/** What a simple tag's result prints as. Unlike a variable, it is not localised. */
export function text(value: unknown): string | SafeString {
  return typeof value === 'string' ? value : value === undefined ? '' : strKeepingSafe(value)
}

/** `put`, for a value of an `html` literal. */
export function putHtmlPart({ writer, settings }: Render, at: number, op: number, value: unknown): string {
  if (typeof value === 'string' && settings.autoescape) return putText(writer, at, op | Entry.Str, value)
  const isPlainInteger = typeof value === 'number' && (value | 0) === value && (settings.flags & Flag.ThousandSeparator) === 0
  return isPlainInteger ? putWord(writer, at, op | Entry.Int, value) : putText(writer, at, op | Entry.Safe, markupPart(value))
}

/** The text of a result that is printed with no escaping. */
export function markup(value: unknown): string {
  return textOf(text(value))
}

/** Django's `render_value_in_context`: the value as it would be printed here. */
export function rendered(render: Render, value: unknown): string | SafeString {
  const kind = kindOf(value)
  const hasPlainDigits = (render.settings.flags & (Flag.ThousandSeparator | Flag.Localization)) === Flag.Localization
  if (typeof value === 'number' && kind === Kind.Int && hasPlainDigits) return new SafeString(`${value}`)
  const isLocal = isNumeric(kind) || isTemporal(kind)
  const printed = text(isLocal ? callFilter(render, filterIndex('value.render'), value) : value)
  spend(STEP + sizeOf(printed))
  return typeof printed === 'string' && render.settings.autoescape ? new SafeString(escapeText(printed)) : printed
}
