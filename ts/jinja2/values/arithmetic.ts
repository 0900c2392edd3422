/** Python's arithmetic. An int is a number while that is exact, and then a bigint. */
import { TemplateError } from '../../errors'
import { checkListSize, checkTextSize, spend, STEP } from '../../limits/bounds'
import { isSafe, SafeString } from '../../text/safe'
import { isSequence, Kind, kindOf, settledKind, textOf } from '../../values/kind'
import { callNative } from '../../values/native'
import { narrow } from '../../values/numbers'
import { float, tupleOf } from '../../values/wrappers'
import { eachOf, own, typeName } from './collections'
import { isNegative } from './digits'
import { Range } from './objects'
import { percent } from './percent'
import { htmlOf, like, made, print, str, type Text } from './printing'

type Int = number | bigint

const { isSafeInteger } = Number
/** Past this, one operation on bigints takes long. */
const MOST_BITS = 1 << 18

export const isInt = (kind: Kind): boolean => kind === Kind.Int || kind === Kind.Bool
export const isReal = (kind: Kind): boolean => isInt(kind) || kind === Kind.Float

function refuse(operator: string, a: unknown, b: unknown): never {
  const hint = kindOf(a) === Kind.Decimal || kindOf(b) === Kind.Decimal ? ' A decimal needs |float first.' : ''
  throw new TemplateError(`Cannot use '${operator}' on ${typeName(a)} and ${typeName(b)}.${hint}`)
}

/** Python's `operator.index`: an argument that has to be an int. */
export function integer(value: unknown): number {
  if (isInt(settledKind(value))) return Number(value)
  throw new TemplateError(`Expected an integer, not ${typeName(value)}.`)
}

export function real(value: unknown): number {
  const number = Number(value)
  if (typeof value === 'bigint' && !Number.isFinite(number)) throw new TemplateError('The integer is too large for a float.')
  return number
}

const bitsOf = (int: bigint): number => 4 * int.toString(16).length

function checkBits(bits: number): void {
  if (bits > MOST_BITS) checkTextSize(Infinity)
  spend(4 * STEP + bits)
}

function arithmetic(
  operator: string,
  a: unknown,
  b: unknown,
  onInts: (a: bigint, b: bigint) => bigint,
  onFloats: (a: number, b: number) => number,
): unknown {
  const [left, right] = [settledKind(a), settledKind(b)]
  if (!isReal(left) || !isReal(right)) refuse(operator, a, b)
  if (left === Kind.Float || right === Kind.Float) return float(onFloats(real(a), real(b)))
  const [x, y] = [BigInt(a as Int), BigInt(b as Int)]
  checkBits(bitsOf(x) + bitsOf(y))
  return narrow(onInts(x, y))
}

/** The result of an operation on two JS numbers, or `undefined` if it needs bigints. */
function ofNumbers(a: number, b: number, result: number): unknown {
  if (!isSafeInteger(a) || !isSafeInteger(b)) return float(result)
  // An int has no negative zero.
  return isSafeInteger(result) ? result + 0 : undefined
}

const isList = (value: unknown, kind: Kind): boolean => isSequence(kind) && !(value instanceof Range)
const asKind = (kind: Kind, items: unknown[]): unknown => (kind === Kind.Tuple ? tupleOf(items) : own(items))

export function joinTexts(a: Text, b: Text): Text {
  if (typeof a === 'string' && typeof b === 'string') return made(a + b)
  return isSafe(a) || isSafe(b) ? new SafeString(made(htmlOf(a) + htmlOf(b))) : made(textOf(a) + textOf(b))
}

export function add(a: unknown, b: unknown): unknown {
  return (typeof a === 'number' && typeof b === 'number' ? ofNumbers(a, b, a + b) : undefined) ?? addOthers(a, b)
}

function addOthers(a: unknown, b: unknown): unknown {
  const [kind, other] = [settledKind(a), settledKind(b)]
  if (kind === Kind.Str && other === Kind.Str) return joinTexts(a as Text, b as Text)
  if (kind !== other || !isList(a, kind) || !isList(b, kind)) return arithmetic('+', a, b, (x, y) => x + y, (x, y) => x + y)
  const [left, right] = [eachOf(a), eachOf(b)]
  checkListSize(left.length + right.length)
  return asKind(kind, [...left, ...right])
}

export function subtract(a: unknown, b: unknown): unknown {
  const simple = typeof a === 'number' && typeof b === 'number' ? ofNumbers(a, b, a - b) : undefined
  return simple ?? arithmetic('-', a, b, (x, y) => x - y, (x, y) => x - y)
}

function repeat(value: unknown, kind: Kind, times: number): unknown {
  if (kind === Kind.Str) {
    const text = textOf(value)
    checkTextSize(text.length * times)
    return like(value, made(text === '' ? '' : text.repeat(times)))
  }
  const items = eachOf(value)
  const length = items.length * times
  checkListSize(length)
  spend(length * 4)
  return asKind(kind, Array.from({ length }, (_, index) => items[index % items.length]))
}

export function multiply(a: unknown, b: unknown): unknown {
  return (typeof a === 'number' && typeof b === 'number' ? ofNumbers(a, b, a * b) : undefined) ?? multiplyOthers(a, b)
}

function multiplyOthers(a: unknown, b: unknown): unknown {
  for (const [value, times] of [[a, b], [b, a]]) {
    const kind = settledKind(value)
    if ((kind === Kind.Str || isList(value, kind)) && isInt(settledKind(times))) return repeat(value, kind, Math.max(real(times), 0))
  }
  return arithmetic('*', a, b, (x, y) => x * y, (x, y) => x * y)
}

function checkDivisor(operator: string, a: unknown, b: unknown): void {
  if (!isReal(settledKind(a)) || !isReal(settledKind(b))) refuse(operator, a, b)
  if (Number(b) === 0) throw new TemplateError('Cannot divide by zero.')
}

/** Rounds once, where converting each int to a float first would round three times. */
function divideInts(a: bigint, b: bigint): number {
  const shift = Math.max(0, 72 + bitsOf(b) - bitsOf(a))
  const scaled = a << BigInt(shift)
  const sticky = scaled % b === 0n ? 0n : a < 0n === b < 0n ? 1n : -1n
  return a === 0n ? (b < 0n ? -0 : 0) : real((scaled / b) * 2n + sticky) / 2 / 2 ** shift
}

export function divide(a: unknown, b: unknown): unknown {
  checkDivisor('/', a, b)
  const hasBigint = (typeof a === 'bigint' && isInt(kindOf(b))) || (typeof b === 'bigint' && isInt(kindOf(a)))
  return float(hasBigint ? divideInts(BigInt(a as Int), BigInt(b as Int)) : real(a) / real(b))
}

function floatRemainder(a: number, b: number): number {
  const rest = a % b
  return rest === 0 ? (b < 0 ? -0 : 0) : rest < 0 === b < 0 ? rest : rest + b
}

function floatQuotient(a: number, b: number): number {
  const rest = a % b
  const quotient = (a - rest) / b - (rest !== 0 && rest < 0 !== b < 0 ? 1 : 0)
  return quotient === 0 ? (isNegative(a / b) ? -0 : 0) : Math.round(quotient)
}

const intRemainder = (a: bigint, b: bigint): bigint => ((a % b) + b) % b

export function floorDivide(a: unknown, b: unknown): unknown {
  checkDivisor('//', a, b)
  if (isSafeInteger(a) && isSafeInteger(b)) return floatQuotient(a as number, b as number) + 0
  return arithmetic('//', a, b, (x, y) => (x - intRemainder(x, y)) / y, floatQuotient)
}

export function remainder(a: unknown, b: unknown): unknown {
  if (isSafeInteger(a) && isSafeInteger(b) && b !== 0) return floatRemainder(a as number, b as number) + 0
  if (settledKind(a) === Kind.Str) return percent(a as Text, b)
  checkDivisor('%', a, b)
  return arithmetic('%', a, b, intRemainder, floatRemainder)
}

function floatPower(a: number, b: number): number {
  if (a === 0 && b < 0) throw new TemplateError('Cannot raise zero to a negative power.')
  if (a < 0 && Number.isFinite(b) && !Number.isInteger(b)) throw new TemplateError('The power is not a real number.')
  const result = a === 0 ? a ** b : Number(callNative('float.pow', a, b))
  if (Number.isFinite(a) && Number.isFinite(b) && !Number.isFinite(result)) throw new TemplateError('The power is too large.')
  return result
}

export function power(a: unknown, b: unknown): unknown {
  if (isInt(settledKind(a)) && isInt(settledKind(b)) && Number(b) < 0) return float(floatPower(real(a), real(b)))
  const intPower = (x: bigint, y: bigint): bigint => {
    if (x >= -1n && x <= 1n) return x ** (y > 2n ? 2n + (y % 2n) : y)
    checkBits(x.toString(2).length * Number(y))
    return x ** y
  }
  return arithmetic('**', a, b, intPower, floatPower)
}

export function positive(value: unknown): unknown {
  if (!isReal(settledKind(value))) throw new TemplateError(`Cannot put a sign before ${typeName(value)}.`)
  return typeof value === 'boolean' ? Number(value) : value
}

export function negate(value: unknown): unknown {
  const number = positive(value)
  if (typeof number === 'bigint') return -number
  return isSafeInteger(number) ? 0 - (number as number) : float(-Number(number))
}

/** `a ~ b`. */
export function concat(a: unknown, b: unknown, escapes: boolean): Text {
  if (typeof a === 'string' && typeof b === 'string') return made(a + b)
  return escapes ? joinTexts(print(a), print(b)) : made(str(a) + str(b))
}

export const concatAll = (parts: readonly unknown[], escapes: boolean): unknown =>
  parts.reduce((text, part) => concat(text, part, escapes), '')
