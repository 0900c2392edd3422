import type { Limits } from '../limits/limits'

/** A filter, test or function. Keyword arguments come last, in one object. */
export type Jinja2Callback = (...args: never[]) => unknown

/** Where JS filters, tests and globals are added. */
export interface Jinja2Environment {
  /** With `safeStrings`, the filter gets safe text as a `SafeString` instead of a plain string. */
  addFilter(name: string, filter: Jinja2Callback, options?: { safeStrings?: boolean }): this
  addTest(name: string, test: Jinja2Callback): this
  /** A value or a function that every template can use. */
  addGlobal(name: string, value: unknown): this
}

/** The options of `Jinja2` that other backends do not have. */
export interface LanguageOptions {
  /** Default: true. A function is asked for each template, by its name; one from a string has none. */
  autoescape?: boolean | ((name: string | undefined) => boolean)
  /** What using an undefined value does. Default: 'lenient', or 'semi-strict' with `debug`. */
  undefined?: 'lenient' | 'chainable' | 'semi-strict' | 'strict'
  /** Gives what is printed in place of the value of each `{{ … }}`. */
  finalize?: (value: unknown) => unknown
  trimBlocks?: boolean
  lstripBlocks?: boolean
  keepTrailingNewline?: boolean
  /** What the line ends of a template become. Default: `\n`. */
  newlineSequence?: '\n' | '\r\n' | '\r'
  blockStartString?: string
  blockEndString?: string
  variableStartString?: string
  variableEndString?: string
  commentStartString?: string
  commentEndString?: string
  lineStatementPrefix?: string
  lineCommentPrefix?: string
  /** Called once, when the engine is made. */
  environment?: (environment: Jinja2Environment) => void
  limits?: Partial<Limits>
}
