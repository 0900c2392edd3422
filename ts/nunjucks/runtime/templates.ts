/** Includes, imports and parents. */
import { TemplateDoesNotExist, TemplateError } from '../../errors'
import { spend } from '../../limits/bounds'
import type { Compiled } from '../../runtime/compiled/compiled'
import { type Runnable, runnableOf } from '../../runtime/compiled/runnable'
import type { Site } from '../../runtime/compiled/site'
import { ERROR_WORK } from '../../runtime/failures'
import { nested } from '../../runtime/nested'
import type { Render } from '../../runtime/render'
import { isPending, type MaybePromise } from '../../values/pending'
import type { Blocks, Context } from './context'
import { type Frame, Lending } from './frame'
import { safeText } from './safe'
import { describe } from './values'

type RootReader = (render: Render, context: Context, frame: Frame | undefined, how: Lending) => unknown

/** What `jinja/nunjucks/mod.rs` generates. */
interface Readers {
  /** What one use costs. */
  readonly steps: number
  readonly root: RootReader
  readonly blocks: Blocks
  /** For a template of nothing but macros and text. */
  readonly define: ((render: Render, context: Context) => void) | undefined
}

/** The templates of this dialect. Those of the other languages have readers of another shape. */
export const ownTemplates = new WeakSet<object>()
/** From a `Template` of the drop-in API to the function that compiles it. */
export const compilers = new WeakMap<object, () => object>()

export const readers = (render: Render, template: Compiled): Readers => template.readers(render) as unknown as Readers

export function own(template: Runnable): Compiled {
  if (ownTemplates.has(template)) return template as Compiled
  throw new TemplateError(`A Nunjucks template cannot use '${template.origin.name}', which is in another language.`)
}

function given(value: unknown): Compiled {
  const template = runnableOf.get(compilers.get(value as object)?.() ?? (value as object))
  if (template === undefined) throw new TemplateError(`Expected a template or its name, not ${describe(value)}.`)
  return own(template)
}

function ignoreMissing(error: unknown): undefined {
  if (!(error instanceof TemplateDoesNotExist)) throw error
  spend(ERROR_WORK)
}

export function load(render: Render, site: Site, value: unknown, ignoresMissing: boolean): MaybePromise<unknown> {
  const name = typeof value === 'string' ? value : safeText(value)
  if (name === undefined) return given(value)
  if (!ignoresMissing) return site.find(render, name)
  try {
    const found = site.find(render, name)
    return isPending(found) ? found.then(undefined, ignoreMissing) : found
  } catch (error) {
    return ignoreMissing(error)
  }
}

/** The caller takes one from the render's depth when the reader has ended. */
export function enter(render: Render, template: Compiled): RootReader {
  const { steps, root } = readers(render, template)
  render.descend(steps)
  return root
}

/** Runs a template for what it defines, and drops what it prints. */
export function runModule(render: Render, template: Compiled, context: Context, frame: Frame | undefined): MaybePromise<Context> {
  const { steps, define } = readers(render, template)
  if (define !== undefined) {
    render.charge(steps)
    define(render, context)
    return context
  }
  const finish = (): Context => {
    render.depth--
    render.endCapture()
    return context
  }
  return nested(render, () => enter(render, template)(render, context, frame, Lending.Open), finish)
}
