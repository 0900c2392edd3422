/** The variables of a template that sees none of its caller's: one that an inclusion tag renders, or `include … only`. */
import { TemplateError } from '../../errors'
import { describe } from '../../values'
import { variable as dataVariable } from '../../values/attribute'
import { refusePending } from '../../values/pending'
import type { ComponentCall } from '../component-call'
import { Context } from '../context'
import type { Render } from '../render'
import { builtin, NO_DATA, Scope, UNSET } from '../scope'
import { called, readUncached, variable } from './lookups'

/** Stands for data whose names are not its properties. A reader's direct read finds nothing on it. */
class ScopeData {
  readonly #scope: Scope

  constructor(scope: Scope) {
    this.#scope = scope
  }

  static scopeOf(data: ScopeData): Scope {
    return data.#scope
  }
}

export const dataOf = (scope: Scope): object => new ScopeData(scope)

/** What an inclusion tag returned, as an object that readers may read directly. */
export function ownData(returned: unknown): object {
  const data = returned ?? NO_DATA
  if (typeof data !== 'object') {
    throw new TemplateError(`An inclusion tag must return its template's data as an object, not ${describe(data)}.`)
  }
  refusePending(data)
  if (data instanceof Context) return dataOf(Context.scopeOf(data).copy())
  return data instanceof Map ? dataOf(new Scope(data)) : data
}

export function ownScope(data: object = NO_DATA, call?: ComponentCall): Scope {
  const scope = data instanceof ScopeData ? ScopeData.scopeOf(data) : new Scope(data)
  if (call !== undefined) scope.call = call
  return scope
}

export function inclusionScope(data: object, csrfToken: unknown): Scope {
  const scope = ownScope(data)
  if (csrfToken !== UNSET) scope.set('csrf_token', csrfToken)
  return scope
}

/** Goes on from a direct read of `data` that gave `undefined` or a function. */
export function afterOwn(render: Render, data: object, name: string, read: unknown): unknown {
  if (data instanceof ScopeData) return variable(render, name, ScopeData.scopeOf(data))
  const found = read === undefined ? undefined : dataVariable(data, name, read)
  return found === undefined ? builtin(name) : called(render, data, found)
}

export function readOwn(render: Render, data: object, name: string): unknown {
  const read = readUncached(data, name)
  return read === undefined || typeof read === 'function' ? afterOwn(render, data, name, read) : read
}

/** The data with `name` replaced, if it has that name. */
export function rebindOwn(data: object, name: string, value: unknown): object | undefined {
  const scope = ownScope(data)
  return scope.rebind(name, value) ? dataOf(scope) : undefined
}
