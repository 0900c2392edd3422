/** Lookups, filters, and values as text. */
import { types } from 'node:util'
import { VariableDoesNotExist } from '../../errors'
import { escapeText, markSafe } from '../../values/html'
import { isSafe, SafeString } from '../../text/safe'
import { didYouMean } from '../../text/suggest'
import { plain } from '../../values/wrappers'
import {
  attribute as readAttribute,
  attributeAfterRead,
  attributeNames,
  callInTemplate,
  describe,
  Kind,
  kindOf,
  PendingValueError,
  settle,
  spend,
  STEP,
  strKeepingSafe,
  textOf,
} from '../../values'
import { variable as dataVariable } from '../../values/attribute'
import { isNumeric, isTemporal } from '../../values/kind'
import { isA, isFatal } from '../failures'
import { callFilter, filterIndex } from '../native-call'
import type { Render } from '../render'
import type { Settings } from '../settings'
import { asPartOf } from '../thread'

function called(render: Render, owner: unknown, found: unknown): unknown {
  if (typeof found !== 'function') return found
  try {
    return callInTemplate(owner, found, render.config.stringIfInvalid)
  } catch (error) {
    const isSilent =
      !types.isProxy(error) && (error as { silentVariableFailure?: unknown } | null)?.silentVariableFailure
    if (isSilent) return render.config.stringIfInvalid
    throw error
  }
}

/** Calls a function that a local variable holds. */
export const call = (render: Render, found: unknown): unknown => called(render, undefined, found)

export function variable(render: Render, name: string): unknown {
  const found = render.scope.get(name)
  // A missing name has been looked for everywhere.
  if (found === undefined) spend(STEP / 2)
  return called(render, render.scope.data, found)
}

/** Goes on from a direct read of the data that gave `undefined` or a function. */
export function afterData(render: Render, name: string, read: unknown): unknown {
  const { scope } = render
  const found = read === undefined ? undefined : dataVariable(scope.data, name, read)
  spend(STEP / 2)
  return called(render, scope.data, found === undefined ? scope.fallback(name) : found)
}

/** In an async render, work that meets a promise deep in a value is done again once all of it has settled. */
export function whenSettled<T>(render: Render, error: unknown, value: T, work: (settled: T) => unknown): unknown {
  if (!render.suspends || !isA(error, PendingValueError)) throw error
  return settle(value).then((settled) => asPartOf(render, () => work(settled as T)))
}

/** Does `work` now, or else as `whenSettled` does. */
export function retryWhenSettled<T>(render: Render, value: T, work: (settled: T) => unknown): unknown {
  try {
    return work(value)
  } catch (error) {
    return whenSettled(render, error, value, work)
  }
}

export function attribute(render: Render, owner: unknown, name: string): unknown {
  if (name === 'length' && Array.isArray(owner)) return owner.length
  if (owner === undefined) return void spend(STEP / 4)
  let found: unknown
  try {
    found = readAttribute(owner, name)
  } catch (error) {
    // An index into an async iterable.
    if (kindOf(owner) !== Kind.AsyncIterable) throw error
    return whenSettled(render, error, owner, (items) => attribute(render, items, name))
  }
  return called(render, owner, found)
}

/** Goes on from a direct read of `owner[name]` that gave `undefined` or a function. For None, `read` is not used. */
export function after(render: Render, owner: unknown, name: string, read: unknown): unknown {
  return owner === undefined ? void spend(STEP / 4) : called(render, owner, attributeAfterRead(owner, name, read))
}

export function missingVariable(render: Render, [name]: readonly string[], locals: readonly string[]): never {
  const names = [...locals, ...render.scope.names()]
  spend(names.length * 4 * STEP)
  throw new VariableDoesNotExist(`The variable '${name}' does not exist.${didYouMean(name, names)}`)
}

export function missingAttribute(path: readonly string[], index: number, owner: unknown): never {
  const hint = didYouMean(path[index], attributeNames(owner))
  const holder = `'${path.slice(0, index).join('.')}' (${describe(owner)})`
  throw new VariableDoesNotExist(`${holder} has no '${path[index]}'.${hint}`)
}

export { plain }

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

/** Calls a Rust filter for its value. */
export function native(render: Render, index: number, value: unknown, arg: unknown, now?: Date): unknown {
  try {
    const result = callFilter(render, index, value, arg, now)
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

/** Django's `is_safe`. */
export function keepSafety(input: unknown, result: unknown): unknown {
  return isSafe(input) ? markSafe(result) : result
}

/** What a simple tag's result prints as. Unlike a variable, it is not localised. */
export function text(value: unknown): string | SafeString {
  return typeof value === 'string' ? value : value === undefined ? '' : strKeepingSafe(value)
}

/** The text of a result that is printed with no escaping. */
export function markup(value: unknown): string {
  return textOf(text(value))
}

/** Django's `render_value_in_context`: the value as it would be printed here. */
export function rendered(render: Render, value: unknown): string | SafeString {
  const kind = kindOf(value)
  const printed = text(
    isNumeric(kind) || isTemporal(kind) ? callFilter(render, filterIndex('value.render'), value) : value,
  )
  spend(STEP + sizeOf(printed))
  return typeof printed === 'string' && render.settings.autoescape ? new SafeString(escapeText(printed)) : printed
}
