/** What `BaseEngine` and `Engines` share in going from a view to a template. */
import { TemplateDoesNotExist } from '../errors'
import type { Renderable } from '../runtime/renderable'
import type { Name } from '../text/name'
import { describe } from '../values'

/** What may be rendered: a name, a list of which the first that exists is used, or a template that is already loaded. */
export type View = Name | readonly Name[] | Renderable

/** @internal */
export const isRenderable = (view: unknown): view is Renderable =>
  typeof view === 'object' && typeof (view as Renderable | null)?.renderAsync === 'function'

/** @internal */
export function checkNames(names: readonly Name[]): readonly Name[] {
  if (Array.isArray(names)) return names
  throw new TypeError(`selectTemplate() takes an array of names, not ${describe(names)}. For one name, use getTemplate().`)
}

/** @internal One error for several searches that found nothing. */
export function noneExists(chain: readonly TemplateDoesNotExist[]): TemplateDoesNotExist {
  const backends = new Set(chain.map((miss) => miss.backend))
  const reports = chain.map(({ backend, message }) => (backends.size > 1 ? `[${backend}] ${message}` : message))
  return new TemplateDoesNotExist(reports.join('\n') || 'No template names were given.', {
    backend: backends.size === 1 ? chain[0].backend : undefined,
    tried: chain.flatMap((miss) => miss.tried),
    chain,
  })
}
