/** The variables at a failure. Only readers that were compiled under `debug` call these. */
import { offerScene } from '../../errors/scene'
import type { Render } from '../render'
import { type Scope, UNSET } from '../scope'

export function failedAmong(render: Render, thrown: unknown, layers: () => readonly unknown[]): unknown {
  offerScene(thrown, () => ({ layers: layers(), request: render.options?.request }))
  return thrown
}

/** No getter of the data runs here. */
export function layersOf(locals: object, scope: Scope): unknown[] {
  const set = Object.entries(locals).filter(([, value]) => value !== UNSET)
  const bound = Object.assign(scope.copy(), { data: {}, defaults: undefined }).flatten()
  return [new Map(set.reverse()), bound, scope.data, scope.defaults]
}
