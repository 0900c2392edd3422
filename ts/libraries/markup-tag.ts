/**
 * A markup tag is one whose function only fills in an `html` literal. Nothing sees the string that it would make, so the
 * compiler writes the literal's pieces as static text, and a copy of the function gives the values between them.
 */
import { newFactory } from '../runtime/compiled/factories'
import { SafeString } from '../text/safe'
import { html, htmlTrial, piecesOf } from '../values/html'
import type { UserFunction } from './filter'
import { type MarkupSource, readMarkupSource } from './markup-source'

export interface Markup {
  readonly pieces: string[]
  /** Which value is the tag's body. */
  readonly bodyAt: number | undefined
  /** Takes the function's arguments, and gives its literal's values. */
  readonly values: UserFunction
}

/** More arguments than a function with defaults or a rest parameter is likely to read. */
const TRIAL_ARGUMENTS = 16
const LONE_SURROGATE = /\p{Surrogate}/u

/** Has every property, and can be called. */
const anything: unknown = new Proxy(() => {}, {
  get: (_, key) => (key === Symbol.toPrimitive ? () => 1 : anything),
  apply: () => anything,
})

/** The number of calls below the running call of `top`. */
function callsBelow(top: UserFunction): number {
  const { prepareStackTrace, stackTraceLimit } = Error
  const holder: { stack?: number } = {}
  try {
    Object.assign(Error, { prepareStackTrace: (_: unknown, calls: unknown[]) => calls.length, stackTraceLimit: Infinity })
    Error.captureStackTrace(holder, top)
    return Number(holder.stack)
  } finally {
    Object.assign(Error, { prepareStackTrace, stackTraceLimit })
  }
}

/** Calls `run` to learn whether the `html` that it names is this package's, with no wrapper between. If so, gives the pieces. */
function piecesByTrial(run: UserFunction): readonly string[] | undefined {
  const result = new SafeString('')
  const expectedCalls = callsBelow(piecesByTrial as UserFunction) + 2
  let pieces: readonly string[] | undefined
  htmlTrial.call = (strings) => {
    pieces = callsBelow(html as UserFunction) === expectedCalls ? piecesOf(strings) : undefined
    return result
  }
  try {
    return run(...Array.from({ length: TRIAL_ARGUMENTS }, () => anything)) === result ? pieces : undefined
  } finally {
    htmlTrial.call = undefined
  }
}

function copyOf({ parameters, statements, values, namespace }: MarkupSource): UserFunction {
  // A line break ends any comment.
  const code = `"use strict";return(${parameters}\n)=>{${statements}\n;return[${values.join('\n,')}\n]}`
  return newFactory<UserFunction>([namespace ?? 'html'], code)(namespace === undefined ? html : { html })
}

/** `hasBody` says that the first argument is a body that has to be rendered. */
export function markupOf(run: UserFunction, source: string, hasBody: boolean): Markup | undefined {
  // Bun drops the caller of a tail call from the stack, which could hide a wrapper.
  if (process.versions.bun !== undefined) return undefined
  try {
    const read = readMarkupSource(source)
    if (read === undefined || (hasBody && read.firstParameterAt === undefined)) return undefined
    const pieces = piecesByTrial(run)
    if (pieces?.length !== read.values.length + 1 || pieces.some((piece) => LONE_SURROGATE.test(piece))) return undefined
    return { pieces: [...pieces], bodyAt: hasBody ? read.firstParameterAt : undefined, values: copyOf(read) }
  } catch {
    // The function failed its trial, or `Error` is frozen. It is then called as any other is.
    return undefined
  }
}
