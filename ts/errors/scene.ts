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

/** A scene on its way from the body that failed to the end of that reader, where the error gets its place. */
let offered: { thrown: unknown; scene: Scene } | undefined

/** The first offer is the innermost, and stands. */
export function offerScene(thrown: unknown, make: () => Scene): void {
  if (offered !== undefined && offered.thrown === thrown) return
  try {
    offered = { thrown, scene: make() }
  } catch {
    // The stack may be full. The failure that is being reported matters more.
  }
}

/** Gives `error`, which is `thrown` with its place, the scene that was offered, unless a reader further in gave it one. */
export function acceptScene(thrown: unknown, error: unknown): void {
  const taken = offered
  offered = undefined
  if (taken === undefined || taken.thrown !== thrown) return
  // An error that could take no place, such as a frozen one, may hold the scene of another visitor's render.
  if (sceneOf(error) === undefined || failureOf(error as object) === undefined) keepScene(error, taken.scene)
}
