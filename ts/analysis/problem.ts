import type { TemplateError } from '../errors'
import { excerpt, frameAt, type Place, templateDebugAt } from '../errors/place'

export const PROBLEM_KINDS = [
  'syntax',
  'missing-template',
  'missing-partial',
  'missing-prop',
  'unknown-route',
  'route-arguments',
  'missing-static',
  'missing-manifest',
  'inheritance-cycle',
  'unused-block',
  'unused-slot',
  'broken-tag',
  'unreadable',
  'js-word',
] as const

export type ProblemKind = (typeof PROBLEM_KINDS)[number]

/** A warning does not fail the check: the data may well have a variable named `true`, and a manifest may be built later. */
export const isWarning = ({ kind }: Problem): boolean => kind === 'js-word' || kind === 'missing-manifest'

export interface Problem {
  kind: ProblemKind
  message: string
  /** The origin's name: a path for a file. */
  file: string
  templateName: string
  line: number
  column: number
  /** The line of source, with carets under the fault. Empty if the file could not be read. */
  excerpt: string
}

export function problemAt(kind: ProblemKind, message: string, place: Place): Problem {
  const { templateName, line, column } = frameAt(place)
  return {
    kind,
    message,
    file: place.name,
    templateName,
    line,
    column,
    excerpt: excerpt(templateDebugAt(place, message)),
  }
}

/** For what was thrown while the template `templateName` was loaded. */
export function problemFrom(thrown: unknown, templateName: string): Problem {
  const error: Partial<TemplateError> = Object(thrown)
  const { templateDebug: debug, line = 1, column = 1 } = error
  if (debug !== undefined) {
    return {
      kind: 'syntax',
      message: debug.message,
      file: debug.name,
      templateName,
      line,
      column,
      excerpt: excerpt(debug),
    }
  }
  const kind = error.name === 'TemplateSyntaxError' ? 'syntax' : 'unreadable'
  const file = error.templateName ?? templateName
  return { kind, message: error.message ?? String(thrown), file, templateName, line, column, excerpt: '' }
}

/** Where in `source` a placed error lies. */
export function offsetsOf(
  thrown: unknown,
  source: string,
): { message: string; start: number; end: number } | undefined {
  const { templateDebug: debug }: Partial<TemplateError> = Object(thrown)
  if (debug === undefined) return undefined
  const start = source.split('\n', debug.line - 1).reduce((sum, line) => sum + line.length + 1, debug.before.length)
  return { message: debug.message, start, end: start + debug.during.length }
}
