/** Writes the format that `crates/nuages-core/src/render/tape.rs` describes. */
import { Entry } from '../native'
import { SafeString } from '../text/safe'
import { ZonedDate } from '../values'
import { clockOf, epochMsOf, isoFormat } from '../values/dates'
import { Kind, settledKind, textOf } from '../values/kind'
import { truthy } from '../values/truth'
import { strKeepingSafe } from '../values/print'
import { Printed } from '../values/printed'
import { dateStandIn, numberStandIn } from '../values/stand-in'

export { Entry, Header, STEP_SHIFT, WORDS, ZONE_SHIFT } from '../native'

const CLOCK_ENTRIES = { [Kind.Naive]: Entry.Naive, [Kind.Date]: Entry.Date, [Kind.Time]: Entry.Time }

const { getTime } = Date.prototype

export interface Tape {
  readonly tape: Int32Array
  readonly doubles: Float64Array
}

export function putText({ tape }: Tape, at: number, op: number, text: string): string {
  tape[at] = op
  // After `+`, V8 needs no inline cache for the many shapes of strings.
  tape[at + 1] = ('' + text).length
  return text
}

function putDouble({ tape, doubles }: Tape, at: number, op: number, value: number): string {
  tape[at] = op
  doubles[at >> 1] = value
  return ''
}

export function putWord({ tape }: Tape, at: number, op: number, value: number): string {
  tape[at] = op
  tape[at + 1] = value
  return ''
}

/** Writes one entry at word `at`, and gives the text to add to the joined values. */
export function put(to: Tape, at: number, op: number, value: unknown): string {
  if (typeof value === 'string') return putText(to, at, op | Entry.Str, value)
  if (typeof value === 'number') {
    if ((value | 0) === value) return putWord(to, at, op | Entry.Int, value)
    return putDouble(to, at, op | (Number.isSafeInteger(value) ? Entry.WideInt : Entry.Float), value)
  }
  const safe = SafeString.textOf(value)
  if (safe !== undefined) return putText(to, at, op | Entry.Safe, safe)
  if (value instanceof Date && value.constructor === Date) {
    const time = getTime.call(value)
    if (!Number.isNaN(time)) return putDouble(to, at, op | Entry.Moment, time)
  }
  if (value === undefined) return putText(to, at, op | Entry.Str, '')
  return putOther(to, at, op, value)
}

function putOther(to: Tape, at: number, op: number, value: unknown): string {
  const kind = settledKind(value)
  switch (kind) {
    case Kind.None:
      return putWord(to, at, op | Entry.None, 0)
    case Kind.Bool:
      return putWord(to, at, op | Entry.Bool, Number(value))
    case Kind.Int:
      return putText(to, at, op | Entry.BigInt, String(value))
    case Kind.Float:
      return putDouble(to, at, op | Entry.Float, Number(value))
    case Kind.Decimal:
      return putText(to, at, op | Entry.Decimal, String(value))
    case Kind.Str:
      return putText(to, at, op | Entry.Str, textOf(value))
    case Kind.Aware:
      return putText(to, at, op | Entry.Zoned, zonedText(value))
    case Kind.Naive:
    case Kind.Date:
    case Kind.Time:
      return putText(to, at, op | CLOCK_ENTRIES[kind], isoFormat(clockOf(value, kind), kind))
    default:
      if (value instanceof Printed) return putObject(to, at, op, value.value, value.text)
      return putObject(to, at, op, value, strKeepingSafe(value))
  }
}

function putObject(to: Tape, at: number, op: number, value: unknown, text: string | SafeString): string {
  if (typeof text !== 'string') return putText(to, at, op | Entry.Safe, textOf(text))
  const date = dateStandIn(value)
  if (date !== undefined) return putText(to, at, op | Entry.DateObject, `${isoText(date)} ${text}`)
  if (numberStandIn(value) !== undefined) return putText(to, at, op | Entry.NumberObject, text)
  return putText(to, at, op | (truthy(value) ? Entry.Object : Entry.FalseObject), text)
}

function isoText(date: unknown): string {
  const kind = settledKind(date)
  const clock = clockOf(date, kind)
  // A name that the core could not read is left out: the offset then stands for it.
  return isoFormat(clock, kind) + (/^[a-z][\w/+-]*$/i.test(clock.zone ?? '') ? `[${clock.zone}]` : '')
}

function zonedText(value: unknown): string {
  const clock = clockOf(value, Kind.Aware)
  const microseconds = BigInt(epochMsOf(clock)) * 1000n + BigInt(clock.microsecond % 1000)
  const isPinned = value instanceof ZonedDate && ZonedDate.parts(value).pinned
  return `${microseconds} ${Number(isPinned)} ${clock.zone ?? 'UTC'}`
}
