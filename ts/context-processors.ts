import { TemplateError } from './errors'
import type { Language } from './i18n/languages'
import type { MaybePromise } from './renderable'
import { type AnyRequest, csrfToken } from './request'
import { describe, isPending } from './values'

/** What a context processor may know of the render. */
export interface RenderFacts {
  readonly debug: boolean
  readonly staticUrl: string
  readonly mediaUrl: string
  readonly language: Pick<Language, 'code' | 'bidi' | 'gettext' | 'ngettext'>
  readonly timeZone: string
}

/** Gives variables for every render that has a request. The render's own data hides them. */
export type ContextProcessor = (request: AnyRequest, facts: RenderFacts) => MaybePromise<object>

function csrf(request: AnyRequest): object {
  let token: string | undefined
  return { csrf_token: () => (token ??= csrfToken(request)) }
}

/** @internal Runs the CSRF processor and then `processors`. A later one wins. */
export function runProcessors(
  processors: readonly ContextProcessor[],
  request: AnyRequest,
  facts: RenderFacts,
): MaybePromise<object> {
  const all = [csrf, ...processors]
  const merge = (results: readonly unknown[]): object => {
    const merged = {}
    results.forEach((result, index) => {
      if (typeof result !== 'object' || result === null) {
        const name = all[index].name || `number ${index}`
        throw new TemplateError(`The context processor ${name} must return an object, not ${describe(result)}.`)
      }
      // Getters stay getters, so that they run only if the template reads them.
      Object.defineProperties(merged, Object.getOwnPropertyDescriptors(result))
    })
    return merged
  }
  const results = all.map((processor) => processor(request, facts))
  return results.some(isPending) ? Promise.all(results).then(merge) : merge(results)
}
