/** The small built-in tags. */
import { TemplateError, TemplateSyntaxError } from '../../errors'
import { pformat } from '../../filters/table'
import { escapeText, htmlOf } from '../../values/html'
import { SafeString } from '../../text/safe'
import { attribute, repr, spend, STEP, str, toFloat, toInt, truthy } from '../../values'
import { Fragment } from '../../cache/fragments'
import { callFilter, filterIndex, standalone } from '../native-call'
import type { Render } from '../render'
import { findZone, type Settings } from '../settings'
import { markup, retryWhenSettled, plain } from './values'

export function csrfInput(token: unknown): string {
  if (!truthy(token) || plain(token) === 'NOTPROVIDED') return ''
  return `<input type="hidden" name="csrfmiddlewaretoken" value="${htmlOf(token)}">`
}

export function nonceAttribute(nonce: unknown, media: unknown): unknown {
  const hasNonce = nonce !== undefined && nonce !== null
  if (!truthy(media)) return hasNonce ? new SafeString(`nonce="${htmlOf(nonce)}"`) : ''
  const render = attribute(media, 'render')
  if (typeof render !== 'function') throw new TemplateError("The media of 'csp_nonce_attr' needs a render() method.")
  return render.call(media, hasNonce ? { attrs: { nonce } } : {})
}

export function describeScope(render: Render): string {
  return escapeText(pformat(render.scope.flatten()))
}

export function lorem(render: Render, count: unknown, method: string): unknown {
  spend(64 * STEP)
  const given = toInt(count)
  if (given === 'OverflowError') throw new TemplateError(`'lorem' cannot count to ${repr(count)}.`)
  const number = typeof given === 'string' ? 1 : Math.max(-(2 ** 50), Math.min(Number(given), 2 ** 50))
  return markup(callFilter(render, filterIndex('tag.lorem'), number, method))
}

/** The time is in the current zone even under `{% localtime off %}`. */
export function now(render: Render, format: string): string {
  spend((8 + format.length) * STEP)
  return markup(callFilter(standalone(render.settings.withLocalTime(true)), filterIndex('date'), render.now(), format))
}

/** Python's `round()`: a half goes to the even side. */
function roundHalfEven(value: number): number {
  const rounded = Math.round(value)
  return Math.abs(value % 1) === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded
}

export function widthRatio([value, maximum, width]: unknown[]): string {
  spend(4 * STEP)
  const pixels = toInt(width)
  if (typeof pixels === 'string') throw new TemplateSyntaxError(`The width of 'widthratio' is ${repr(width)}, not a number.`)
  const [part, whole] = [toFloat(value), toFloat(maximum)]
  if (typeof part === 'string' || typeof whole === 'string') return ''
  if (whole === 0) return '0'
  const ratio = (part / whole) * Number(pixels)
  return Number.isFinite(ratio) ? String(BigInt(roundHalfEven(ratio))) : ''
}

export function inZone(render: Render, zone: unknown): Settings {
  const { settings } = render
  return settings.withZone(zone === null ? settings.defaultZone : findZone(str(zone)))
}

export function fragment(render: Render, timeout: unknown, name: string, varyOn: unknown[], store: unknown): unknown {
  spend(name.length)
  const stores = render.config.fragments
  const found = stores.find(store === undefined ? undefined : str(store))
  // Hashing the key takes as long as this many steps.
  render.charge(30)
  return retryWhenSettled(render, varyOn, (settled) => {
    return new Fragment(stores, found, stores.keyOf(name, settled), timeout, render.suspends)
  })
}
