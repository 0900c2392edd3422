/** Route patterns in the syntax of Django's `path()` and of Express. */
import { didYouMean } from '../text/suggest'

export interface Parameter {
  readonly name: string
  readonly accepts: RegExp
  /** The name of Django's converter that accepts the same, if there is one. */
  readonly converter: string | undefined
  /** The text between this parameter and the next. */
  after: string
}

/** One way to write a route. A pattern with optional parts has several. */
export interface Route {
  readonly start: string
  readonly parameters: readonly Parameter[]
}

const SEGMENT = /^[^/]+$/
const PATH = /^[^\n]+$/
const DIGITS = /^\d+$/
const SLUG = /^[\w-]+$/
const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/
const UNRESERVED = /^[\w.~-]+$/
const CONVERTERS = new Map([
  ['int', DIGITS],
  ['path', PATH],
  ['slug', SLUG],
  ['str', SEGMENT],
  ['uuid', UUID],
])

const LONGEST_UNQUOTED = 256

/** Whether a converter takes `text`, and quoting would leave it as it is. It may say no where both hold. */
export function fitsUnquoted(text: string, converter: string): boolean {
  const { length } = '' + text
  if (length === 0 || length > LONGEST_UNQUOTED) return false
  if (converter === 'uuid') return UUID.test(text)
  if (converter === 'int') return DIGITS.test(text)
  if (length > 10) return (converter === 'slug' ? SLUG : UNRESERVED).test(text)
  // On short text, a loop is quicker than starting a regular expression.
  for (let at = 0; at < length; at++) {
    const code = text.charCodeAt(at)
    const letter = code | 0x20
    if (!((letter >= 0x61 && letter <= 0x7a) || (code >= 0x30 && code <= 0x39) || code === 0x2d || code === 0x5f)) return false
  }
  return true
}

const NAME = String.raw`[\p{ID_Start}_$][\p{ID_Continue}$]*`
const DJANGO_PARAMETER = /<(?:(?<converter>[^<>:]+):)?(?<name>[^<>]+)>/g
const EXPRESS_PARAMETER = String.raw`\\(?<escaped>.)|(?<sigil>[:*])(?<name>${NAME})(?:\((?<rule>(?:\\.|[^\\()])+)\))?`
/** Express 5 writes an optional part `{/:id}`, and Express 4 `/:id?`. */
const EXPRESS_OPTIONAL = String.raw`\\.|\((?:\\.|[^\\()])+\)|\{(?<group>[^{}]*)\}|(?<single>[/.]?:${NAME}(?:\([^()]+\))?)\?`

type Groups = Record<string, string | undefined>

function ruleOf({ converter = 'str', sigil, rule }: Groups, pattern: string): RegExp {
  if (rule !== undefined) return new RegExp(`^(?:${rule})$`)
  const accepts = sigil === '*' ? PATH : CONVERTERS.get(converter)
  if (accepts !== undefined) return accepts
  throw new TypeError(
    `The route '${pattern}' has an unknown converter '${converter}'.${didYouMean(converter, CONVERTERS.keys())}`,
  )
}

function parse(pattern: string, syntax: RegExp): Route {
  const head = { after: '' }
  const parameters: Parameter[] = []
  let copied = 0
  for (const match of pattern.matchAll(syntax)) {
    const groups: Groups = match.groups ?? {}
    const previous = parameters.at(-1) ?? head
    previous.after += pattern.slice(copied, match.index) + (groups.escaped ?? '')
    copied = match.index + match[0].length
    const { name } = groups
    if (name === undefined) continue
    if (/\s/.test(name)) throw new TypeError(`The route '${pattern}' has white space in '${match[0]}'`)
    if (parameters.some((other) => other.name === name)) throw new TypeError(`The route '${pattern}' repeats '${name}'`)
    const accepts = ruleOf(groups, pattern)
    const converter = [...CONVERTERS].find(([, rule]) => rule === accepts)?.[0]
    parameters.push({ name, accepts, converter, after: '' })
  }
  const last = parameters.at(-1) ?? head
  last.after += pattern.slice(copied)
  return { start: head.after, parameters }
}

/** The pattern with and without each optional part, the shortest first. */
function variants(pattern: string, optional: RegExp): string[] {
  for (const match of pattern.matchAll(optional)) {
    const part = match.groups?.group ?? match.groups?.single
    if (part === undefined) continue
    const [before, after] = [pattern.slice(0, match.index), pattern.slice(match.index + match[0].length)]
    return [before + after, before + part + after].flatMap((variant) => variants(variant, optional))
  }
  return [pattern]
}

/** Django's routes have no leading slash, and its `reverse()` adds one. */
const rooted = (pattern: string): string => (/^(?:\/|[a-z][a-z\d+.-]*:\/\/)/i.test(pattern) ? pattern : `/${pattern}`)

let express: { parameter: RegExp; optional: RegExp } | undefined

export function compileRoutes(pattern: string): Route[] {
  if (pattern.includes('<') || !/[:*{\\]/.test(pattern)) return [parse(rooted(pattern), DJANGO_PARAMETER)]
  const { parameter, optional } = (express ??= {
    parameter: new RegExp(EXPRESS_PARAMETER, 'gu'),
    optional: new RegExp(EXPRESS_OPTIONAL, 'gu'),
  })
  return variants(pattern, optional).map((variant) => parse(rooted(variant), parameter))
}
