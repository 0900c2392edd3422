/** A span of a template's source, in UTF-16 units. */
export interface Place {
  /** The origin's name: a path for a file. */
  name: string
  /** The name that the template was asked for by. */
  templateName: string
  source: string
  start: number
  end: number
}

/** Django's `template_debug`. Lines count from 1; `sourceLines` runs from `top` to just before `bottom`. */
export interface TemplateDebug {
  name: string
  message: string
  sourceLines: [line: number, text: string][]
  line: number
  before: string
  during: string
  after: string
  total: number
  top: number
  bottom: number
}

export interface TemplateFrame {
  templateName: string
  line: number
  column: number
  /** The marked source. */
  during: string
}

interface Placed {
  message?: unknown
  stack?: unknown
  templateStack?: TemplateFrame[]
}

const CONTEXT_LINES = 10
const EXCERPT_MARGIN = 60
const FRAMES_SHOWN = 12

export function templateDebugAt({ name, source, start, end }: Place, message: string): TemplateDebug {
  const lines = source.split('\n')
  const { line, lineStart } = locate(source, start)
  const text = lines[line - 1]
  const total = lines.length + 1
  const top = Math.max(1, line - CONTEXT_LINES)
  const bottom = Math.min(total, line + 1 + CONTEXT_LINES)
  const ending = (number: number): string => (number < lines.length ? '\n' : '')
  return {
    name,
    message,
    sourceLines: lines.slice(top - 1, bottom - 1).map((shown, index) => [top + index, shown + ending(top + index)]),
    line,
    before: text.slice(0, start - lineStart),
    during: text.slice(start - lineStart, end - lineStart),
    after: text.slice(end - lineStart) + ending(line),
    total,
    top,
    bottom,
  }
}

function locate(source: string, offset: number): { line: number; lineStart: number } {
  let line = 1
  let lineStart = 0
  for (let at = source.indexOf('\n'); at !== -1 && at < offset; at = source.indexOf('\n', at + 1)) {
    line++
    lineStart = at + 1
  }
  return { line, lineStart }
}

export function frameAt({ templateName, source, start, end }: Place): TemplateFrame {
  const { line, lineStart } = locate(source, start)
  const column = Array.from(source.slice(lineStart, start)).length + 1
  return { templateName, line, column, during: source.slice(start, end) }
}

/** The line of source, with carets under the marked part. */
export function excerpt({ line, before, during, after }: TemplateDebug): string {
  const clip = (text: string): string => (text.length > EXCERPT_MARGIN ? `${text.slice(0, EXCERPT_MARGIN)}…` : text)
  const lead = before.length > EXCERPT_MARGIN ? `…${before.slice(-EXCERPT_MARGIN)}` : before
  const marked = clip(during)
  const gutter = ' '.repeat(String(line).length)
  const carets = '^'.repeat(Math.max(1, Array.from(marked).length))
  return `  ${line} | ${lead}${marked}${clip(after.trimEnd())}\n  ${gutter} | ${lead.replace(/[^\t]/gu, ' ')}${carets}`
}

const label = ({ templateName, line, column }: TemplateFrame): string => `${templateName}:${line}:${column}`

function define(target: object, key: string, value: unknown, enumerable: boolean): void {
  Object.defineProperty(target, key, { value, enumerable, writable: true, configurable: true })
}

/** The text that each placed error had before its place was added, and that addition. */
const placed = new WeakMap<object, { message: string; stack: string; note: string }>()

/**
 * Lets a user's error object that is thrown again, by another render, take its new place.
 * Ours are made for one failure, so one that comes again is passing from an inner render to an outer one.
 */
export function forgetPlace(error: unknown): void {
  if (typeof error === 'object' && error !== null) finished.add(error)
}
const finished = new WeakSet<object>()

export function describePlace(error: Placed, place: Place, inMessage: boolean): void {
  const frame = frameAt(place)
  let text = placed.get(error)
  if (text === undefined || (finished.delete(error) && !inMessage)) {
    text ??= { message: String(error.message ?? ''), stack: String(error.stack ?? ''), note: '' }
    placed.set(error, text)
    const debug = templateDebugAt(place, text.message)
    define(error, 'templateName', frame.templateName, true)
    define(error, 'line', frame.line, true)
    define(error, 'column', frame.column, true)
    define(error, 'templateDebug', debug, false)
    define(error, 'templateStack', [frame], false)
    text.note = `\n  in ${label(frame)}\n${excerpt(debug)}`
  } else {
    const depth = error.templateStack?.push(frame) ?? 0
    if (depth > FRAMES_SHOWN + 1) return
    text.note += depth > FRAMES_SHOWN ? '\n  …' : `\n  from ${label(frame)}`
  }
  const { message, stack, note } = text
  if (inMessage) define(error, 'message', message + note, false)
  if (stack === '') return
  const calls = stack.indexOf('\n    at ', stack.indexOf(message) + message.length)
  define(error, 'stack', calls === -1 ? stack + note : stack.slice(0, calls) + note + stack.slice(calls), false)
}
