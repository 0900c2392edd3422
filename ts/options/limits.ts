import { DEFAULT_LIMITS, type Limits, RANGES } from '../limits/limits'
import { checkOptions } from './checks'

/** `Infinity` stands for the most that is possible. */
export function resolveLimits(given?: Partial<Limits>): Limits {
  // A render with these very limits need not change those of its thread.
  if (given === undefined) return DEFAULT_LIMITS
  const names = Object.keys(RANGES) as (keyof Limits)[]
  checkOptions("'limits'", given, names)
  const resolve = (name: keyof Limits): number => {
    const [usual, most] = RANGES[name]
    const value = given[name] ?? usual
    if (typeof value !== 'number' || !(value >= 1)) throw new TypeError(`limits.${name} must be a number, at least 1.`)
    if (value > most && value !== Infinity) throw new RangeError(`limits.${name} can be at most ${most}.`)
    return Math.floor(Math.min(value, most))
  }
  const limits = Object.fromEntries(names.map((name) => [name, resolve(name)])) as unknown as Limits
  if (given.streamSize === undefined) limits.streamSize = 8 * limits.outputSize
  return limits
}
