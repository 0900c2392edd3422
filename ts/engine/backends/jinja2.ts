import type { Message } from '../../i18n/message'
import type { Origin } from '../../loaders/origin'
import type { LoadedTemplate } from '../../runtime/renderable'
import { BaseEngine } from '../base'
import type { BaseEngineOptions } from '../options'
import type { CompiledTemplate } from './foreign'
import type { Environment } from './jinja/environment'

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

export interface Jinja2Options extends BaseEngineOptions {
  /** Default: true, whatever a template's extension. */
  autoescape?: boolean
  /** What using an undefined value does. Default: 'lenient', or 'semi-strict' with `debug`. */
  undefined?: 'lenient' | 'chainable' | 'semi-strict' | 'strict'
  trimBlocks?: boolean
  lstripBlocks?: boolean
  keepTrailingNewline?: boolean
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
  limits?: { steps?: number; outputSize?: number; depth?: number }
}

/** Jinja2 templates. */
export class Jinja2 extends BaseEngine<LoadedTemplate> {
  static override readonly appDirname = 'jinja2'

  readonly #environment: Environment

  constructor(options: Jinja2Options = {}) {
    super({ ...options, name: options.name ?? 'jinja2' })
    const { Environment } = require('./jinja/environment') as typeof import('./jinja/environment')
    this.#environment = new Environment(this, options)
  }

  get environment(): Jinja2Environment {
    return this.#environment
  }

  protected compile(source: string, origin: Origin): CompiledTemplate {
    return this.#environment.compile(source, origin)
  }

  /** The translatable strings of a source. `name` is for errors. */
  extractMessages(source: string, name: string): Message[] {
    return this.#environment.template(source, { name, templateName: name, loaderName: undefined }).analyze().messages
  }
}
