import { TemplateError } from '../errors'

type NativeCall = (name: string, value: unknown, arg?: unknown) => unknown

let call: NativeCall = (name) => {
  throw new TemplateError(`'${name}' needs the addon, which is not loaded`)
}

export function setNativeCall(fn: NativeCall): void {
  call = fn
}

export const callNative: NativeCall = (name, value, arg) => call(name, value, arg)
