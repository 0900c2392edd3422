/** `nuages/filters`: the text, number and date filters as plain functions, under the names that templates use. */
import { Engine } from '../engine/engine'
import type { EngineOptions } from '../engine/options'
import { callFilter, filterIndex, standalone } from '../runtime/native-call'
import type { SafeString } from '../text/safe'
import { checkOptions } from '../options/checks'
import { str } from '../values'
import { FILTERS } from '../filters/table'

const OPTIONS = ['language', 'timeZone', 'localeDirs', 'useThousandSeparator', 'autoescape', 'now'] as const

export type FiltersOptions = Pick<EngineOptions, (typeof OPTIONS)[number]>

type Text = string | SafeString | number | bigint | boolean | null | undefined
/** An object is a decimal, such as those of decimal.js, big.js or Prisma. */
type Numeric = number | bigint | string | { toFixed(): string } | null | undefined
type LibraryDate = { toJSDate(): Date } | { toDate(zone: never): Date } | { toNativeDate(): Date } | { isSupported(field: never): boolean }
/** A `Date`, or a date or time of Temporal or of a date library. */
type Moment = Date | { readonly [Symbol.toStringTag]: `Temporal.${string}` } | LibraryDate | null | undefined

/** The filters in a language and a time zone, with catalogs. The options are those of `Engine`. */
export function createFilters(options: FiltersOptions = {}) {
  checkOptions('createFilters()', options, OPTIONS)
  const { settings, now } = Engine.storeOf(new Engine(options)).config

  const call = (name: string, value: unknown = '', arg?: unknown, clock?: Date): unknown => {
    const script = FILTERS.find((filter) => filter.name === name)
    if (script !== undefined) return script.run(value, arg, settings)
    return callFilter(standalone(settings), filterIndex(name), value, arg, clock)
  }
  const given = (name: string, arg: unknown): unknown => {
    if (arg === undefined) throw new TypeError(`The filter '${name}' needs a second argument.`)
    return arg
  }
  const unary = <Value>(name: string) => (value: Value): string => str(call(name, value))
  const binary = <Value, Arg>(name: string) => (value: Value, arg: Arg): string =>
    str(call(name, value, given(name, arg)))
  const optional = <Value, Arg>(name: string) => (value: Value, arg?: Arg): string => str(call(name, value, arg))
  const timed = <Arg>(name: string) => (value: Moment, arg?: Arg): string => str(call(name, value, arg, now()))

  return {
    addslashes: unary<Text>('addslashes'),
    capfirst: unary<Text>('capfirst'),
    center: binary<Text, number>('center'),
    cut: binary<Text, string>('cut'),
    iriencode: unary<Text>('iriencode'),
    ljust: binary<Text, number>('ljust'),
    lower: unary<Text>('lower'),
    phone2numeric: unary<string>('phone2numeric'),
    pluralize: optional<Numeric | readonly unknown[], string>('pluralize'),
    rjust: binary<Text, number>('rjust'),
    slugify: unary<Text>('slugify'),
    title: unary<Text>('title'),
    truncatechars: binary<Text, number>('truncatechars'),
    truncatewords: binary<Text, number>('truncatewords'),
    upper: unary<Text>('upper'),
    urlencode: optional<Text, string>('urlencode'),
    wordcount: (value: Text) => call('wordcount', value) as number,
    wordwrap: binary<Text, number>('wordwrap'),
    yesno: optional<unknown, string>('yesno'),

    /** A plain string, which `html` and templates escape again. The `escape` of `nuages` gives a `SafeString`. */
    escape: unary<Text>('escape'),
    escapejs: unary<Text>('escapejs'),
    force_escape: unary<Text>('force_escape'),
    json_script: optional<unknown, string>('json_script'),
    linebreaks: unary<Text>('linebreaks'),
    linebreaksbr: unary<Text>('linebreaksbr'),
    linenumbers: unary<Text>('linenumbers'),
    striptags: unary<Text>('striptags'),
    truncatechars_html: binary<Text, number>('truncatechars_html'),
    truncatewords_html: binary<Text, number>('truncatewords_html'),
    urlize: unary<Text>('urlize'),
    urlizetrunc: binary<Text, number>('urlizetrunc'),

    divisibleby: (value: Numeric, divisor: Numeric) =>
      call('divisibleby', value, given('divisibleby', divisor)) as boolean,
    filesizeformat: unary<Numeric>('filesizeformat'),
    floatformat: optional<Numeric, number | string>('floatformat'),
    /** What is not a whole number comes back as it is. */
    get_digit: <Value extends Numeric>(value: Value, position: number) =>
      call('get_digit', value, given('get_digit', position)) as number | Value,
    stringformat: binary<unknown, string>('stringformat'),
    localize: unary<Numeric | Moment>('localize'),
    unlocalize: unary<Numeric | Moment>('unlocalize'),

    date: optional<Moment, string>('date'),
    time: optional<Moment, string>('time'),
    timesince: timed<Moment>('timesince'),
    timeuntil: timed<Moment>('timeuntil'),

    apnumber: unary<Numeric>('apnumber'),
    intcomma: optional<Numeric, boolean>('intcomma'),
    intword: unary<Numeric>('intword'),
    naturalday: timed<string>('naturalday'),
    naturaltime: (value: Moment): string => str(call('naturaltime', value, undefined, now())),
    ordinal: unary<Numeric>('ordinal'),
  }
}

export type Filters = ReturnType<typeof createFilters>

/** In English and UTC. */
export const {
  addslashes, capfirst, center, cut, iriencode, ljust, lower, phone2numeric, pluralize, rjust, slugify, title,
  truncatechars, truncatewords, upper, urlencode, wordcount, wordwrap, yesno,
  /** A plain string, which `html` and templates escape again. The `escape` of `nuages` gives a `SafeString`. */
  escape,
  escapejs, force_escape, json_script, linebreaks, linebreaksbr, linenumbers, striptags,
  truncatechars_html, truncatewords_html, urlize, urlizetrunc,
  divisibleby, filesizeformat, floatformat, get_digit, stringformat, localize, unlocalize,
  date, time, timesince, timeuntil,
  apnumber, intcomma, intword, naturalday, naturaltime, ordinal,
} = createFilters()
