/** A `Library`'s filters and tags, called from Nunjucks. */
import { TemplateError } from '../../errors'
import { bindArguments } from '../../libraries/bind'
import type { SimpleTag } from '../../libraries/simple-tag'
import { runningRender } from '../../limits/bounds'
import type { FilterDeclaration } from '../../native'
import type { Compiled } from '../../runtime/compiled/compiled'
import { Site } from '../../runtime/compiled/site'
import { nested } from '../../runtime/nested'
import type { Render } from '../../runtime/render'
import { Scope } from '../../runtime/scope'
import { SafeString as DjangoSafeString } from '../../text/safe'
import { andThen, isPending, type MaybePromise, PendingValueError } from '../../values/pending'
import { Context } from './context'
import { type Frame, Lending } from './frame'
import type { Keywords } from './macro'
import { fromLibrary, isSafe, SafeString, safeText, toLibrary } from './safe'
import { enter, own } from './templates'
import { describe } from './values'

type Run = (...args: unknown[]) => unknown

export function libraryFilter(target: Run, { takesRender, isSafe: keepsSafety }: FilterDeclaration): Run {
  return (value, ...args) => {
    const result = takesRender
      ? target(toLibrary(value), toLibrary(args[0]), (runningRender() as Render).settings)
      : target(safeText(value) ?? value, ...args.map((arg) => safeText(arg) ?? arg))
    return andThen(result, (made) => (keepsSafety && typeof made === 'string' && isSafe(value) ? new SafeString(made) : fromLibrary(made)))
  }
}

export type Shortcode = (render: Render, context: Context, frame: Frame | undefined, positional: unknown[], keywords?: Keywords, content?: string) => unknown

/** Gives a tag that takes the context a scope of the template's variables, and keeps what it sets there. */
function inScope(render: Render, context: Context, frame: Frame | undefined, call: () => unknown): unknown {
  const outer = render.scope
  const variables = { ...context.copy(), ...frame?.flatten() }
  const scope = (render.scope = new Scope(variables))
  return andThen(call(), (result) => {
    render.scope = outer
    if (scope.mask === 0) return result
    for (const [name, value] of Object.entries(scope.flatten())) {
      if (value !== variables[name] && !frame?.assign(name, fromLibrary(value))) context.setVariable(name, fromLibrary(value))
    }
    return result
  })
}

function include(render: Render, site: Site, choice: unknown, context: Context, data: unknown): MaybePromise<SafeString> {
  if (typeof (data ?? {}) !== 'object') throw new TemplateError(`An inclusion tag must return its template's data as an object, not ${describe(data)}.`)
  const token = context.lookup('csrf_token')
  const inner = new Context(context.env, token === undefined ? { ...(data as object) } : { csrf_token: token, ...(data as object) })
  return andThen(site.find(render, choice), (template) =>
    nested(
      render,
      () => enter(render, own(template))(render, inner, undefined, Lending.Isolated),
      () => (render.depth--, new SafeString(render.endCapture())),
    ),
  )
}

function argumentsFor(name: string, { declaration }: SimpleTag, positional: unknown[], keywords: Keywords | undefined): unknown[] {
  const pairs = Object.entries(keywords ?? {}).flatMap(([key, value]) => (key === '__keywords' ? [] : [[key, toLibrary(value)] as const]))
  return bindArguments(name, declaration, positional.map(toLibrary), pairs)
}

export function shortcode(name: string, tag: SimpleTag, holder: Compiled): Shortcode {
  const { run, template, declaration } = tag
  const site = new Site(holder)
  return (render, context, frame, positional, keywords, content) => {
    const args = argumentsFor(name, tag, positional, keywords)
    if (content !== undefined) args.unshift(new DjangoSafeString(content))
    render.charge(2)
    const result = declaration.takesContext ? inScope(render, context, frame, () => tag.callWithContext(render, holder, args)) : run(...args)
    if (!render.suspends && isPending(result)) throw new PendingValueError(result)
    return andThen(result, (made) => (template === undefined ? fromLibrary(made) : include(render, site, template, context, made)))
  }
}
