import type { Compiled } from '../runtime/compiled/compiled'
import type { Keywords } from '../runtime/helpers/tags'
import type { TagDeclaration } from '../native'
import type { Render } from '../runtime/render'
import { SafeString } from '../text/safe'
import { isPending, PendingValueError } from '../values'
import { keepingSafe, type UserFunction } from './filter'
import { withContext } from './tag-context'
import type { TagOptions } from './types'

/** A tag whose arguments the parser reads. It may have a body (if it has an `end`), or a template. */
export class SimpleTag {
  readonly declaration: TagDeclaration

  constructor(
    private readonly run: UserFunction,
    { takesContext = false, params }: TagOptions,
    readonly template?: unknown,
    end?: string,
  ) {
    const required = Math.max(0, run.length - Number(takesContext) - Number(end !== undefined))
    const kind = template === undefined ? 'simple' : 'inclusion'
    this.declaration = { kind, takesContext, required, parameters: params, middles: [], end }
  }

  call(render: Render, holder: Compiled, positional: unknown[], keywords: Keywords, content: string | undefined): unknown {
    const { run } = this
    const { parameters, takesContext } = this.declaration
    const args = positional.map(keepingSafe)
    if (parameters !== undefined) for (const [name, value] of keywords) args[parameters.indexOf(name)] = keepingSafe(value)
    else if (keywords.length > 0) args.push(Object.fromEntries(keywords.map(([name, value]) => [name, keepingSafe(value)])))
    if (content !== undefined) args.unshift(new SafeString(content))
    if (takesContext) return withContext(render, holder, (context) => run(context, ...args))
    const result = run(...args)
    if (!render.suspends && isPending(result)) throw new PendingValueError(result)
    return result
  }
}
