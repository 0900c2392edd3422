import { describePlace, type Place, type TemplateDebug, type TemplateFrame } from './place'

/** The base of every error that Nuages raises. */
export class TemplateError extends Error {
  declare templateName?: string
  declare line?: number
  declare column?: number
  declare templateDebug?: TemplateDebug
  /** The failing place first, then each include, block or `extends` that led to it. */
  declare templateStack?: TemplateFrame[]

  static {
    this.prototype.name = 'TemplateError'
  }
}

export class TemplateSyntaxError extends TemplateError {
  static {
    this.prototype.name = 'TemplateSyntaxError'
  }
}

export class VariableDoesNotExist extends TemplateError {
  static {
    this.prototype.name = 'VariableDoesNotExist'
  }
}

export class TemplateLimitError extends TemplateError {
  static {
    this.prototype.name = 'TemplateLimitError'
  }

  /** The key of the `limits` option that was passed. */
  readonly limit: string

  constructor(limit: string, message: string) {
    super(`${message} (limits.${limit})`)
    this.limit = limit
  }
}

/** One place where a template was looked for. */
export interface Attempt {
  /** The path or key. */
  name: string
  loaderName: string
  /** Why it gave no template. */
  reason: string
}

export class TemplateDoesNotExist extends TemplateError {
  static {
    this.prototype.name = 'TemplateDoesNotExist'
  }

  /** The name of the engine that looked. */
  readonly backend: string | undefined
  readonly tried: readonly Attempt[]
  /** The error of each engine or name, when several were tried. */
  readonly chain: readonly TemplateDoesNotExist[]

  constructor(
    message: string,
    details: { backend?: string; tried?: readonly Attempt[]; chain?: readonly TemplateDoesNotExist[] } = {},
  ) {
    super(message)
    this.backend = details.backend
    this.tried = details.tried ?? []
    this.chain = details.chain ?? []
  }
}

/**
 * Records where `thrown` happened, and returns it. The first call names the place; later calls add the callers.
 * Our own errors also show the place in their message. Other errors keep theirs, and show it in their stack.
 */
export function attachPlace<T>(thrown: T, place: Place): T {
  if (typeof thrown !== 'object' || thrown === null) return thrown
  try {
    describePlace(thrown, place, thrown instanceof TemplateError)
  } catch {
    // A frozen error or a hostile proxy still has to reach the caller as itself.
  }
  return thrown
}
