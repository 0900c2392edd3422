/** Putting objects of variables together, without running their getters or changing them. */
import { memberNames } from '../values/members'

type Variables = Record<string, unknown>

/** One new object. An earlier layer wins. Getters stay getters, so that they run only if a template reads them. */
export function merge(layers: readonly object[]): Variables {
  const merged: Variables = {}
  for (const layer of layers) {
    for (const name of Object.keys(layer)) {
      if (Object.hasOwn(merged, name)) continue
      const property = Object.getOwnPropertyDescriptor(layer, name) as PropertyDescriptor
      if (property.get !== undefined)
        Object.defineProperty(merged, name, { ...property, get: property.get.bind(layer) })
      else if (name === '__proto__') Object.defineProperty(merged, name, property)
      else merged[name] = property.value
    }
  }
  return merged
}

/** Reads a member for use on another object. A method keeps its owner, which private fields need. */
function memberOf(owner: object, name: string | symbol): unknown {
  const value: unknown = Reflect.get(owner, name)
  if (typeof value !== 'function' || name === 'constructor' || Object.hasOwn(owner, name)) return value
  // `bind` would lose marks such as `altersData`.
  return new Proxy(value, { apply: (method, _, args) => Reflect.apply(method, owner, args) })
}

/** The fields, getters and methods of an instance, as a layer. */
export function layerOf(instance: object): object {
  const layer = {}
  for (const name of new Set(memberNames(instance))) {
    Object.defineProperty(layer, name, { enumerable: true, configurable: true, get: () => memberOf(instance, name) })
  }
  return layer
}

/** `owner`, with `fallback` answering for the names that it lacks. */
export function withFallback<T extends object>(owner: T, fallback: (name: string) => unknown): T {
  return new Proxy(owner, {
    get(_, name) {
      if (!(name in owner)) return typeof name === 'string' ? fallback(name) : undefined
      return memberOf(owner, name)
    },
  })
}
