/** What a render could see when it failed. It is kept beside the error, where a logger will not print it. */
import type { IncomingMessage } from 'node:http'

export interface Scene {
  /** Objects or maps of variables. An earlier one hides a later one. */
  readonly layers: readonly unknown[]
  readonly request: Request | IncomingMessage | undefined
}

/** An error that another render throws again gets a new `templateStack`, which tells one failure from the next. */
const scenes = new WeakMap<object, { scene: Scene; failure: unknown }>()

function failureOf(error: object): unknown {
  try {
    return (error as { templateStack?: unknown }).templateStack
  } catch {
    return undefined
  }
}

export function keepScene(error: unknown, scene: Scene): void {
  if (typeof error === 'object' && error !== null) scenes.set(error, { scene, failure: failureOf(error) })
}

export function sceneOf(error: unknown): Scene | undefined {
  const kept = scenes.get(error as object)
  return kept !== undefined && kept.failure === failureOf(error as object) ? kept.scene : undefined
}
