/** Nunjucks's own safe strings, whose shape templates rely on: `value.val` is the text. */
import { isSafe as isSafeForDjango, SafeString as DjangoSafeString } from '../../text/safe'

/** Text that is printed without escaping. It has every string method; what they return is plain text again. */
export class SafeString {
  declare readonly val: string
  declare readonly length: number

  constructor(val: string) {
    // As in Nunjucks, an object is given back as it is.
    if (typeof val !== 'string') return val
    this.val = val
    this.length = val.length
  }

  valueOf(): string {
    return this.val
  }

  toString(): string {
    return this.val
  }
}

Object.setPrototypeOf(SafeString.prototype, String.prototype)
Object.defineProperties(SafeString.prototype, {
  // The length of `String.prototype` is read-only, which would keep an instance from having its own.
  length: { value: 0, writable: true },
  // Nunjucks's loops list these two.
  valueOf: { enumerable: true },
  toString: { enumerable: true },
  // This makes it safe in `html` and in the other languages too.
  [Symbol.for('nuages.safeText')]: { value: (value: SafeString) => value.val },
})

/** The text of any safe string: ours, one of `markSafe` or `html`, or one of the `nunjucks` package. */
export function safeText(value: unknown): string | undefined {
  if (value instanceof SafeString) return value.val ?? ''
  if (!(value instanceof String)) return undefined
  const { val } = value as { val?: unknown }
  return typeof val === 'string' ? val : DjangoSafeString.textOf(value)
}

export const isSafe = (value: unknown): boolean => typeof value === 'object' && safeText(value) !== undefined

/** `text`, which is safe if `model` is. */
export function copySafeness(model: unknown, text: string): string | SafeString {
  return isSafe(model) ? new SafeString(text) : text.toString()
}

/** Marks a string as safe, or the strings that a function returns. Any other value stays as it is. */
export function markSafe(value: string): SafeString
export function markSafe(value: unknown): unknown
export function markSafe(value: unknown): unknown {
  if (typeof value !== 'function') return typeof value === 'string' ? new SafeString(value) : value
  return function (this: unknown, ...args: unknown[]): unknown {
    const result: unknown = value.apply(this, args)
    return typeof result === 'string' ? new SafeString(result) : result
  }
}

/** For the result of a `Library`'s function. */
export const fromLibrary = (value: unknown): unknown => (isSafeForDjango(value) ? new SafeString(value.toString()) : value)

/** For an argument of a `Library`'s function. */
export const toLibrary = (value: unknown): unknown => (value instanceof SafeString ? new DjangoSafeString(value.val) : value)

const SPECIAL = /[&"'<>\\]/
const ENTITIES: (string | undefined)[] = Array.from({ length: 93 })
for (const [special, entity] of Object.entries({ '&': 'amp', '"': 'quot', "'": '#39', '<': 'lt', '>': 'gt', '\\': '#92' })) {
  ENTITIES[special.charCodeAt(0)] = `&${entity};`
}

export function escape(text: string): string {
  if (!SPECIAL.test(text)) return text
  let escaped = ''
  let copied = 0
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at)
    const entity = code < ENTITIES.length ? ENTITIES[code] : undefined
    if (entity === undefined) continue
    escaped += text.slice(copied, at) + entity
    copied = at + 1
  }
  return escaped + text.slice(copied)
}
