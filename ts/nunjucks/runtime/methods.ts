/** The methods of JS's own classes that a template may call, and what each call costs. */
import { types } from 'node:util'
import { bounds, checkListSize, spend, STEP } from '../../limits/bounds'
import { SafeString } from './safe'
import { payForText, weighed } from './values'

/** Runs before the method, and throws if the call would pass a limit. */
type Guard = (owner: unknown, args: readonly unknown[]) => void

const lengthOf = (value: unknown): number => (typeof value === 'string' || value instanceof String || Array.isArray(value) ? value.length : 0)
const count = (value: unknown): number => Math.max(0, Number(weighed(value)) || 0)

/** For a method that keeps its arguments as they are. */
const keeps: Guard = () => spend(STEP)
const walks: Guard = (owner) => spend(STEP + 2 * lengthOf(owner))
const converts: Guard = (_, args) => {
  for (const arg of args) spend(STEP + lengthOf(weighed(arg)))
}
const scans: Guard = (owner, args) => {
  walks(owner, args)
  converts(owner, args)
}
const flattens: Guard = (owner, args) => scans(weighed(owner), args)

function ahead(length: (owner: unknown, args: readonly unknown[]) => number): Guard {
  return (owner, args) => {
    flattens(owner, args)
    payForText(length(owner, args))
  }
}

/** The most that replacing every match can give. The matches are counted only if the answer might pass the limit. */
export function lengthAfterReplacing(text: string, pattern: unknown, replacement: unknown): number {
  if (typeof replacement === 'function') return text.length
  const pieces = String(weighed(replacement))
  const each = pieces.length + (pieces.match(/\$[`']/g)?.length ?? 0) * text.length
  const copies = 1 + (pieces.match(/\$[&\d<]/g)?.length ?? 0)
  if ((text.length + 1) * (each + copies) <= bounds.valueSize) return text.length
  let matches = 1
  if (!(pattern instanceof RegExp)) matches = text.split(String(pattern)).length - 1
  else if (pattern.global) matches = text.match(pattern)?.length ?? 0
  return text.length * copies + matches * each
}

const replaces = ahead((owner, [pattern, replacement]) => lengthAfterReplacing(String(owner), pattern, replacement))
const pads = ahead((_, [length]) => count(length))
const grows: Guard = (owner, args) => {
  checkListSize(args.reduce<number>((sum, arg) => sum + (Array.isArray(arg) ? arg.length : 1), lengthOf(owner)))
  walks(owner, args)
}

const guards = new Map<unknown, Guard>()

/** Allows every method of a prototype with the guard `usual`, but for those that `others` names. */
function allow(prototype: object, usual: Guard, others: [names: string, guard: Guard | undefined][] = []): void {
  const special = new Map(others.flatMap(([names, guard]) => names.split(' ').map((name) => [name, guard] as const)))
  for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
    const guard = special.has(name) ? special.get(name) : usual
    if (typeof value === 'function' && name !== 'constructor' && !name.startsWith('__') && guard !== undefined) guards.set(value, guard)
  }
}

allow(String.prototype, scans, [
  ['at charAt charCodeAt codePointAt startsWith endsWith slice substr substring toString valueOf', converts],
  ['repeat', ahead((owner, [times]) => lengthOf(owner) * count(times))],
  ['padStart padEnd', pads],
  ['replace replaceAll', replaces],
])
allow(Array.prototype, walks, [
  ['at pop', converts],
  ['slice', scans],
  ['push', (owner) => checkListSize(lengthOf(owner))],
  ['concat unshift splice toSpliced', grows],
  ['flat flatMap sort toSorted toString toLocaleString', flattens],
  ['join', ahead((owner, [separator]) => lengthOf(owner) * lengthOf(separator))],
])
allow(RegExp.prototype, converts, [['compile', undefined]])
for (const { prototype } of [Map, Set]) allow(prototype, keeps)
for (const { prototype } of [Object, Number, BigInt, Boolean, Date, Error, URL, URLSearchParams, SafeString]) allow(prototype, converts)
guards.set(Buffer.prototype.toString, converts)

/** Formatters and Temporal's values only compute. They are known by their tag, since touching `Intl` is slow. */
export function isPure(method: unknown, owner: unknown, name: string): boolean {
  const prototype = Object.getPrototypeOf(owner) as Record<PropertyKey, unknown> | null
  const tag = prototype === null ? undefined : Object.getOwnPropertyDescriptor(prototype, Symbol.toStringTag)?.value
  return typeof tag === 'string' && /^(?:Intl|Temporal)\./.test(tag) && name !== 'constructor' && Reflect.get(owner as object, name) === method
}

/** The guard of `method`, if it is a built-in one that templates may call. */
export const guardOf = (method: unknown): Guard | undefined => guards.get(method)

/** This realm's version of a method that an array or a date from another realm inherits. Under Jest, Node's modules give those. */
export function ownVersion(owner: unknown, name: string): Function | undefined {
  if (owner instanceof Object || !(Array.isArray(owner) || types.isDate(owner)) || Object.hasOwn(owner, name)) return undefined
  const method: unknown = Reflect.get(Array.isArray(owner) ? Array.prototype : Date.prototype, name)
  return guards.has(method) ? (method as Function) : undefined
}

export function callGuarded(guard: Guard, method: Function, owner: unknown, args: readonly unknown[]): unknown {
  guard(owner, args)
  const result: unknown = Reflect.apply(method, owner, args)
  if (typeof result === 'string') payForText(result.length)
  else if (Array.isArray(result)) checkListSize(result.length)
  return result
}
