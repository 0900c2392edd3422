/** The filters that walk lists and dicts. */
import { TemplateError } from '../../errors'
import { checkListSize, spend, STEP } from '../../limits/bounds'
import { isSafe, SafeString } from '../../text/safe'
import { isMapping, Kind, kindOf, settledKind, textOf } from '../../values/kind'
import { itemsOf, lengthOf } from '../../values/lists'
import { truthy } from '../../values/truth'
import { characters } from '../../values/text'
import { float, group, tuple, tupleOf } from '../../values/wrappers'
import { Loop } from '../loop'
import { add, integer, isReal, real } from '../values/arithmetic'
import { copyOf, type Dict, dictFrom, eachOf, listOf, own, pairsOf, setItem, typeName } from '../values/collections'
import { equal, order } from '../values/comparison'
import { sortedBy } from '../values/container-methods'
import { attributeOnly, item } from '../values/lookup'
import { isUndefined, Range } from '../values/objects'
import { hasHtml, htmlOf, like, str, type Text } from '../values/printing'
import type { Definition, Definitions, Keywords } from '../values/signature'
import { join, lower, string } from '../values/strings'
import { useUndefined } from '../values/undefined'
import type { Use } from './use'

type Getter = (value: unknown) => unknown

const isGiven = (argument: unknown): boolean => argument !== undefined && argument !== null

/** `attribute` is a key, or a path such as `address.city`. */
function getterOf(attribute: unknown, fallback?: unknown): Getter {
  if (!isGiven(attribute)) return (value) => value
  const isPath = kindOf(attribute) === Kind.Str
  const keys = isPath ? textOf(attribute).split('.').map((key) => (/^\d+$/.test(key) ? Number(key) : key)) : [attribute]
  return (start) => {
    let value = start
    for (const key of keys) if ((value = item(value, key)) === undefined && isGiven(fallback)) value = fallback
    return value
  }
}

function keyOf(getter: Getter, isCaseSensitive: unknown): Getter {
  if (truthy(isCaseSensitive)) return getter
  return (value) => {
    const key = getter(value)
    return settledKind(key) === Kind.Str ? lower(textOf(key)) : key
  }
}

export function lengthOfValue(value: unknown): number {
  const length = value === undefined ? 0 : value instanceof Range || value instanceof Loop ? value.length : lengthOf(value)
  if (length === undefined) throw new TemplateError(`Cannot take the length of ${typeName(value)}.`)
  return length
}

function sort(value: unknown, isReversed: unknown, isCaseSensitive: unknown, attribute: unknown): unknown[] {
  const paths = kindOf(attribute) === Kind.Str ? textOf(attribute).split(',') : [attribute]
  const getters = paths.map((path) => keyOf(getterOf(path), isCaseSensitive))
  const compare = (a: unknown, b: unknown): number => {
    const at = (a as unknown[]).findIndex((key, index) => !equal(key, (b as unknown[])[index]))
    return at === -1 ? 0 : order((a as unknown[])[at], (b as unknown[])[at])
  }
  return sortedBy(eachOf(value), (one) => getters.map((getter) => getter(one)), truthy(isReversed), compare)
}

function dictsort(value: unknown, isCaseSensitive: unknown, by: unknown = 'key', isReversed: unknown = false): unknown[] {
  const index = ['key', 'value'].indexOf(str(by))
  if (index === -1) throw new TemplateError("dictsort sorts by 'key' or by 'value'.")
  return sortedBy(pairsOf(value).map(tupleOf), keyOf(getterOf(index), isCaseSensitive), truthy(isReversed))
}

function unique(value: unknown, isCaseSensitive: unknown, attribute: unknown): unknown[] {
  const getter = keyOf(getterOf(attribute), isCaseSensitive)
  const seen: Dict = new Map()
  let hasUndefined = false
  const isNew = (key: unknown): boolean => {
    if (key === undefined) return !hasUndefined && (hasUndefined = true)
    const { size } = seen
    setItem(seen, key, true)
    return seen.size > size
  }
  return own(eachOf(value).filter((one) => isNew(getter(one))))
}

const extreme = (sign: number): Definition => [
  'case_sensitive? attribute?',
  (value: unknown, isCaseSensitive: unknown, attribute: unknown) => {
    const [items, getter] = [eachOf(value), keyOf(getterOf(attribute), isCaseSensitive)]
    const keys = items.map(getter)
    return items[keys.reduce<number>((best, key, at) => (at > 0 && sign * order(key, keys[best]) > 0 ? at : best), 0)]
  },
]

function isListOfStrings(value: unknown): value is string[] {
  if (!Array.isArray(value)) return false
  for (let at = 0; at < value.length; at++) if (typeof value[at] !== 'string') return false
  spend(4 * value.length)
  return true
}

function joinFilter(this: Use, value: unknown, separator: unknown = '', attribute?: unknown): Text {
  if (attribute === undefined && typeof separator === 'string' && isListOfStrings(value)) return join(value, separator)
  const items = isGiven(attribute) ? eachOf(value).map(getterOf(attribute)) : eachOf(value)
  if (this.escapes && (isSafe(separator) || items.some(hasHtml))) return new SafeString(join(items.map(htmlOf), htmlOf(separator)))
  return join(items.map(str), str(separator))
}

function slices(value: unknown, given: unknown, fill: unknown): unknown[] {
  const [items, count] = [eachOf(value), integer(given)]
  if (count === 0) throw new TemplateError('slice needs at least one slice.')
  checkListSize(count)
  spend(Math.max(count, 0) * STEP)
  const [size, longer] = [Math.floor(items.length / count), items.length % count]
  const sliceAt = (_: unknown, index: number): unknown[] => {
    const start = index * size + Math.min(index, longer)
    const part = items.slice(start, start + size + Number(index < longer))
    return own(isGiven(fill) && index >= longer ? [...part, fill] : part)
  }
  return own(Array.from({ length: count }, sliceAt))
}

function batch(value: unknown, given: unknown, fill: unknown): unknown[] {
  const size = integer(given)
  const rows: unknown[][] = own([own([])])
  for (const one of eachOf(value)) {
    if (rows[rows.length - 1].length === size) rows.push(own([]))
    rows[rows.length - 1].push(one)
  }
  const last = rows[rows.length - 1]
  if (last.length === 0) rows.pop()
  else if (isGiven(fill)) while (last.length < size) checkListSize(last.push(fill))
  return rows
}

function groupby(value: unknown, attribute: unknown, fallback: unknown, isCaseSensitive: unknown): unknown[] {
  const getter = getterOf(attribute, fallback)
  const key = keyOf(getter, isCaseSensitive)
  const groups: unknown[][] = own([])
  let last: unknown
  for (const one of sortedBy(eachOf(value), key, false)) {
    const next = key(one)
    if (groups.length > 0 && equal(last, next)) (groups[groups.length - 1][1] as unknown[]).push(one)
    else groups.push(group(getter(one), own([one])))
    last = next
  }
  return groups
}

/** Python keeps what each addition of a float loses, and adds that at the end. */
function sum(value: unknown, attribute: unknown, ...given: unknown[]): unknown {
  const items = eachOf(value).map(getterOf(attribute))
  const [start = 0] = given
  if (items.length === 0 && given.length > 0 && given[0] === undefined) return undefined
  if (settledKind(start) === Kind.Str) throw new TemplateError('sum cannot add strings. Use join.')
  let [total, lost] = [start, 0]
  for (const one of items) {
    const next = add(total, one)
    if (kindOf(total) === Kind.Float && kindOf(one) === Kind.Float) {
      const [a, b, c] = [total, one, next].map(real)
      lost += Math.abs(a) >= Math.abs(b) ? a - c + b : b - c + a
    }
    total = next
  }
  return lost !== 0 && Number.isFinite(lost) && isReal(kindOf(total)) ? float(real(total) + lost) : total
}

function first(value: unknown): unknown {
  if (Array.isArray(value)) return value[0]
  return kindOf(value) === Kind.List ? itemsOf(value, 1)[0] : listOf(value)[0]
}

const last = (value: unknown): unknown => (kindOf(value) === Kind.Str ? item(value, -1) : listOf(value).at(-1))

function reverse(value: unknown): unknown {
  return settledKind(value) === Kind.Str ? like(value, characters(textOf(value)).toReversed().join('')) : own(eachOf(value).toReversed())
}

/** Links the filter or test that `values` name first, with the arguments that follow. */
function applied(use: Use, kind: 'filter' | 'test', [name, ...values]: unknown[], keywords: Keywords): Getter {
  const run = use.environment[kind](string(name), use.escapes, [...keywords.keys()], values.length)
  const rest = [...values, ...keywords.values()]
  return (value) => run(value, ...rest)
}

function map(this: Use, value: unknown, values: unknown[], keywords: Keywords): unknown[] {
  if (!truthy(value)) return own([])
  if (values.length > 0) return own(Array.from(eachOf(value), applied(this, 'filter', values, keywords)))
  const other = [...keywords.keys()].find((name) => name !== 'attribute' && name !== 'default')
  if (!keywords.has('attribute') || other !== undefined) throw new TemplateError("map takes the name of a filter, or 'attribute' and 'default'.")
  return own(Array.from(eachOf(value), getterOf(keywords.get('attribute'), keywords.get('default'))))
}

function selecting(keeps: boolean, takesAttribute: boolean): Definition<Use> {
  function run(this: Use, value: unknown, values: unknown[], keywords: Keywords): unknown[] {
    if (!truthy(value)) return own([])
    if (takesAttribute && values.length === 0) throw new TemplateError('The name of an attribute has to come first.')
    const getter = getterOf(takesAttribute ? values[0] : undefined)
    const rest = values.slice(Number(takesAttribute))
    const test = rest.length === 0 ? (one: unknown) => (one === undefined ? useUndefined(false) : one) : applied(this, 'test', rest, keywords)
    return own(Array.from(eachOf(value)).filter((one) => truthy(test(getter(one))) === keeps))
  }
  return ['*', run]
}

function chain(value: unknown, others: unknown[]): unknown {
  const all = [value, ...others]
  if (all.every((one) => isMapping(kindOf(one)))) return dictFrom(all.flatMap(pairsOf))
  const items = all.flatMap((one) => eachOf(one))
  checkListSize(items.length)
  return own(items)
}

function zip(value: unknown, others: unknown[]): unknown[] {
  const lists = [value, ...others].map(eachOf)
  return own(Array.from({ length: Math.min(...lists.map(({ length }) => length)) }, (_, at) => tuple(...lists.map((list) => list[at]))))
}

const fallBack: Definition = [
  'default_value? boolean?',
  (value: unknown, ...rest: unknown[]) => (isUndefined(value) || (truthy(rest[1]) && !truthy(value)) ? (rest.length === 1 || rest[0] !== undefined ? rest[0] : '') : value),
]

export const SEQUENCE_FILTERS: Definitions<Use> = {
  attr: ['name', (value: unknown, name: unknown) => (value === undefined ? item(value, name) : attributeOnly(value, string(name)))],
  batch: ['linecount fill_with?', batch],
  count: ['', lengthOfValue],
  d: fallBack,
  default: fallBack,
  dictsort: ['case_sensitive? by? reverse?', dictsort],
  first: ['', first],
  groupby: ['attribute default? case_sensitive?', groupby],
  items: ['', (value: unknown) => own(isUndefined(value) ? [] : pairsOf(value).map(tupleOf))],
  join: ['d? attribute?', joinFilter],
  last: ['', last],
  length: ['', lengthOfValue],
  list: ['', copyOf],
  map: ['*', map],
  max: extreme(1),
  min: extreme(-1),
  random: ['', (value: unknown) => listOf(value)[Math.floor(Math.random() * lengthOfValue(value))]],
  reject: selecting(false, false),
  rejectattr: selecting(false, true),
  reverse: ['', reverse],
  select: selecting(true, false),
  selectattr: selecting(true, true),
  slice: ['slices fill_with?', slices],
  sort: ['reverse? case_sensitive? attribute?', sort],
  sum: ['attribute? start?', sum],
  unique: ['case_sensitive? attribute?', unique],
  // Jinja2 lacks these.
  chain: ['*', chain],
  zip: ['*', zip],
}
