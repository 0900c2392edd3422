/** The compile step of low-level tags. */
import { type Compiled, refusalError } from '../runtime/compiled/compiled'
import { attachPlace, TemplateSyntaxError } from '../errors'
import { type Clause, native } from '../native'
import type { LowLevelTag } from '../runtime/compiled/registry'
import type { Render } from '../runtime/render'
import { SafeString } from '../text/safe'
import { keepingSafe } from './filter'
import { LiveContext, runCustomTag } from './tag-context'
import type { CompileTag, RenderTag, TagClause } from './types'

export function lowLevelTag(compile: CompileTag, isRaw: boolean): LowLevelTag {
  return (template, use, clauses) => {
    const renderTag = compileUse(compile, isRaw, template, use, clauses)
    return (render) => runCustomTag(render, template, renderTag)
  }
}

function compileUse(compile: CompileTag, isRaw: boolean, template: Compiled, use: number, clauses: readonly Clause[]): RenderTag {
  const placeOf = ({ start, end }: Clause) => template.place(start, end)
  const bodyOf = (index: number): string => (isRaw ? template.source.slice(clauses[index].end, clauses[index + 1].start) : '')
  let isCompiling = true

  const expose = (clause: Clause, index: number): TagClause => ({
    name: clause.words[0],
    contents: clause.contents,
    args: clause.words.slice(1),
    body: bodyOf(index),
    error: (message) => attachPlace(new TemplateSyntaxError(message), placeOf(clause)),
    compile(text) {
      if (!isCompiling) throw new TypeError('A tag must compile its expressions when it is parsed, not when it renders.')
      if (typeof text !== 'string') throw this.error(`'${clause.words[0]}' lacks an argument.`)
      const expression = native.addExpression(template.id, use, index, text)
      if (typeof expression !== 'number') throw attachPlace(refusalError(expression), placeOf(clause))
      return {
        resolve(context, options) {
          const read = (render: Render): unknown => template.readers(render).expressions[expression](render, options?.ignoreFailures)
          const live = LiveContext.renderOf(context)
          // An expression writes nothing, so it needs a writer of its own only for a flush before a wait.
          return live.suspends ? LiveContext.run(context, read, (render, value) => (render.dropWriter(), keepingSafe(value))) : keepingSafe(read(live))
        },
      }
    },
    render(context) {
      const { part } = clause
      if (part === undefined) return new SafeString(bodyOf(index))
      return LiveContext.run(
        context,
        (render) => (render.descend(), template.readers(render).parts[part](render)),
        (render) => (render.depth--, new SafeString(render.endCapture())),
      )
    },
  })

  try {
    // A raw tag has its end as one more clause.
    const [opening, ...middles] = (isRaw ? clauses.slice(0, -1) : clauses).map(expose)
    const render = compile(opening, ...middles)
    if (typeof render === 'function') return render
    throw new TypeError(`The function of the tag '${opening.name}' must return the function that renders it.`)
  } catch (error) {
    const isPlaced = error instanceof TemplateSyntaxError && error.line !== undefined
    throw isPlaced ? error : attachPlace(error, placeOf(clauses[0]))
  } finally {
    isCompiling = false
  }
}
