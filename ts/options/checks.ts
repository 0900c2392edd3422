import { didYouMean } from '../text/suggest'
import { refuseOtherCopies } from './copies'

export type Check = readonly [expected: string, accepts: (value: unknown) => boolean]

export type Checks = Readonly<Record<string, Check>>

const ofType = (type: string): Check => [`a ${type}`, (value) => typeof value === type]

export const [BOOLEAN, STRING, FUNCTION] = [ofType('boolean'), ofType('string'), ofType('function')]

export const OBJECT: Check = ['an object', (value) => typeof value === 'object' && value !== null]

/** For an option that is checked by the code that takes it. */
export const ELSEWHERE: Check = ['', () => true]

export const listOf = (expected: string, accepts: Check[1]): Check => [
  `an array of ${expected}`,
  (value) => Array.isArray(value) && value.every(accepts),
]

export function checkIsObject(owner: string, options: object): void {
  if (typeof options !== 'object' || options === null) {
    throw new TypeError(`${owner} takes an object of options, not ${options === null ? 'null' : `a ${typeof options}`}.`)
  }
}

/** Refuses a key of `options` that is not in `known`. */
export function checkOptions(owner: string, options: object, known: readonly string[]): void {
  checkIsObject(owner, options)
  for (const key of Object.keys(options)) {
    if (!known.includes(key)) throw new TypeError(`${owner} has no option '${key}'.${didYouMean(key, known)}`)
  }
}

/** Refuses an option that has no check, or that fails it. `undefined` stands for the default. */
export function checkValues(owner: string, options: object, checks: Checks): void {
  checkOptions(owner, options, Object.keys(checks))
  for (const [name, value] of Object.entries(options)) {
    const [expected, accepts] = checks[name]
    if (value === undefined || accepts(value)) continue
    refuseOtherCopies(value)
    throw new TypeError(`The option '${name}' must be ${expected}.`)
  }
}
