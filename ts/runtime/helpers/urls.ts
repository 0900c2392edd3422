/** `url`, `static` and `querystring`. Readers charge a fixed amount for the first two. */
import { TemplateError } from '../../errors'
import { isSmall, spend, STEP, withoutCharge } from '../../limits/bounds'
import { searchOf } from '../../request/request'
import { EncodedQuery, querystring as mergeQuery } from '../../urls/querystring'
import { NoReverseMatch } from '../../urls/reverse'
import { str } from '../../values'
import { ERROR_WORK } from '../failures'
import type { Render } from '../render'
import { retryWhenSettled } from './values'

export { fitsUnquoted } from '../../urls/routes'

export function url(render: Render, route: unknown, args: unknown[], keywords: Record<string, unknown>, isOptional: boolean): string {
  const { resolveUrl } = render.config
  const name = str(route)
  try {
    const isCheap = resolveUrl.firstRoute !== undefined && args.every(isSmall) && Object.values(keywords).every(isSmall)
    return isCheap ? withoutCharge(() => resolveUrl(name, args, keywords, isOptional)) : resolveUrl(name, args, keywords, isOptional)
  } catch (error) {
    if (!(error instanceof NoReverseMatch)) throw error
    // The error may have looked through every route for a name to suggest.
    spend(2 * ERROR_WORK + error.message.length)
    if (isOptional) return ''
    throw error
  }
}

export function staticUrl({ config }: Render, path: unknown): string {
  const name = str(path)
  if (config.hasFixedStatic && name.length <= 1024) return withoutCharge(() => config.resolveStatic(name))
  spend(8 * name.length)
  return config.resolveStatic(name)
}

function ownSearch(render: Render): string {
  const request = render.options?.request
  if (request === undefined) throw new TemplateError("{% querystring %} needs the 'request' option of the render.")
  return searchOf(request)
}

export function querystring(render: Render, sources: unknown[], names: readonly string[], values: unknown[]): unknown {
  spend(16 * STEP)
  if (sources.length === 0 && values.every((value) => value === null || isSmall(value))) {
    return (render.query ??= new EncodedQuery(ownSearch(render))).with(names, values)
  }
  return retryWhenSettled(render, [sources.length > 0 ? sources : [new URLSearchParams(ownSearch(render))], values], ([dicts, settled]) => {
    return mergeQuery(dicts, new Map(names.map((name, at) => [name, settled[at]])))
  })
}
