import type { Compiled } from '../runtime/compiled/compiled'
import type { TagDeclaration } from '../native'
import type { Render } from '../runtime/render'
import type { UserFunction } from './filter'
import type { MarkupTag } from './markup-tag'
import { checkParameters, inferParameters } from './signature'
import { withContext } from './tag-context'
import type { BlockTagOptions } from './types'

const HTML_LITERAL = /\bhtml\)?\s*`/

function findMarkup(run: UserFunction, source: string, hasBody: boolean): MarkupTag | undefined {
  return HTML_LITERAL.test(source) ? (require('./markup-tag') as typeof import('./markup-tag')).MarkupTag.of(run, source, hasBody) : undefined
}

/** A tag whose arguments the parser reads. It may have a body (if it has an `end`), or a template. */
export class SimpleTag {
  readonly declaration: TagDeclaration
  readonly markup: MarkupTag | undefined

  constructor(
    readonly run: UserFunction,
    { takesContext = false, params, raw, takesAttributes }: BlockTagOptions,
    readonly template?: unknown,
    end?: string,
  ) {
    const leading = Number(takesContext) + Number(end !== undefined)
    const required = Math.max(0, run.length - leading)
    if (params !== undefined) checkParameters(params)
    const source = Function.prototype.toString.call(run)
    const inferred = params === undefined ? inferParameters(source, leading) : undefined
    const kind = template === undefined ? 'simple' : 'inclusion'
    this.markup = kind === 'simple' && !takesContext ? findMarkup(run, source, end !== undefined && !raw) : undefined
    const { pieces, printed } = this.markup ?? {}
    this.declaration = { kind, takesContext, required, parameters: params, inferred, isRaw: raw, takesAttributes, pieces, printed, middles: [], end }
  }

  /** A tag that takes no context is called straight from the reader. */
  callWithContext(render: Render, holder: Compiled, args: unknown[]): unknown {
    const { run } = this
    return withContext(render, holder, (context) => run(context, ...args))
  }
}
