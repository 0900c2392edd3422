import type { Compiled } from '../runtime/compiled/compiled'
import type { TagDeclaration } from '../native'
import type { Render } from '../runtime/render'
import type { UserFunction } from './filter'
import { withContext } from './tag-context'
import type { TagOptions } from './types'

/** A tag whose arguments the parser reads. It may have a body (if it has an `end`), or a template. */
export class SimpleTag {
  readonly declaration: TagDeclaration

  constructor(
    readonly run: UserFunction,
    { takesContext = false, params }: TagOptions,
    readonly template?: unknown,
    end?: string,
  ) {
    const required = Math.max(0, run.length - Number(takesContext) - Number(end !== undefined))
    const kind = template === undefined ? 'simple' : 'inclusion'
    this.declaration = { kind, takesContext, required, parameters: params, middles: [], end }
  }

  /** A tag that takes no context is called straight from the reader. */
  callWithContext(render: Render, holder: Compiled, args: unknown[]): unknown {
    const { run } = this
    return withContext(render, holder, (context) => run(context, ...args))
  }
}
