import type { Compiled } from '../runtime/compiled/compiled'
import type { TagDeclaration } from '../native'
import type { Render } from '../runtime/render'
import type { UserFunction } from './filter'
import { checkParameters, inferParameters } from './signature'
import { withContext } from './tag-context'
import type { BlockTagOptions } from './types'

/** A tag whose arguments the parser reads. It may have a body (if it has an `end`), or a template. */
export class SimpleTag {
  readonly declaration: TagDeclaration

  constructor(
    readonly run: UserFunction,
    { takesContext = false, params, raw, takesAttributes }: BlockTagOptions,
    readonly template?: unknown,
    end?: string,
  ) {
    const leading = Number(takesContext) + Number(end !== undefined)
    const required = Math.max(0, run.length - leading)
    if (params !== undefined) checkParameters(params)
    const inferred = params === undefined ? inferParameters(run, leading) : undefined
    const kind = template === undefined ? 'simple' : 'inclusion'
    this.declaration = { kind, takesContext, required, parameters: params, inferred, isRaw: raw, takesAttributes, middles: [], end }
  }

  /** A tag that takes no context is called straight from the reader. */
  callWithContext(render: Render, holder: Compiled, args: unknown[]): unknown {
    const { run } = this
    return withContext(render, holder, (context) => run(context, ...args))
  }
}
