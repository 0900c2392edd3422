/** Dates and Temporal values as Python's `datetime`, `date` and `time`. */
import { spend, STEP } from '../limits/bounds'
import { hideMethods } from './builtins'
import { isDate, Kind, tagOf } from './kind'
import { ZonedDate } from './wrappers'

/** What we read of a Temporal value. Each type has only some of it. */
interface TemporalLike {
  year?: number
  month?: number
  day?: number
  hour?: number
  minute?: number
  second?: number
  millisecond?: number
  microsecond?: number
  calendarId?: string
  withCalendar(id: string): TemporalLike
  epochNanoseconds: bigint
  offsetNanoseconds?: number
  timeZoneId?: string
}

/** A reading of a wall clock. */
export interface Clock {
  /** Holds the reading in its UTC fields, to the millisecond. */
  wall: Date
  microsecond: number
  /** Seconds east of UTC; 0 when naive. */
  offset: number
  /** Absent when naive, and for the plain UTC of a `Date` or an `Instant`. */
  zone: string | undefined
}

function clockAt(epochMs: number, micros: number, offset: number, zone?: string): Clock {
  const wall = new Date(epochMs + offset * 1000)
  return { wall, microsecond: wall.getUTCMilliseconds() * 1000 + micros, offset, zone }
}

export function clockOf(value: unknown, kind: Kind): Clock {
  spend(2 * STEP)
  if (value instanceof ZonedDate) {
    const { micros, offset, zone } = ZonedDate.parts(value)
    return clockAt(value.getTime(), micros, offset, zone)
  }
  if (isDate(value as object)) return clockAt((value as Date).getTime(), 0, 0)
  const temporal = value as TemporalLike
  if (kind === Kind.Aware) {
    const { epochNanoseconds, offsetNanoseconds = 0, timeZoneId } = temporal
    const nanos = ((epochNanoseconds % 1_000_000n) + 1_000_000n) % 1_000_000n
    const epochMs = Number((epochNanoseconds - nanos) / 1_000_000n)
    return clockAt(epochMs, Number(nanos / 1000n), offsetNanoseconds / 1e9, timeZoneId)
  }
  const iso = (temporal.calendarId ?? 'iso8601') === 'iso8601' ? temporal : temporal.withCalendar('iso8601')
  const wall = new Date(0)
  wall.setUTCFullYear(iso.year ?? 1970, (iso.month ?? 1) - 1, iso.day ?? 1)
  wall.setUTCHours(iso.hour ?? 0, iso.minute ?? 0, iso.second ?? 0, iso.millisecond ?? 0)
  return clockAt(wall.getTime(), iso.microsecond ?? 0, 0)
}

export const epochMsOf = ({ wall, offset }: Clock): number => wall.getTime() - offset * 1000

/** Orders two values of the same kind. */
export function compareDates(a: unknown, b: unknown, kind: Kind): number {
  const left = clockOf(a, kind)
  const right = clockOf(b, kind)
  return epochMsOf(left) - epochMsOf(right) || (left.microsecond % 1000) - (right.microsecond % 1000)
}

const pad = (value: number, width = 2): string => String(value).padStart(width, '0')

export function offsetText(offset: number): string {
  const size = Math.abs(offset)
  const seconds = size % 60 === 0 ? '' : `:${pad(size % 60)}`
  return `${offset < 0 ? '-' : '+'}${pad(Math.floor(size / 3600))}:${pad(Math.floor(size / 60) % 60)}${seconds}`
}

const dateFields = (wall: Date): number[] => [wall.getUTCFullYear(), wall.getUTCMonth() + 1, wall.getUTCDate()]
const timeFields = (wall: Date): number[] => [wall.getUTCHours(), wall.getUTCMinutes(), wall.getUTCSeconds()]

export function isoFormat({ wall, microsecond, offset }: Clock, kind: Kind, separator = 'T'): string {
  const [year, month, day] = dateFields(wall)
  const date = `${year < 0 ? '-' : ''}${pad(Math.abs(year), 4)}-${pad(month)}-${pad(day)}`
  if (kind === Kind.Date) return date
  const [hour, minute, second] = timeFields(wall)
  const time = `${pad(hour)}:${pad(minute)}:${pad(second)}${microsecond === 0 ? '' : `.${pad(microsecond, 6)}`}`
  if (kind === Kind.Time) return time
  return date + separator + time + (kind === Kind.Aware ? offsetText(offset) : '')
}

export const hasFixedOffset = (zone: string): boolean => zone.startsWith('+') || zone.startsWith('-')

function zoneRepr({ zone, offset }: Clock): string {
  if (zone !== undefined && !hasFixedOffset(zone)) return `zoneinfo.ZoneInfo(key='${zone}')`
  if (offset === 0) return 'datetime.timezone.utc'
  const fields = offset < 0 ? `days=-1, seconds=${offset + 86400}` : `seconds=${offset}`
  return `datetime.timezone(datetime.timedelta(${fields}))`
}

export function dateRepr(value: unknown, kind: Kind): string {
  const clock = clockOf(value, kind)
  const date = dateFields(clock.wall).join(', ')
  if (kind === Kind.Date) return `datetime.date(${date})`
  const fields = [...timeFields(clock.wall), clock.microsecond]
  while (fields.length > 2 && fields.at(-1) === 0) fields.pop()
  const time = fields.join(', ')
  if (kind === Kind.Time) return `datetime.time(${time})`
  if (kind === Kind.Naive) return `datetime.datetime(${date}, ${time})`
  // Django's `tz` filters return a subclass.
  const type = value instanceof ZonedDate && ZonedDate.parts(value).pinned ? 'datetimeobject' : 'datetime.datetime'
  return `${type}(${date}, ${time}${isRepeated(value as object) ? ', fold=1' : ''}, tzinfo=${zoneRepr(clock)})`
}

interface Zoned {
  timeZoneId: string
  epochNanoseconds: bigint
  toPlainDateTime(): { toZonedDateTime(zone: string): Zoned }
}

/** Whether the clock shows this reading for the second time, having been set back. */
function isRepeated(value: object): boolean {
  if (tagOf(value) !== 'Temporal.ZonedDateTime') return false
  const zoned = value as Zoned
  return zoned.toPlainDateTime().toZonedDateTime(zoned.timeZoneId).epochNanoseconds !== zoned.epochNanoseconds
}

/** The result of `.date`. It has the shape of a `Temporal.PlainDate`, which this version of Node may lack. */
export class DatePart {
  readonly #clock: Clock

  constructor(clock: Clock) {
    this.#clock = clock
  }

  get year(): number {
    return this.#clock.wall.getUTCFullYear()
  }

  get month(): number {
    return this.#clock.wall.getUTCMonth() + 1
  }

  get day(): number {
    return this.#clock.wall.getUTCDate()
  }

  get [Symbol.toStringTag](): string {
    return 'Temporal.PlainDate'
  }

  toString(): string {
    return isoFormat(this.#clock, Kind.Date)
  }
}

/** The result of `.time`, in the shape of a `Temporal.PlainTime`. */
export class TimePart {
  readonly #clock: Clock

  constructor(clock: Clock) {
    this.#clock = clock
  }

  get hour(): number {
    return this.#clock.wall.getUTCHours()
  }

  get minute(): number {
    return this.#clock.wall.getUTCMinutes()
  }

  get second(): number {
    return this.#clock.wall.getUTCSeconds()
  }

  get millisecond(): number {
    return this.#clock.wall.getUTCMilliseconds()
  }

  get microsecond(): number {
    return this.#clock.microsecond % 1000
  }

  get [Symbol.toStringTag](): string {
    return 'Temporal.PlainTime'
  }

  toString(): string {
    return isoFormat(this.#clock, Kind.Time)
  }
}

hideMethods(DatePart)
hideMethods(TimePart)
