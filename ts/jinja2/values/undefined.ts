import { VariableDoesNotExist } from '../../errors'
import { runningRender } from '../../limits/bounds'
import type { Config } from '../../runtime/config'
import type { Render } from '../../runtime/render'

/** Each engine's option `undefined`. */
export const undefinedModes = new WeakMap<Config, string>()

export const undefinedMode = (): string | undefined => undefinedModes.get((runningRender() as Render | undefined)?.config as Config)

/** Gives what an undefined value stands for. Readers refuse most uses themselves, and can then name the value. */
export function useUndefined<T>(standIn: T): T {
  if (undefinedMode() === 'strict') throw new VariableDoesNotExist('A value is undefined.')
  return standIn
}
