/** Macros. Each is a JS function, which holds what a reader needs to run it straight to the tape. */
import { TemplateError } from '../../errors'
import { nested } from '../../runtime/nested'
import type { Render } from '../../runtime/render'
import { isPending, type MaybePromise } from '../../values/pending'
import type { Context } from './context'
import type { Frame } from './frame'
import { runDetached } from './detached'
import { SafeString } from './safe'

/** No template can name a symbol. */
export const MACRO = Symbol('macro')

export type Keywords = Record<string, unknown>
type MacroReader = (render: Render, macro: Macro, count: number, keywords: Keywords | undefined, ...args: unknown[]) => unknown

export interface Macro {
  readonly render: Render
  readonly reader: MacroReader
  /** That of the template that defined it. */
  readonly context: Context
  /** Where the body of a `{% call %}` of that template finds its frame. */
  readonly cell: { frame: Frame | undefined } | undefined
  readonly steps: number
}

export type MacroFunction = ((...args: unknown[]) => unknown) & { [MACRO]?: Macro }

export function isKeywords(value: unknown): value is Keywords {
  return typeof value === 'object' && value !== null && (value as Keywords).__keywords !== undefined && Object.hasOwn(value, '__keywords')
}

export const keyword = (keywords: Keywords, name: string): unknown => (Object.hasOwn(keywords, name) ? keywords[name] : undefined)

function run(render: Render, macro: Macro, args: unknown[]): unknown {
  const keywords = args.length > 0 && isKeywords(args[args.length - 1]) ? (args.pop() as Keywords) : undefined
  render.descend(macro.steps)
  const { reader } = macro
  return args.length === 1 ? reader(render, macro, 1, keywords, args[0]) : reader(render, macro, args.length, keywords, ...args)
}

function finish(render: Render): SafeString {
  render.depth--
  return new SafeString(render.endCapture())
}

/** Runs a macro for a reader of its own render, which ends if the macro fails. */
export function captureMacro(macro: Macro, args: unknown[]): MaybePromise<SafeString> {
  const { render } = macro
  if (render.suspends) return nested(render, () => run(render, macro, args), () => finish(render))
  render.beginCapture()
  run(render, macro, args)
  return finish(render)
}

/** Runs a macro for JS code, which may catch its error, or may have kept it after the render. */
function callFromScript(macro: Macro, args: unknown[]): SafeString {
  const { render } = macro
  if (render.isOver) {
    if (render.suspends) throw new TemplateError('A macro of an async render cannot be called once the render has ended.')
    return new SafeString(runDetached(render.config, (own) => run(own, macro, args)))
  }
  const text = nested(render, () => run(render, macro, args), () => finish(render))
  if (!isPending(text)) return text
  text.then(undefined, () => {})
  // The macro has begun to write, so the render cannot go on without it.
  render.fuel = -1
  throw new TemplateError('JS code called a macro that has to wait for a promise. Only a template can call such a macro.')
}

export function macro(render: Render, reader: MacroReader, context: Context, cell: Macro['cell'], steps: number): MacroFunction {
  const definition: Macro = { render, reader, context, cell, steps }
  const fn: MacroFunction = (...args) => callFromScript(definition, args)
  fn[MACRO] = definition
  return fn
}
