/**
 * Finding and compiling templates, and reading catalogs. Only the first render to need one does that work, so it has an
 * account of its own: otherwise a first render could fail where the second passes.
 * Reading sources for the places of an error goes there too, since inlined readers know more places.
 */
import { runningRender, STEP } from './bounds'
import { limitError } from './limits'

/** However few steps a render has, it may load about a megabyte of source. */
const FEWEST_STEPS = 1_000_000

const spent = new WeakMap<object, number>()

/** Like `spendOnLoading`, for code that must not throw. The next `spendOnLoading` pays. */
export function oweOnLoading(work: number): void {
  const render = runningRender()
  if (render !== undefined) spent.set(render, (spent.get(render) ?? 0) + work)
}

export function spendOnLoading(work: number): void {
  const render = runningRender()
  if (render === undefined) return
  oweOnLoading(work)
  const total = spent.get(render) ?? 0
  const { limits } = render
  if (total / STEP > Math.max(limits.steps, FEWEST_STEPS)) throw limitError(limits, 'steps')
  if (render.endsAt !== 0) render.charge(0)
}
