import { TemplateLimitError } from '../errors'

/** What one template or one render may use. Past a limit, a `TemplateLimitError` is thrown. */
export interface Limits {
  /** Characters of source in one template. */
  templateSize: number
  /** Tags inside tags, and operators in one condition. */
  nesting: number
  /** Includes, parents, blocks, partials and renders inside one another. */
  depth: number
  /** Lists and dicts inside one another, where they are printed or compared. */
  dataDepth: number
  /** Characters in one value that a filter or tag makes. A list may have an eighth as many items. */
  valueSize: number
  /** Characters (bytes, in a Buffer or a stream) of output held in memory. */
  outputSize: number
  /** Bytes that a stream sends in all. By default, eight times `outputSize`. */
  streamSize: number
  /** Passes of loops, includes, and work in filters. */
  steps: number
  /** Milliseconds. By default there is none. */
  deadline: number
}

const MI = 2 ** 20

/** @internal The default, and the most that the native stack, V8's strings or the tape's 32-bit words allow. */
export const RANGES: Record<keyof Limits, readonly [usual: number, most: number]> = {
  templateSize: [4 * MI, 64 * MI],
  nesting: [200, 300],
  depth: [1000, 1000],
  dataDepth: [200, 1000],
  valueSize: [16 * MI, 500 * MI],
  outputSize: [128 * MI, 500 * MI],
  streamSize: [1024 * MI, Infinity],
  steps: [20_000_000, 2 ** 31 - 1],
  deadline: [Infinity, Infinity],
}

const MESSAGES = {
  templateSize: 'The template is longer than # characters',
  depth: 'Templates are nested more than # deep',
  valueSize: 'A value is longer than # characters',
  outputSize: 'The output is longer than # characters',
  streamSize: 'The stream is longer than # bytes',
  steps: 'The render takes more than # steps',
  deadline: 'The render takes more than # ms',
}

/** @internal */
export function limitError(limits: Limits, name: keyof typeof MESSAGES): TemplateLimitError {
  return new TemplateLimitError(name, MESSAGES[name].replace('#', String(limits[name])))
}

/** @internal */
export const DEFAULT_LIMITS = Object.fromEntries(Object.entries(RANGES).map(([name, [usual]]) => [name, usual])) as unknown as Limits
