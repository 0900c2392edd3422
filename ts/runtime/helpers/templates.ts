/** Includes and partials. */
import type { Compiled } from '../compiled/compiled'
import type { Reader, Runnable } from '../compiled/runnable'
import { TemplateSyntaxError } from '../../errors'
import { forgetPlace } from '../../errors/place'
import { didYouMean } from '../../text/suggest'
import { ERROR_WORK, isFatal, spendOnError } from '../failures'
import { abandon } from '../nested'
import type { Checkpoint, Render } from '../render'
import type { Scope } from '../scope'

export function enterTemplate(render: Render, template: Runnable, scope: Scope, route: readonly object[]): Reader {
  render.enter(route)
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
  spendOnError(2 * ERROR_WORK)
  onIncludeError(error)
  forgetPlace(error)
}
