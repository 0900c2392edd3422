import { TemplateError } from '../errors'
import { isSafe, SafeString } from '../text/safe'
import { checkListSize, checkTextSize } from '../limits/bounds'
import { isNumeric, Kind, settledKind, textOf } from '../values/kind'
import { toList } from '../values/lists'
import { narrow, toFloat, toInt } from '../values/numbers'
import { tupleOf } from '../values/wrappers'

function integerOf(value: unknown): number | bigint | undefined {
  const int = toInt(value)
  if (int === 'OverflowError') throw new TemplateError("The 'add' filter cannot make an integer of an infinite number")
  return typeof int === 'string' ? undefined : int
}

export function add(value: unknown, arg: unknown): unknown {
  const left = integerOf(value)
  const right = left === undefined ? undefined : integerOf(arg)
  if (left === undefined || right === undefined) return plus(value, arg)
  if (typeof left === 'number' && typeof right === 'number' && Number.isSafeInteger(left + right)) return left + right
  return narrow(BigInt(left) + BigInt(right))
}

const listed = (kind: Kind): Kind => (kind === Kind.AsyncIterable ? Kind.List : kind)

/** Python's `+`, or '' where that fails. */
function plus(value: unknown, arg: unknown): unknown {
  const kind = listed(settledKind(value))
  const other = listed(settledKind(arg))
  if (isNumeric(kind) && isNumeric(other)) {
    // `int()` refused one of the two, so that one is NaN, as is the sum.
    if (kind !== Kind.Decimal && other !== Kind.Decimal) return NaN
    if (kind === Kind.Float || other === Kind.Float) return ''
    return Number.isNaN(toFloat(value)) ? value : arg
  }
  if (kind !== other) return ''
  if (kind === Kind.Str) {
    const [left, right] = [textOf(value), textOf(arg)]
    checkTextSize(left.length + right.length)
    return isSafe(value) && isSafe(arg) ? new SafeString(left + right) : left + right
  }
  if (kind !== Kind.List && kind !== Kind.Tuple) return ''
  const [left = [], right = []] = [toList(value), toList(arg)]
  checkListSize(left.length + right.length)
  const items = ([] as unknown[]).concat(left, right)
  return kind === Kind.Tuple ? tupleOf(items) : items
}
