/** The arguments of components, and `attrs`. */
import { TemplateError } from '../../errors'
import { spend, STEP, withoutCharge } from '../../limits/bounds'
import { isSafe, SafeString } from '../../text/safe'
import { describe, entriesOf, Kind, kindOf, str, strKeepingSafe, textOf, truthy } from '../../values'
import { escapeText } from '../../values/html'
import { ATTRIBUTE_NAME, isLeftOut } from '../../values/html-attributes'
import { isMapping, settledKind } from '../../values/kind'
import { ComponentCall } from '../component-call'
import type { Render } from '../render'
import { called } from './lookups'
import { retryWhenSettled } from './values'

/** A safe string keeps its entities, but no quote of it may end the attribute. */
function valueText(value: unknown): string {
  if (typeof value === 'string') return withoutCharge(() => escapeText(value))
  const text = strKeepingSafe(value)
  if (!isSafe(text)) return escapeText(text)
  const html = textOf(text)
  return html.includes('"') ? html.replaceAll('"', '&quot;') : html
}

/** A list gives its items, and a dict the keys whose values are true. */
function classText(value: unknown): string {
  if (isLeftOut('class', value) || value === true) return ''
  const isDict = kindOf(value) === Kind.Dict
  if (!isDict && !Array.isArray(value)) return valueText(value)
  const names = isDict ? entriesOf(value as object).flatMap(([key, isOn]) => (truthy(isOn) ? [key] : [])) : (value as unknown[])
  spend(names.length * STEP)
  return names.flatMap((name) => (isLeftOut('class', name) || name === '' ? [] : [valueText(name)])).join(' ')
}

const PLAIN_CLASSES = /^[^"&'<>]+$/

export function joinClasses(first: unknown, second: unknown): unknown {
  if (isLeftOut('class', second)) return first
  // Inlined readers do this in place.
  if (typeof second === 'string' && second !== '' && second.length <= 256 && isSafe(first) && PLAIN_CLASSES.test(textOf(first))) return `${textOf(first)} ${second}`
  const [a, b] = [classText(first), classText(second)]
  spend((a.length + b.length) >> 2)
  return new SafeString(a === '' || b === '' ? a + b : `${a} ${b}`)
}

function spread(render: Render, source: unknown): Iterable<readonly [unknown, unknown]> {
  if (source instanceof ComponentCall) {
    return source.declared.length === 0 ? source.arguments : [...source.arguments].filter(([name]) => !source.declared.includes(name))
  }
  const kind = settledKind(source)
  if (kind === Kind.None || source === '') return []
  if (!isMapping(kind)) throw new TemplateError(`Only a dict can be spread into arguments, not ${describe(source)}.`)
  return entriesOf(source as object).map(([name, value]) => [name, called(render, source, value)])
}

/** `items` holds names and values in turn. After `null` comes a dict, or another call, to take them from. */
export function componentCall(render: Render, items: readonly unknown[]): ComponentCall {
  const call = new ComponentCall()
  const add = (name: string, value: unknown): void => {
    call.arguments.set(name, name === 'class' && call.arguments.has(name) ? joinClasses(call.arguments.get(name), value) : value)
  }
  for (let at = 0; at < items.length; at += 2) {
    if (items[at] !== null) add(items[at] as string, items[at + 1])
    else for (const [name, value] of spread(render, items[at + 1])) add(checkedName(name), value)
  }
  return call
}

function checkedName(key: unknown): string {
  const name = str(key)
  if (kindOf(key) === Kind.Str && ATTRIBUTE_NAME.test(name)) return name
  throw new TemplateError(`${JSON.stringify(name.slice(0, 100))} cannot be the name of an argument or an attribute.`)
}

function attribute(name: string, value: unknown): string {
  if (isLeftOut(name, value)) return ''
  return value === true ? name : `${name}="${name === 'class' ? classText(value) : valueText(value)}"`
}

/** Empty for an attribute that is left out. */
export function attributeText(render: Render, name: string, value: unknown): unknown {
  return typeof value === 'object' ? retryWhenSettled(render, value, (settled) => attribute(name, settled)) : attribute(name, value)
}

export function attributesText(render: Render, call: ComponentCall): unknown {
  return retryWhenSettled(render, [...call.arguments], (pairs) => {
    return pairs.map(([name, value]) => attribute(name, value)).filter((text) => text !== '').join(' ')
  })
}
