/** Users' filters. */
import { runningRender } from '../limits/bounds'
import { plain, type RuntimeFilter } from '../runtime/helpers/values'
import type { FilterDeclaration } from '../native'
import { callFilter, filterIndex, standalone } from '../runtime/native-call'
import type { Render } from '../runtime/render'
import type { Settings } from '../runtime/settings'
import { isSafe } from '../text/safe'
import { clockOf, Kind, kindOf, strKeepingSafe, ZonedDate } from '../values'
import { epochMsOf } from '../values/dates'
import { RenderTools } from './tools'
import type { FilterOptions, LocalDate } from './types'

export type UserFunction = (...args: unknown[]) => unknown

function localDate(value: unknown, settings: Settings): LocalDate {
  const staysPut = !settings.localTime || (value instanceof ZonedDate && ZonedDate.parts(value).pinned)
  const local = staysPut ? value : callFilter(standalone(settings), filterIndex('localtime'), value)
  const clock = clockOf(local, Kind.Aware)
  const { wall, microsecond, offset, zone = 'UTC' } = clock
  return Object.assign(new ZonedDate(epochMsOf(clock), microsecond % 1000, zone, offset, false), {
    timeZone: zone,
    year: wall.getUTCFullYear(),
    month: wall.getUTCMonth() + 1,
    day: wall.getUTCDate(),
    hour: wall.getUTCHours(),
    minute: wall.getUTCMinutes(),
    second: wall.getUTCSeconds(),
  })
}

function inLocalTime(value: unknown, settings: Settings): unknown {
  const kind = kindOf(value)
  if (kind === Kind.Aware) return localDate(value, settings)
  if (!settings.jsValues || (kind !== Kind.Str && kind !== Kind.Int && kind !== Kind.Float)) return value
  const read = callFilter(standalone(settings), filterIndex(settings.localTime ? 'localtime' : 'utc'), value)
  return read instanceof ZonedDate ? localDate(read, settings) : value
}

/** A value for code that tells safe strings from others. */
export const keepingSafe = (value: unknown): unknown => (isSafe(value) ? value : plain(value))

function withFlags(given: UserFunction, options: FilterOptions): RuntimeFilter {
  const { takesContext, needsAutoescape, expectsLocaltime, stringFilter } = options
  return (input, arg, settings) => {
    const run = takesContext ? given.bind(undefined, new RenderTools(runningRender() as Render, settings)) : given
    let value = expectsLocaltime ? inLocalTime(input, settings) : input
    if (stringFilter) value = strKeepingSafe(value)
    if (needsAutoescape) return run(keepingSafe(value), keepingSafe(arg), { autoescape: settings.autoescape })
    return arg === undefined ? run(plain(value)) : run(plain(value), plain(arg))
  }
}

/** A filter with no flag but `isSafe` is called straight from the reader. */
export function defineFilter(run: UserFunction, options: FilterOptions): { declaration: FilterDeclaration; target: unknown } {
  const { isSafe: keepsSafety = false, takesContext = false, needsAutoescape, expectsLocaltime, stringFilter } = options
  const arity = options.arg ?? (run.length - Number(takesContext) >= 2 && !needsAutoescape ? 'required' : 'optional')
  const takesRender = Boolean(takesContext || needsAutoescape || expectsLocaltime || stringFilter)
  const declaration = { arity, isSafe: keepsSafety, takesRender }
  return { declaration, target: takesRender ? withFlags(run, options) : run }
}
