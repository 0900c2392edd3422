import type { IncomingMessage } from 'node:http'
import type { Context } from '../runtime/context'
import type { Renderable } from '../runtime/renderable'
import type { MaybePromise } from '../values/pending'
import type { Name } from '../text/name'
import type { SafeString } from '../text/safe'

/** For a message's placeholders, such as `%(name)s`. Numbers and dates are written in the language. */
export type MessageValues = Readonly<Record<string, unknown>>

/** By position or by name. */
export type UrlArguments = readonly unknown[] | Readonly<Record<string, unknown>>

/** What `{% translate %}`, `{% url %}` and `{% static %}` do, for code. Each result is plain text, not yet escaped. */
export interface Tools {
  gettext(message: Name, values?: MessageValues): string
  pgettext(context: Name, message: Name, values?: MessageValues): string
  ngettext(singular: Name, plural: Name, count: number | bigint, values?: MessageValues): string
  npgettext(context: Name, singular: Name, plural: Name, count: number | bigint, values?: MessageValues): string
  /** Throws `NoReverseMatch` if no route fits. */
  url(name: Name, args?: UrlArguments): string
  static(path: Name): string
}

/** The state of the render that a filter is in. */
export interface FilterContext extends Tools {
  readonly autoescape: boolean
  readonly request: Request | IncomingMessage | undefined
  readonly language: string | null
  readonly timeZone: string
}

export interface FilterOptions {
  /** The function's first argument is a `FilterContext`. */
  takesContext?: boolean
  /** The filter adds no unsafe characters, so the result of a safe input is safe too. */
  isSafe?: boolean
  /** The filter is called as `(value, arg, { autoescape })`, and safe strings reach it as `SafeString`. */
  needsAutoescape?: boolean
  /** An aware date arrives as a `LocalDate`, in the render's time zone. */
  expectsLocaltime?: boolean
  /** Django's `stringfilter`: the value arrives as its text. */
  stringFilter?: boolean
  /** Whether templates give an argument. By default it is required if the function has two plain parameters. */
  arg?: 'none' | 'optional' | 'required'
}

/** An instant, with its reading in the render's time zone. */
export interface LocalDate extends Date {
  readonly timeZone: string
  readonly year: number
  /** From 1. */
  readonly month: number
  readonly day: number
  readonly hour: number
  readonly minute: number
  readonly second: number
}

export interface TagOptions {
  /** The function's first argument is a `TagContext`. */
  takesContext?: boolean
  /**
   * The names of the parameters that templates fill, so that any can be given as `name=value`. `*rest` takes the other
   * positional arguments as an array, a last `...rest` takes them one by one, and `**others` takes the other keywords.
   * Without this, keywords go to the parameters that the function's source names so, or else arrive as one last object.
   */
  params?: readonly string[]
  /** The keywords are HTML attributes: one whose variable is missing arrives as `null`, not as empty text. */
  takesAttributes?: boolean
}

export interface BlockTagOptions extends TagOptions {
  /** By default, `end` and the tag's name. */
  endName?: string
  /** The body is not parsed. It arrives as it is written, as a plain string. */
  raw?: boolean
}

/** The tags that go with a low-level tag. */
export interface TagSyntax {
  /** Tags that may stand between it and its end, any number of times. */
  middle?: readonly string[]
  end?: string
  /** What stands between the clauses is not parsed. Each clause has it as `body`. */
  raw?: boolean
}

/** The variables and the state of the render that a tag is in. It is valid until the tag returns. */
export interface TagContext extends Context, FilterContext {
  readonly autoescape: boolean
  /** For state that lasts as long as this template renders. An included template has its own. */
  readonly renderContext: Map<unknown, unknown>
  /** Renders a template here, as `{% include %}` does. */
  include(
    template: Name | readonly Name[] | Renderable,
    values?: object,
    options?: { only?: boolean },
  ): MaybePromise<SafeString>
}

export interface TagExpression {
  /** With `ignoreFailures`, a missing variable is `null`, as it is in `{% if %}`. */
  resolve(context: TagContext, options?: { ignoreFailures?: boolean }): unknown
}

/** A tag as it is written: the opening one, or a middle one. */
export interface TagClause {
  readonly name: string
  /** All that is between `{%` and `%}`. */
  readonly contents: string
  /** The words after the name. Quoted text stays in one word. */
  readonly args: readonly string[]
  /** For a `raw` tag, the source between this clause and the next. Otherwise it is empty. */
  readonly body: string
  /** Compiles a variable or a literal, with filters. */
  compile(expression: string): TagExpression
  /** Renders what stands between this clause and the next. */
  render(context: TagContext): MaybePromise<SafeString>
  /** A syntax error at this clause, to throw. */
  error(message: string): Error
}

/**
 * Renders one use of a tag. What it returns is written with no escaping.
 * In an async render, parts and expressions may give promises. A generator that yields them works in every render.
 */
export type RenderTag = (context: TagContext) => unknown

/** Reads one use of a tag, once, when its template is parsed. */
export type CompileTag = (opening: TagClause, ...middles: TagClause[]) => RenderTag
