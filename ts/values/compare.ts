/** Python's `==`, `<` and `in`. */
import { TemplateLimitError } from '../errors'
import { equalKeys } from './attribute'
import { bounds, checkDepth, spend, spendOnText, STEP } from '../limits/bounds'
import { compareDates } from './dates'
import { entriesOf, hasOwnKey, isMap, isQuery, lastOf, listsOf, sizeOf } from './dicts'
import { isMapping, isNumeric, isSequence, isTemporal, Kind, kindOf, settledKind, textOf } from './kind'
import { itemsOf, toList } from './lists'
import { compareNumbers, toInt } from './numbers'
import { equalByClass, equalityOf, nestedData } from './own-equality'
import { standIn } from './stand-in'
import { noteRead } from './replay'
import { compareText, includesText, sameText } from './text'
import { DictView } from './wrappers'

/** The work of one comparison. A list that holds another twice, over and over, is small but takes for ever. */
class Effort {
  #steps = 0

  spend(steps: number): void {
    this.#steps += steps
    if (this.#steps > bounds.valueSize) throw new TemplateLimitError('valueSize', 'Two values are too large to compare')
  }
}

const CONTAINER_STEPS = 8
const CHARACTERS_PER_STEP = 32

export function equals(a: unknown, b: unknown): boolean {
  if (typeof a === 'string' && typeof b === 'string') return sameText(a, b)
  return typeof a === 'number' && typeof b === 'number' ? a === b : same(a, b, 0, undefined)
}

function same(a: unknown, b: unknown, depth: number, effort: Effort | undefined): boolean {
  spend(STEP / 2)
  const kind = settledKind(a)
  const other = settledKind(b)
  if (kind === Kind.Object || other === Kind.Object) return sameObjects(a, b, depth, effort)
  // Inside a container Python tests identity first, so a NaN there equals itself.
  if (isNumeric(kind) && isNumeric(other)) return (depth > 0 && Object.is(a, b)) || compareNumbers(a, b) === 0
  if (kind === Kind.AsyncIterable || other === Kind.AsyncIterable) return sameAwaited(a, b, depth, effort)
  if (kind !== other && !(isMapping(kind) && isMapping(other))) {
    // The amounts of currency.js pass for dicts.
    const mayBeAmount = kind === Kind.Dict ? isNumeric(other) : other === Kind.Dict && isNumeric(kind)
    return mayBeAmount && orderStandIns(a, b) === 0
  }
  if (kind === Kind.Str) {
    effort?.spend(textOf(a).length / CHARACTERS_PER_STEP)
    return sameText(textOf(a), textOf(b))
  }
  if (a === b || kind === Kind.None) return true
  if (isTemporal(kind)) return compareDates(a, b, kind) === 0
  if (kind === Kind.Function) return false
  checkDepth(depth + 1)
  effort ??= new Effort()
  effort.spend(CONTAINER_STEPS)
  if (isSequence(kind)) {
    // The sets and maps of libraries iterate as lists, yet their order does not count.
    return sameItems(itemsOf(a), itemsOf(b), depth + 1, effort) || (!Array.isArray(a) && !Array.isArray(b) && equalByClass(a, b))
  }
  if (kind === Kind.View) return compareViews(a as DictView, b as DictView, depth + 1, effort) === 0
  return sameEntries(stored(a as object), stored(b as object), depth + 1, effort)
}

/** At least one of the two is an instance of a class. */
function sameObjects(a: unknown, b: unknown, depth: number, effort: Effort | undefined): boolean {
  if (a === b) return true
  if (a === null || a === undefined || b === null || b === undefined) return false
  const left = standIn(a) ?? nestedData(a)
  const right = standIn(b) ?? nestedData(b)
  if (left === undefined && right === undefined) return equalByClass(a, b)
  checkDepth(depth + 1)
  return same(left ?? a, right ?? b, depth + 1, effort)
}

function sameAwaited(a: unknown, b: unknown, depth: number, effort: Effort | undefined): boolean {
  const listLike = (value: unknown): boolean => [Kind.List, Kind.AsyncIterable].includes(settledKind(value))
  return a === b || (listLike(a) && listLike(b) && same(toList(a), toList(b), depth, effort))
}

function sameItems(a: readonly unknown[], b: readonly unknown[], depth: number, effort: Effort): boolean {
  return a.length === b.length && firstDifference(a, b, depth, effort) === a.length
}

function firstDifference(a: readonly unknown[], b: readonly unknown[], depth: number, effort: Effort): number {
  const shared = Math.min(a.length, b.length)
  let at = 0
  while (at < shared && same(a[at], b[at], depth, effort)) at++
  effort.spend(at)
  return at
}

/** A QueryDict is compared by the lists that it keeps. */
const stored = (dict: object): object => (isQuery(dict) ? listsOf(dict) : dict)

function sameEntries(a: object, b: object, depth: number, effort: Effort): boolean {
  const entries = entriesOf(a)
  effort.spend(entries.length * CONTAINER_STEPS)
  return entries.length === sizeOf(b) && entries.every((entry) => hasEntry(b, entry, depth, effort))
}

function hasEntry(dict: object, [key, value]: readonly unknown[], depth: number, effort: Effort): boolean {
  const found = valueAt(dict, key, depth, effort)
  return found !== undefined && same(found, value, depth, effort)
}

/** Python's `dict[key]`: `undefined` when there is no such key. */
export function valueAt(dict: object, key: unknown, depth = 0, effort?: Effort): unknown {
  const kind = settledKind(key)
  if (kind === Kind.Str) spendOnText(textOf(key))
  if (isMap(dict)) {
    for (const spelling of spellings(key, kind)) if (dict.has(spelling)) return dict.get(spelling) ?? null
    if (!isEqualToOthers(key, kind)) return undefined
    effort?.spend(dict.size)
    for (const [other, value] of dict) if (same(key, other, depth, effort)) return value ?? null
    return undefined
  }
  if (kind !== Kind.Str) return undefined
  const name = textOf(key)
  if (isQuery(dict)) return lastOf(dict, name)
  return hasOwnKey(dict, name) ? (noteRead(dict, name, Reflect.get(dict, name)) ?? null) : undefined
}

/** Whether a key that a Map does not have may still equal one that it has. */
function isEqualToOthers(key: unknown, kind: Kind): boolean {
  if (kind === Kind.Object) return equalityOf(key) !== undefined || standIn(key) !== undefined
  return kind === Kind.Tuple || kind === Kind.Decimal || isTemporal(kind)
}

/** The keys of a Map that are this key to Python. */
function spellings(key: unknown, kind: Kind): unknown[] {
  if (kind === Kind.Str) return [textOf(key), key]
  if (kind === Kind.None) return [null, undefined]
  if (!isNumeric(kind) || kind === Kind.Decimal) return [key]
  const int = toInt(key)
  return typeof int !== 'string' && compareNumbers(int, key) === 0 ? [key, ...equalKeys(int)] : [key]
}

/** Keys and items are sets: one is less than another that includes it. */
function compareViews(a: DictView, b: DictView, depth: number, effort: Effort): number | undefined {
  const [left, right] = [DictView.parts(a), DictView.parts(b)]
  if (left.type === 'values' || right.type === 'values') return undefined
  const order = left.items.length - right.items.length
  const [smaller, larger] = order <= 0 ? [left, b] : [right, a]
  return smaller.items.every((item) => viewHas(larger, item, depth, effort)) ? order : NaN
}

function viewHas(view: DictView, item: unknown, depth: number, effort: Effort): boolean {
  const { dict, type } = DictView.parts(view)
  effort.spend(CONTAINER_STEPS)
  if (type === 'keys') return valueAt(dict, item, depth, effort) !== undefined
  return settledKind(item) === Kind.Tuple && itemsOf(item).length === 2 && hasEntry(dict, itemsOf(item), depth, effort)
}

/** Negative, zero or positive; NaN when unordered; `undefined` where Python raises TypeError. */
export function compare(a: unknown, b: unknown): number | undefined {
  spend(STEP / 4)
  if (typeof a === 'number' && typeof b === 'number') return a === b ? 0 : a - b
  if (typeof a === 'string' && typeof b === 'string') return compareText(a, b)
  return order(a, b, 0, undefined)
}

function order(a: unknown, b: unknown, depth: number, effort: Effort | undefined): number | undefined {
  spend(STEP / 2)
  const kind = settledKind(a)
  const other = settledKind(b)
  if (isNumeric(kind) && isNumeric(other)) return compareNumbers(a, b)
  if (kind !== other || kind === Kind.Object || kind === Kind.Dict) return orderStandIns(a, b)
  if (kind === Kind.Str) return compareText(textOf(a), textOf(b))
  if (isTemporal(kind)) return compareDates(a, b, kind)
  effort ??= new Effort()
  if (kind === Kind.View) return compareViews(a as DictView, b as DictView, depth + 1, effort)
  if (!isSequence(kind)) return undefined
  checkDepth(depth + 1)
  const [left, right] = [itemsOf(a), itemsOf(b)]
  const at = firstDifference(left, right, depth + 1, effort)
  if (at === left.length || at === right.length) return left.length - right.length
  return order(left[at], right[at], depth + 1, effort)
}

function orderStandIns(a: unknown, b: unknown): number | undefined {
  const [left, right] = [standIn(a), standIn(b)]
  return left === undefined && right === undefined ? undefined : order(left ?? a, right ?? b, 0, undefined)
}

/** Python's `item in container`; `undefined` where it raises TypeError. */
export function contains(container: unknown, item: unknown): boolean | undefined {
  if (Array.isArray(container)) return listHas(container, item)
  const kind = settledKind(container)
  if (kind === Kind.Str)
    return settledKind(item) === Kind.Str ? includesText(textOf(container), textOf(item)) : undefined
  if (isMapping(kind)) return hasKey(container as object, item)
  if (kind === Kind.View) {
    const { dict, type } = DictView.parts(container as DictView)
    if (type === 'keys') return hasKey(dict, item)
  }
  if (container instanceof Set && typeof item !== 'object' && container.has(item)) return true
  const items = toList(container)
  return items && listHas(items, item)
}

/** Longer strings take long enough to compare to be charged one by one. */
const LONGEST_SIMPLE = 64

function listHas(items: readonly unknown[], item: unknown): boolean {
  const type = typeof item
  const simple = typeof item === 'string' ? item.length <= LONGEST_SIMPLE : type === 'number'
  let effort: Effort | undefined
  let at = 0
  for (; at < items.length; at++) {
    const candidate = items[at]
    const isSimple = simple && typeof candidate === type
    if (isSimple ? candidate === item : same(candidate, item, 0, (effort ??= new Effort()))) break
  }
  spend(at)
  return at < items.length
}

function hasKey(dict: object, key: unknown): boolean | undefined {
  if (kindOf(key) === Kind.Str) spendOnText(textOf(key))
  // A test of a key must not run its getter.
  if (!isMap(dict) && !isQuery(dict) && settledKind(key) === Kind.Str) return hasOwnKey(dict, textOf(key))
  if (isMap(dict) && dict.has(key)) return true
  return isHashable(key, 0, new Effort()) ? valueAt(dict, key) !== undefined : undefined
}

function isHashable(key: unknown, depth: number, effort: Effort): boolean {
  const kind = settledKind(key)
  if (kind === Kind.View) return DictView.parts(key as DictView).type === 'values'
  if (kind !== Kind.Tuple) return kind !== Kind.List && !isMapping(kind)
  checkDepth(depth + 1)
  effort.spend(CONTAINER_STEPS + itemsOf(key).length)
  spend(itemsOf(key).length * STEP)
  return itemsOf(key).every((item) => isHashable(item, depth + 1, effort))
}
