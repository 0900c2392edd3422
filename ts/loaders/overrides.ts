/**
 * Lets a subclass of a built-in loader override `read` or `list`. Those take no engine, but `super.read` must look
 * where the calling engine would, even after an `await`. So the call is noted here for as long as it lasts.
 */
import type { AsyncLocalStorage } from 'node:async_hooks'
import { isPending, type MaybePromise } from '../values/pending'
import type { Loader, Settings } from './loader'

/** @internal */
export interface OverrideCall {
  readonly loader: Loader
  readonly settings: Settings
  /** What `super.read` gives for the name that the engine asked for. */
  readonly asked?: { readonly name: string; read(): string | undefined }
}

let calls: AsyncLocalStorage<OverrideCall> | undefined
let openCalls = 0

/** @internal */
export function callInProgress(loader: Loader): OverrideCall | undefined {
  const call = calls?.getStore()
  return call?.loader === loader ? call : undefined
}

/** Before Node 24, an enabled storage slows every promise of the process. */
function close(): void {
  if (--openCalls === 0) calls?.disable()
}

/** @internal */
export function callOverride<T>(call: OverrideCall, override: () => MaybePromise<T>): MaybePromise<T> {
  calls ??= new (require('node:async_hooks') as typeof import('node:async_hooks')).AsyncLocalStorage()
  openCalls++
  let result: MaybePromise<T> | undefined
  try {
    result = calls.run(call, override)
    return isPending(result) ? Promise.resolve(result).finally(close) : result
  } finally {
    if (!isPending(result)) close()
  }
}
