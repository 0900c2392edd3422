/** The filters of arrays and objects. */
import { TemplateError } from '../../errors'
import { checkDepth, checkListSize, checkTextSize, spend, STEP } from '../../limits/bounds'
import type { Context } from '../runtime/context'
import { byIndex } from '../runtime/loops'
import { enumerableKeys, member } from '../runtime/members'
import { callGuarded, guardOf } from '../runtime/methods'
import { copySafeness, isSafe } from '../runtime/safe'
import { isObject, isString, operand, payForText, weighed } from '../runtime/values'
import { orEmpty, refuse, textFor, withKeywords } from './arguments'

function present<T = ArrayLike<unknown>>(filter: string, value: unknown): T {
  return value === undefined || value === null ? refuse(filter, 'an array', value) : (value as T)
}

function arrayFor(filter: string, value: unknown): unknown[] {
  if (!Array.isArray(value)) refuse(filter, 'an array', value)
  spend(STEP + 4 * value.length)
  return value
}

/** A new array of the items of anything, even of a missing value. */
const copyOf = (value: unknown): unknown[] => (Array.isArray(value) ? arrayFor('', value).slice() : value === undefined || value === null ? [] : byIndex(value))

function attributeOf(filter: string, item: unknown, name: unknown): unknown {
  if (item === undefined || item === null) throw new TemplateError(`'${filter}' cannot read '${String(name)}' of an item that is ${item}.`)
  return member(item, name)
}

/** Follows a dotted path through an item's own properties. */
function pathReader(filter: string, path: unknown): (item: unknown) => unknown {
  const names = typeof path === 'string' ? path.split('.') : [String(weighed(path))]
  return (item) => {
    spend(STEP * names.length)
    let value = item
    for (const name of path ? names : []) {
      const next = attributeOf(filter, value, name)
      if (!Object.hasOwn(value as object, name)) return undefined
      value = next
    }
    return value
  }
}

const entriesOf = (owner: unknown, keys: string[]): [string, unknown][] => keys.map((key) => (spend(STEP), [key, member(owner, key)]))

export const first = (value: unknown): unknown => present('first', value)[0]
export const last = (value: unknown): unknown => member(value, present('last', value).length - 1)
export const random = (value: unknown): unknown => member(value, Math.floor(Math.random() * present('random', value).length))

export function length(given: unknown): unknown {
  const value = orEmpty(given)
  if (typeof value === 'string' || Array.isArray(value)) return value.length
  if (value instanceof Map || value instanceof Set) return value.size
  if (!isObject(value) || isSafe(value)) return (value as ArrayLike<unknown>).length
  const count = Object.keys(value).length
  spend(4 * count)
  return count
}

export function list(value: unknown): unknown[] {
  if (Array.isArray(value)) return value
  if (isString(value)) return byIndex(value)
  if (!isObject(value)) refuse('list', 'an array, a string or an object', value)
  return entriesOf(value, Object.keys(value)).map(([key, item]) => ({ key, value: item }))
}

export function reverse(value: unknown): unknown {
  const items = copyOf(value).reverse()
  return isString(value) ? copySafeness(value, items.join('')) : items
}

/** For a few strings, adding is quicker than V8's `join`. */
function joinFew(items: unknown[], separator: string): string | undefined {
  let text = ''
  for (let at = 0; at < items.length; at++) {
    const item = items[at]
    if (typeof item !== 'string') return undefined
    text = at === 0 ? item : text + separator + item
  }
  payForText(text.length)
  return text
}

export function join(value: unknown, separator?: unknown, attribute?: unknown): unknown {
  const few = !attribute && typeof separator === 'string' && Array.isArray(value) && value.length < 16 ? joinFew(value, separator) : undefined
  if (few !== undefined) return few
  const items = attribute ? copyOf(value).map((item) => attributeOf('join', item, attribute)) : value
  const { join: method } = Array.prototype
  if (Array.isArray(items)) return callGuarded(guardOf(method)!, method, items, [separator || ''])
  const own = ArrayBuffer.isView(items) ? (text: unknown) => method.call(items, text as string) : member(items, 'join')
  return typeof own === 'function' ? own(separator || '') : refuse('join', 'an array', value)
}

export function batch(value: unknown, size: unknown, filler?: unknown): unknown[][] {
  const rows: unknown[][] = []
  weighed(size)
  for (const [at, item] of copyOf(present('batch', value)).entries()) {
    if (at === 0 || at % (size as number) === 0) rows.push([])
    rows[rows.length - 1].push(item)
  }
  const row = rows.at(-1)
  if (filler && row !== undefined) while (row.length < (size as number)) checkListSize(row.push(filler))
  return rows
}

export function slice(value: unknown, given: unknown, filler?: unknown): unknown[] {
  const { length: total } = present('slice', value)
  const count = Number(weighed(given))
  const [shortest, longer] = [Math.floor(total / count), total % count]
  const columns: unknown[] = []
  for (let at = 0, start = 0; at < count; at++) {
    const end = start + shortest + Number(at < longer)
    const whole = Array.isArray(value) ? value : filler && at >= longer ? refuse('slice', 'an array', value) : textFor('slice', value)
    const column = whole.slice(start, (start = end))
    if (filler && at >= longer) (column as unknown[]).push(filler)
    spend(2 * STEP + column.length)
    checkListSize(columns.push(column))
  }
  return columns
}

export function sum(value: unknown, attribute?: unknown, start: unknown = 0): unknown {
  const items = attribute ? copyOf(value).map((item) => attributeOf('sum', item, attribute)) : arrayFor('sum', value)
  const total = (operand(start) as number) + items.reduce<number>((sofar, item) => sofar + (operand(item) as number), 0)
  if (typeof total === 'string') payForText((total as string).length)
  return total
}

export const selectattr = (value: unknown, name: unknown): unknown[] => arrayFor('selectattr', value).filter((item) => attributeOf('selectattr', item, name))
export const rejectattr = (value: unknown, name: unknown): unknown[] => arrayFor('rejectattr', value).filter((item) => !attributeOf('rejectattr', item, name))

const keeping = (filter: string, wanted: boolean) =>
  function (this: Context, value: unknown, name: unknown = 'truthy', argument?: unknown): unknown[] {
    const test = this.env.getTest(String(weighed(name)))
    // A safe string has a length, but nothing at its indexes.
    const holder: object = Object(present(filter, value))
    return copyOf(value).filter((item, at) => at in holder && test.call(this, item, argument) === wanted)
  }

export const select = keeping('select', true)
export const reject = keeping('reject', false)

export function groupby(this: Context, value: unknown, attribute: unknown): object {
  const keyOf = typeof attribute === 'function' ? attribute : pathReader('groupby', attribute)
  const groups = new Map<string, unknown[]>()
  for (const [at, item] of copyOf(present('groupby', value)).entries()) {
    const key: unknown = keyOf(item, at)
    if (key === undefined && this.env.opts.throwOnUndefined) throw new TemplateError(`'groupby' found an item with no '${String(attribute)}'.`)
    const name = String(weighed(key))
    if (groups.get(name)?.push(item) === undefined) groups.set(name, [item])
  }
  return Object.fromEntries(groups)
}

/** Pays for one comparison. */
function compared(value: unknown): string {
  spend(typeof value === 'string' ? STEP / 2 + (value.length >> 2) : STEP / 2)
  return weighed(value) as string
}

export const sort = withKeywords(
  ['reverse', 'case_sensitive', 'attribute'],
  function (this: Context, value: unknown, isReversed: unknown, heedsCase: unknown, attribute: unknown): unknown[] {
    const keyOf = pathReader('sort', attribute)
    const order = isReversed ? -1 : 1
    return copyOf(value).sort((left, right) => {
      let [a, b] = [compared(keyOf(left)), compared(keyOf(right))]
      if (attribute && (a === undefined || b === undefined) && this.env.opts.throwOnUndefined) {
        throw new TemplateError(`'sort' found an item with no '${String(attribute)}'.`)
      }
      if (!heedsCase && isString(a) && isString(b)) [a, b] = [a.toLowerCase(), b.toLowerCase()]
      return a < b ? -order : a > b ? order : 0
    })
  },
)

export function dictsort(value: unknown, heedsCase?: unknown, by: unknown = 'key'): unknown[] {
  if (!isObject(value)) refuse('dictsort', 'an object', value)
  if (by !== 'key' && by !== 'value') throw new TemplateError("'dictsort' sorts by 'key' or by 'value'.")
  const keyOf = (entry: unknown[]): string => {
    const key = compared(entry[by === 'key' ? 0 : 1])
    return !heedsCase && isString(key) ? key.toUpperCase() : key
  }
  return entriesOf(value, enumerableKeys(value)).sort((left, right) => {
    const [a, b] = [keyOf(left), keyOf(right)]
    return a > b ? 1 : a === b ? 0 : -1
  })
}

export function urlencode(value: unknown): string {
  const encode = (part: unknown): string => {
    const text = encodeURIComponent(weighed(part) as string)
    payForText(text.length)
    return text
  }
  if (isString(value)) return encode(value)
  const pairs = Array.isArray(value) ? value : entriesOf(value, Object.keys(value ?? {}))
  const query = pairs.map((pair) => `${encode(attributeOf('urlencode', pair, 0))}=${encode(member(pair, 1))}`).join('&')
  payForText(query.length)
  return query
}

export function dump(value: unknown, indentation?: unknown): string | undefined {
  const open: unknown[] = []
  let written = 0
  // `this` is the holder of the item, which shows how deep it lies.
  function measure(this: unknown, key: string, item: unknown): unknown {
    while (open.length > 0 && open.at(-1) !== this) open.pop()
    if (typeof item === 'object') checkDepth(open.push(item))
    const size = 2 + key.length + (indentation ? 2 * open.length : 0) + (typeof item === 'string' ? item.length : 0)
    spend(2 * STEP + size)
    checkTextSize((written += size))
    return item
  }
  return JSON.stringify(value, measure, indentation as number)
}
