import { TemplateError } from '../errors'
import { spend, STEP } from '../limits/bounds'

type NativeCall = (name: string, value: unknown, arg?: unknown) => unknown

let call: NativeCall = (name) => {
  throw new TemplateError(`'${name}' needs the addon, which is not loaded`)
}

export function setNativeCall(fn: NativeCall): void {
  call = fn
}

export const callNative: NativeCall = (name, value, arg) => {
  spend(8 * STEP + (typeof value === 'string' ? 2 * value.length : 0))
  return call(name, value, arg)
}
