/**
 * A markup tag is one whose function ends by returning an `html` literal. Only the reader would see that string, so it is not
 * made: the compiler writes the literal's pieces as static text, and the function gives the values between them.
 */
import { newFactory } from '../runtime/compiled/factories'
import { SafeString } from '../text/safe'
import { html, htmlTrial, markupPart, piecesOf, STAND_IN } from '../values/html'
import type { UserFunction } from './filter'
import { type MarkupSource, type Printed, readMarkupSource } from './markup-source'

const LONE_SURROGATE = /\p{Surrogate}/u

/** The number of calls below the running call of `top`; NaN where that cannot be learnt. */
function callsBelow(top: (...args: never[]) => unknown): number {
  const { prepareStackTrace, stackTraceLimit } = Error
  const holder: { stack?: unknown } = {}
  if (!Reflect.set(Error, 'prepareStackTrace', (_: unknown, calls: unknown[]) => calls.length)) return NaN
  try {
    if (Reflect.set(Error, 'stackTraceLimit', Infinity)) Error.captureStackTrace(holder, top)
    return Number(holder.stack)
  } finally {
    Reflect.set(Error, 'prepareStackTrace', prepareStackTrace)
    Reflect.set(Error, 'stackTraceLimit', stackTraceLimit)
  }
}

/** A function that uses no name from outside itself can be copied, with a list in place of its literal. */
function copyOf({ parameters, statements, values, namespace }: MarkupSource): UserFunction {
  const code = `"use strict";return(${parameters})=>{${statements};return[${values.join('\n,')}\n]}`
  return newFactory<UserFunction>([namespace ?? 'html'], code)(namespace === undefined ? html : { html })
}

export class MarkupTag {
  /** The name `html` has proved to be this package's, so readers may use `values`. */
  isReady = false
  #isRefused = false

  private constructor(
    private readonly run: UserFunction,
    readonly pieces: string[],
    /** Takes the tag's arguments, with `STAND_IN` for the printed one, and gives the literal's values. */
    readonly values: UserFunction,
    readonly printed: Printed | undefined,
  ) {}

  /** `hasBody` says that the first argument is a body that has to be rendered. */
  static of(run: UserFunction, source: string, hasBody: boolean): MarkupTag | undefined {
    // Bun drops the caller of a tail call from the stack, which could hide a wrapper of `html`.
    const read = process.versions.bun === undefined ? readMarkupSource(source) : undefined
    if (read === undefined) return undefined
    const { printed, isClosed, rawPieces } = read
    if (hasBody ? printed?.parameter !== 0 : printed === undefined && !isClosed) return undefined
    const pieces = newFactory<readonly string[]>(['cook'], `return cook\`${rawPieces.join('${0}')}\``)(piecesOf)
    if (pieces.some((piece) => LONE_SURROGATE.test(piece))) return undefined
    try {
      return new MarkupTag(run, [...pieces], printed === undefined ? copyOf(read) : run, printed)
    } catch {
      // Its source is not valid in strict mode.
      return undefined
    }
  }

  /** Gives what the function gives. Unless its `html` is another's, that takes the steps that a reader's own code does. */
  call(...args: unknown[]): unknown {
    const { run, values, printed } = this
    if (!this.isReady) return this.#isRefused ? run(...args) : this.callOnTrial(args)
    if (printed === undefined) return this.#joined(values(...args) as unknown[])
    const given = args[printed.parameter]
    args[printed.parameter] = STAND_IN
    return this.#joined((values(...args) as unknown[]).with(printed.value, given))
  }

  #joined(values: readonly unknown[]): SafeString {
    return new SafeString(values.reduce<string>((text, value, at) => text + markupPart(value) + this.pieces[at + 1], this.pieces[0]))
  }

  /** Finds out whether the function's own literal goes straight to `html`, with no wrapper that could look at it. */
  private callOnTrial(args: unknown[]): unknown {
    const { run, pieces } = this
    const [outerTrial, depth] = [htmlTrial.call, callsBelow(this.callOnTrial) + 2]
    let made: SafeString | undefined
    htmlTrial.call = (strings, values) => {
      const isOwn = piecesOf(strings).join('\0') === pieces.join('\0') && callsBelow(html) === depth
      return isOwn ? (made = this.#joined(values)) : undefined
    }
    try {
      const result = run(...args)
      this.isReady = made !== undefined && result === made
      this.#isRefused = !this.isReady
      return result
    } finally {
      htmlTrial.call = outerTrial
    }
  }
}
