import { checkOptions } from './suggest'

export type Check = readonly [expected: string, accepts: (value: unknown) => boolean]

const ofType = (type: string): Check => [`a ${type}`, (value) => typeof value === type]

export const [BOOLEAN, STRING, FUNCTION] = [ofType('boolean'), ofType('string'), ofType('function')]

export const listOf = (expected: string, accepts: Check[1]): Check => [
  `an array of ${expected}`,
  (value) => Array.isArray(value) && value.every(accepts),
]

/** Refuses an option that has no check, or that fails it. `undefined` stands for the default. */
export function checkValues(owner: string, options: object, checks: Readonly<Record<string, Check>>): void {
  checkOptions(owner, options, Object.keys(checks))
  for (const [name, value] of Object.entries(options)) {
    const [expected, accepts] = checks[name]
    if (value !== undefined && !accepts(value)) throw new TypeError(`The option '${name}' must be ${expected}.`)
  }
}
