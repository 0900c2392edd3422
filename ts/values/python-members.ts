/** The attributes and methods of Python's built-in types. None of them changes its owner. */
import { urlencode } from '../text/quote'
import { checkTextSize, spend, STEP } from '../limits/bounds'
import { type Clock, clockOf, DatePart, epochMsOf, hasFixedOffset, isoFormat, offsetText, TimePart } from './dates'
import { entriesOf, isMap, listsOf, pair, viewOf } from './dicts'
import { Kind, textOf } from './kind'
import { itemsOf } from './lists'
import { callNative } from './native'
import { countCodePoints, splitLines, splitWords } from './text'
import { DictView, float, Group, ZonedDate } from './wrappers'

export interface PythonMember {
  readonly isMethod: boolean
  /** Gives the attribute, or the method's result. */
  get(owner: unknown, kind: Kind): unknown
}

type Getters<Owner> = Record<string, (owner: Owner, kind: Kind) => unknown>
type Row = [name: string, member: PythonMember]

function rows<Owner>(
  open: (owner: unknown, kind: Kind) => Owner,
  attributes: Getters<Owner>,
  methods: Getters<Owner> = {},
): Row[] {
  return [attributes, methods].flatMap((getters) =>
    Object.entries(getters).map(([name, get]): Row => {
      return [name, { isMethod: getters === methods, get: (owner, kind) => get(open(owner, kind), kind) }]
    }),
  )
}

/** Stands for a method that needs arguments. Django finds it, fails to call it and uses `stringIfInvalid`. */
const needsArguments = (argument: unknown): unknown => argument
const uncallable = (names: string): Row[] =>
  names.split(' ').map((name) => [name, { isMethod: true, get: () => needsArguments }])

const NATIVE_STR_METHODS =
  'upper lower title capitalize swapcase casefold strip lstrip rstrip expandtabs isalnum isalpha isascii isdecimal ' +
  'isdigit isidentifier islower isnumeric isprintable isspace istitle isupper'

const NOT_ASCII = /[\x80-\uffff]/

function callStrMethod(text: string, name: string): unknown {
  spend(text.length)
  // The commonest two need no crossing for ASCII, where JS and Python agree.
  if (name === 'upper' && !NOT_ASCII.test(text)) return text.toUpperCase()
  if (name === 'lower' && !NOT_ASCII.test(text)) return text.toLowerCase()
  const result = callNative('str.method', text, name)
  if (typeof result === 'string') checkTextSize(result.length)
  return result
}

const strRows = (): Row[] => [
  ...rows(
    textOf,
    { length: countCodePoints },
    {
      ...Object.fromEntries(NATIVE_STR_METHODS.split(' ').map((name) => [name, (text) => callStrMethod(text, name)])),
      split: splitWords,
      rsplit: splitWords,
      splitlines: (text) => splitLines(text),
    },
  ),
  ...uncallable('center count endswith find index join ljust partition replace rfind rindex rjust startswith zfill'),
]

const intRows = (): Row[] =>
  rows(
    (owner) => (typeof owner === 'bigint' ? owner : Number(owner)),
    { real: (int) => int, imag: () => 0, numerator: (int) => int, denominator: () => 1 },
    { is_integer: () => true },
  )

const floatRows = (): Row[] =>
  rows((owner) => Number(owner), { real: float, imag: () => float(0) }, { is_integer: Number.isInteger })

const decimalRows = (): Row[] => rows((owner) => owner, { real: (decimal) => decimal })

const dictRows = (): Row[] => [
  ...rows(
    (owner) => owner as object,
    {},
    {
      items: (dict) => viewOf(dict, 'items'),
      keys: (dict) => viewOf(dict, 'keys'),
      values: (dict) => viewOf(dict, 'values'),
      copy: (dict, kind) =>
        kind === Kind.QueryDict || isMap(dict) ? dict : Object.fromEntries(entriesOf(dict) as [string, unknown][]),
    },
  ),
  ...uncallable('get pop setdefault'),
]

const queryRows = (): Row[] => [
  ...dictRows(),
  ...rows(
    (owner) => owner as URLSearchParams,
    {},
    {
      lists: (query) => Array.from(listsOf(query), pair),
      urlencode: (query) => urlencode(listsOf(query)),
      dict: (query) => new Map(entriesOf(query)),
    },
  ),
  ...uncallable('getlist'),
]

function copyOf(items: readonly unknown[]): unknown[] {
  spend((items.length * STEP) / 2)
  return Array.from(items)
}

const listRows = (): Row[] => [
  ...rows((owner) => itemsOf(owner), {}, { copy: copyOf }),
  ...uncallable('append count extend index insert remove'),
]

const tupleRows = (): Row[] => [
  ...rows((owner) => (owner instanceof Group ? owner : []), { grouper: (row) => row[0], list: (row) => row[1] }),
  ...uncallable('count index'),
]

const viewRows = (): Row[] =>
  rows((owner) => DictView.parts(owner as DictView).items, { length: (items) => items.length })

const DAY = 86_400_000
const ORDINAL_OF_1970 = 719_163

const dateRows = (): Row[] => [
  ...rows(
    clockOf,
    {
      year: ({ wall }) => wall.getUTCFullYear(),
      month: ({ wall }) => wall.getUTCMonth() + 1,
      day: ({ wall }) => wall.getUTCDate(),
    },
    {
      weekday: ({ wall }) => (wall.getUTCDay() + 6) % 7,
      isoweekday: ({ wall }) => wall.getUTCDay() || 7,
      toordinal: ({ wall }) => Math.floor(wall.getTime() / DAY) + ORDINAL_OF_1970,
      isoformat: isoFormat,
      ctime,
    },
  ),
  ...uncallable('strftime'),
]

function ctime({ wall }: Clock): string {
  const [weekday, day, month, year, time] = wall.toUTCString().split(/,? /)
  return `${weekday} ${month} ${day.replace(/^0/, ' ')} ${time} ${year}`
}

function zoneName({ zone, offset }: Clock): string {
  if (zone !== undefined && !hasFixedOffset(zone)) return zone
  return offset === 0 ? 'UTC' : `UTC${offsetText(offset)}`
}

function zoneAbbreviation(clock: Clock): string {
  if (clock.zone === undefined || hasFixedOffset(clock.zone)) return zoneName(clock)
  return textOf(callNative('date', new ZonedDate(epochMsOf(clock), 0, clock.zone, clock.offset, true), 'e'))
}

const timeRows = (): Row[] => [
  ...rows(
    clockOf,
    {
      hour: ({ wall }) => wall.getUTCHours(),
      minute: ({ wall }) => wall.getUTCMinutes(),
      second: ({ wall }) => wall.getUTCSeconds(),
      microsecond: (clock) => clock.microsecond,
      tzinfo: (clock, kind) => (kind === Kind.Aware ? zoneName(clock) : null),
    },
    { isoformat: isoFormat, tzname: (clock, kind) => (kind === Kind.Aware ? zoneAbbreviation(clock) : null) },
  ),
  ...uncallable('strftime'),
]

function timestamp(owner: unknown, kind: Kind): unknown {
  const clock = clockOf(owner, kind)
  const { microsecond } = clock
  if (kind === Kind.Aware) return float((Math.floor(epochMsOf(clock) / 1000) * 1e6 + microsecond) / 1e6)
  // Only the renderer knows the zone that a naive time is in. Its answer is cut towards zero.
  const cut = Number(textOf(callNative('date', owner, 'U')))
  return float((cut < 0 && microsecond > 0 ? cut - 1 : cut) + microsecond / 1e6)
}

const datetimeRows = (): Row[] => [
  ...dateRows(),
  ...timeRows(),
  ...rows(clockOf, {}, { date: (clock) => new DatePart(clock), time: (clock) => new TimePart(clock) }),
  ['timestamp', { isMethod: true, get: timestamp }],
]

const ROWS: Partial<Record<Kind, () => Row[]>> = {
  [Kind.Bool]: intRows,
  [Kind.Int]: intRows,
  [Kind.Float]: floatRows,
  [Kind.Decimal]: decimalRows,
  [Kind.Str]: strRows,
  [Kind.List]: listRows,
  [Kind.Tuple]: tupleRows,
  [Kind.Dict]: dictRows,
  [Kind.QueryDict]: queryRows,
  [Kind.View]: viewRows,
  [Kind.Aware]: datetimeRows,
  [Kind.Naive]: datetimeRows,
  [Kind.Date]: dateRows,
  [Kind.Time]: timeRows,
}

const tables: (ReadonlyMap<string, PythonMember> | undefined)[] = []

export function pythonMembers(kind: Kind): ReadonlyMap<string, PythonMember> {
  return (tables[kind] ??= new Map(ROWS[kind]?.()))
}

let names: ReadonlySet<string> | undefined

/** The members of all types. Readers treat any other absent name as missing, without asking for its owner's type. */
export function pythonNames(): ReadonlySet<string> {
  return (names ??= new Set([...new Set(Object.values(ROWS))].flatMap((list) => list().map(([name]) => name))))
}
