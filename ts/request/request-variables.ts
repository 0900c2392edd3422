import { type ContextProcessor, type RenderFacts, runProcessors } from './run-processors'
import { escapeText } from '../values/html'
import type { MaybePromise } from '../values/pending'
import { type AnyRequest, csrfToken } from './request'

/** Text that is worked out when it is first printed. */
export class LazyText {
  readonly isHtml: boolean
  readonly #make: () => string
  #text: string | undefined

  constructor(make: () => string, isHtml: boolean) {
    this.#make = make
    this.isHtml = isHtml
  }

  toString(): string {
    return (this.#text ??= this.#make())
  }
}

/** Asking for the CSRF token may set a cookie, so it waits to be printed. */
export function requestAndToken(request: AnyRequest): object {
  const token = new LazyText(() => csrfToken(request) ?? '', false)
  const input = (value: string): string =>
    value && `<input type="hidden" name="csrfmiddlewaretoken" value="${escapeText(value)}">`
  return { request, csrf_token: token, csrf_input: new LazyText(() => input(String(token)), true) }
}

/** What a request adds to a template's data. */
export function requestVariables(
  processors: readonly ContextProcessor[],
  request: AnyRequest,
  facts: RenderFacts,
): MaybePromise<Record<string, unknown>> {
  return runProcessors([requestAndToken, ...processors], request, facts) as MaybePromise<Record<string, unknown>>
}
