/** The key of a fragment, and whether it can stand for the values that it was made of. */
import { types } from 'node:util'
import { type Name, plainName } from '../text/name'
import { spend, STEP } from '../limits/bounds'
import { inPythonsWords } from '../values/constants'
import { isMap } from '../values/dicts'
import { isMapping, isSequence, Kind, kindOf, textOf } from '../values/kind'
import { isClass } from '../values/members'
import { hasPrintedOpaque, printsItself, ReprPrinter, str } from '../values/print'
import { originalOf } from '../values/settle'

/** What JS prints for an object with no text of its own, as it is or after filters such as `lower` and `slugify`. */
const OPAQUE = /\[object [^\]]+\]/
const ONCE_OPAQUE = /\[object |object(?:.|%20)?object/i

/** The name of a field that a template can read on `dict`, and that printing leaves out. */
function unprintedField(dict: object): string | undefined {
  const isData = (name: string, holder: object): boolean =>
    !name.startsWith('_') && typeof Object.getOwnPropertyDescriptor(holder, name)?.value !== 'function'
  const hidden = Object.getOwnPropertyNames(dict).filter((name) => !Object.prototype.propertyIsEnumerable.call(dict, name))
  const own = hidden.find((name) => isData(name, dict))
  const parent: object | null = Object.getPrototypeOf(dict)
  if (own !== undefined || parent === null || parent === Object.prototype) return own
  for (const name in parent) if (isData(name, parent) && !Object.hasOwn(dict, name)) return name
  // A class with no base looks like a dict, and keeps its getters here.
  return Object.getOwnPropertyNames(parent).find((name) => isData(name, parent) && !(name in Object.prototype))
}

/** Prints as `str` does, and notes the first part of a value that other values would print alike. */
class KeyPrinter extends ReprPrinter {
  flaw: string | undefined

  printWhole(value: unknown): string {
    const kind = kindOf(value)
    const isContainer = isSequence(kind) || isMapping(kind) || kind === Kind.View || kind === Kind.AsyncIterable
    this.length = 0
    return isContainer ? this.print(value) : this.#judged(value, str(value))
  }

  override print(value: unknown): string {
    return this.#judged(value, super.print(value))
  }

  #judged(value: unknown, text: string): string {
    this.flaw ??= flawOf(value, text)
    return text
  }
}

function flawOf(value: unknown, text: string): string | undefined {
  const kind = kindOf(value)
  if (kind === Kind.Str) {
    if (!textOf(value).isWellFormed()) return 'text with half of a surrogate pair'
    return hasPrintedOpaque() && ONCE_OPAQUE.test(text) ? 'text made of an object with no toString()' : undefined
  }
  if (kind === Kind.Function) return isClass(value as () => unknown) && !text.includes('<lambda>') ? undefined : 'a function'
  if (typeof value !== 'object' || value === null) return text === 'Symbol()' ? 'a symbol with no description' : undefined
  if (kind === Kind.Object || printsItself(value)) {
    const opaque = OPAQUE.exec(text)?.[0]
    return opaque && `an object that prints as ${opaque.slice(0, 60)}`
  }
  if (kind !== Kind.Dict || isMap(value)) return undefined
  if (text === '{}' && types.isProxy(originalOf(value))) return 'a proxy that lists no keys'
  const field = unprintedField(originalOf(value))
  return field && `an object that does not print its field '${field}'`
}

/** @internal */
export interface FragmentKey {
  readonly text: string
  /** Describes a value that the key cannot tell from others. */
  readonly flaw: string | undefined
}

let crypto: typeof import('node:crypto') | undefined

/** @internal */
export function fragmentKey(name: string, varyOn: readonly unknown[]): FragmentKey {
  const hash = (crypto ??= require('node:crypto') as typeof import('node:crypto')).createHash('md5')
  const printer = new KeyPrinter()
  for (const value of varyOn) {
    const text = inPythonsWords(() => printer.printWhole(value))
    spend(8 * STEP + text.length)
    hash.update(`${Buffer.byteLength(text)}:${text},`)
  }
  return { text: `template.cache.${name}.${hash.digest('hex')}`, flaw: printer.flaw }
}

/** Django's `make_template_fragment_key`, so that a fragment can be found and deleted. */
export function makeTemplateFragmentKey(name: Name, varyOn: readonly unknown[] = []): string {
  return fragmentKey(plainName(name), varyOn).text
}
