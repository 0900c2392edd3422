import type { Frame } from './render'

const NOTHING: readonly string[] = []

/** One use of a component. */
export class ComponentCall {
  /** In the caller's order. A missing variable is `undefined`. */
  readonly arguments = new Map<string, unknown>()
  /** The names that `{% props %}` has declared. The other arguments are attributes. */
  declared = NOTHING
  /** The frame of the component's own template. */
  frame: Frame | undefined = undefined
  /** The error for a missing prop, and its twin that has no place yet. */
  refusal: { readonly thrown: Error; readonly forCaller: Error } | undefined = undefined
}
