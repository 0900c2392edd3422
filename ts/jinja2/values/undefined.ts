import { VariableDoesNotExist } from '../../errors'
import { runningRender } from '../../limits/bounds'
import type { Config } from '../../runtime/config'
import type { Render } from '../../runtime/render'

/** The engines whose option `undefined` is 'strict'. */
export const strictEngines = new WeakSet<Config>()

/** Gives what an undefined value stands for. Readers refuse most uses themselves, and can then name the value. */
export function useUndefined<T>(standIn: T): T {
  if (strictEngines.has((runningRender() as Render | undefined)?.config as Config)) throw new VariableDoesNotExist('A value is undefined.')
  return standIn
}
