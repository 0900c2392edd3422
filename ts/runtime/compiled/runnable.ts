import type { Renderable } from '../renderable'
import type { Origin } from '../../loaders/origin'
import type { Config } from '../config'
import type { Render } from '../render'
import type { Compiled } from './compiled'

/** A generated function. In an async render it returns a `Task`. */
export type Reader = (render: Render, lenient?: boolean) => unknown

export interface Readers {
  readonly main: Reader
  readonly blocks: readonly Reader[]
  readonly partials: readonly Reader[]
  /** The bodies and the expressions of custom tags. */
  readonly parts: readonly Reader[]
  readonly expressions: readonly Reader[]
}

/** What can be rendered or included: a template, or one of its partials. */
export interface Runnable {
  readonly config: Config
  readonly origin: Origin
  /** The whole template. */
  readonly holder: Compiled
  /** Its index among the holder's partials. */
  readonly partial: number | undefined
  /** The object that users get for it. */
  face: Renderable | undefined
  reader(render: Render): Reader
}

/** From the object that users hold, to what it renders. */
export const runnableOf = new WeakMap<object, Runnable>()
