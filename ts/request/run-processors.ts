import { TemplateError } from '../errors'
import type { Language } from '../i18n/languages'
import { merge } from './merged-variables'
import type { MaybePromise } from '../values/pending'
import { type AnyRequest, csrfToken } from './request'
import { describe, isPending } from '../values'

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

/** `csrf_token`. Asking for the token may set a cookie, so that waits until a template reads it. */
export function csrf(request: AnyRequest): object {
  let token: string | undefined
  return { csrf_token: () => (token ??= csrfToken(request)) }
}

/** @internal Runs the CSRF processor and then `processors`. A later one wins. */
export function runProcessors(
  processors: readonly ContextProcessor[],
  request: AnyRequest,
  facts: RenderFacts,
): MaybePromise<object> {
  if (processors.length === 0) return csrf(request)
  const combine = (results: readonly unknown[]): object => {
    const layers = results.map((result, index) => {
      if (typeof result === 'object' && result !== null) return result
      const name = processors[index].name || `number ${index + 1}`
      throw new TemplateError(`The context processor ${name} must return an object, not ${describe(result)}.`)
    })
    return merge([...layers.reverse(), csrf(request)])
  }
  const results: MaybePromise<object>[] = []
  try {
    for (const processor of processors) results.push(processor(request, facts))
  } catch (error) {
    // Nobody will wait for the earlier promises now, and one that fails unheard would end the process.
    void Promise.allSettled(results)
    throw error
  }
  return results.some(isPending) ? Promise.all(results).then(combine) : combine(results)
}
