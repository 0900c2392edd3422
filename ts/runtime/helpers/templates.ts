/** Includes, partials and custom tags. */
import type { Compiled } from '../compiled/compiled'
import type { Reader, Runnable } from '../compiled/runnable'
import { Context } from '../context'
import { TemplateError, TemplateSyntaxError } from '../../errors'
import { runCustomTag } from '../../libraries/tag-context'
import { forgetPlace } from '../../errors/place'
import { didYouMean } from '../../text/suggest'
import { describe, spend } from '../../values'
import { ERROR_WORK, isFatal } from '../failures'
import { abandon } from '../nested'
import type { Checkpoint, Render } from '../render'
import { Scope } from '../scope'

const NO_DATA = Object.freeze({})

export const emptyScope = (): Scope => new Scope(NO_DATA)

export function enterTemplate(render: Render, template: Runnable, scope: Scope, route: readonly object[]): Reader {
  render.enter(template.steps, route)
  render.scope = scope
  return template.reader(render)
}

export function noPartial(template: Compiled, name: string): never {
  const names = template.partials.map((partial) => partial.name)
  throw new TemplateSyntaxError(`This template defines no partial '${name}'.${didYouMean(name, names)}`)
}

export function includeFailed(render: Render, point: Checkpoint, error: unknown): void {
  const { onIncludeError } = render.config
  if (onIncludeError === undefined || isFatal(error)) throw error
  abandon(render, point)
  spend(2 * ERROR_WORK)
  onIncludeError(error)
  forgetPlace(error)
}

/** The scope of an inclusion tag's template: what the tag returned, and the CSRF token. */
export function inclusionScope(data: unknown, csrfToken: unknown): Scope {
  if (typeof (data ?? NO_DATA) !== 'object') {
    throw new TemplateError(`An inclusion tag must return its template's data as an object, not ${describe(data)}.`)
  }
  const scope = data instanceof Context ? Context.scopeOf(data).copy() : new Scope(data ?? NO_DATA)
  if (csrfToken !== undefined && csrfToken !== null) scope.set('csrf_token', csrfToken)
  return scope
}

export function customTag(render: Render, template: Compiled, index: number): unknown {
  return runCustomTag(render, template, template.customTags[index])
}
