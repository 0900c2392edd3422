/** `strftime`, as on Linux in the C locale. */
import { spend, STEP } from '../../limits/bounds'
import { type Clock, clockOf, epochMsOf, offsetText } from '../../values/dates'
import { Kind, kindOf } from '../../values/kind'
import { pythonMembers } from '../../values/python-members'

const DAY = 86_400_000
const WEEKDAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ')
const MONTHS = 'January February March April May June July August September October November December'.split(' ')
const SHORTHANDS: Record<string, string | undefined> = {
  c: '%a %b %e %H:%M:%S %Y',
  D: '%m/%d/%y',
  x: '%m/%d/%y',
  F: '%Y-%m-%d',
  T: '%H:%M:%S',
  X: '%H:%M:%S',
  R: '%H:%M',
  r: '%I:%M:%S %p',
}

function dayOfYear(wall: Date): number {
  const start = new Date(0)
  return Math.floor((wall.getTime() - start.setUTCFullYear(wall.getUTCFullYear())) / DAY)
}

/** The Thursday of a week decides its ISO year. */
const thursdayOf = (wall: Date): Date => new Date(wall.getTime() + (3 - ((wall.getUTCDay() + 6) % 7)) * DAY)
const hour12 = (wall: Date): number => wall.getUTCHours() % 12 || 12

const NUMBERS: Record<string, readonly [read: (wall: Date) => number, width: number, pad?: string] | undefined> = {
  Y: [(wall) => wall.getUTCFullYear(), 4],
  y: [(wall) => wall.getUTCFullYear() % 100, 2],
  C: [(wall) => Math.floor(wall.getUTCFullYear() / 100), 2],
  G: [(wall) => thursdayOf(wall).getUTCFullYear(), 4],
  g: [(wall) => thursdayOf(wall).getUTCFullYear() % 100, 2],
  m: [(wall) => wall.getUTCMonth() + 1, 2],
  d: [(wall) => wall.getUTCDate(), 2],
  e: [(wall) => wall.getUTCDate(), 2, ' '],
  j: [(wall) => dayOfYear(wall) + 1, 3],
  H: [(wall) => wall.getUTCHours(), 2],
  k: [(wall) => wall.getUTCHours(), 2, ' '],
  I: [hour12, 2],
  l: [hour12, 2, ' '],
  M: [(wall) => wall.getUTCMinutes(), 2],
  S: [(wall) => wall.getUTCSeconds(), 2],
  w: [(wall) => wall.getUTCDay(), 1],
  u: [(wall) => wall.getUTCDay() || 7, 1],
  U: [(wall) => Math.floor((dayOfYear(wall) + 7 - wall.getUTCDay()) / 7), 2],
  W: [(wall) => Math.floor((dayOfYear(wall) + 7 - ((wall.getUTCDay() + 6) % 7)) / 7), 2],
  V: [(wall) => Math.floor(dayOfYear(thursdayOf(wall)) / 7) + 1, 2],
}

type Part = (clock: Clock, value: unknown, kind: Kind) => string

const WORDS: Record<string, Part | undefined> = {
  A: ({ wall }) => WEEKDAYS[wall.getUTCDay()],
  a: ({ wall }) => WEEKDAYS[wall.getUTCDay()].slice(0, 3),
  B: ({ wall }) => MONTHS[wall.getUTCMonth()],
  b: ({ wall }) => MONTHS[wall.getUTCMonth()].slice(0, 3),
  h: ({ wall }) => MONTHS[wall.getUTCMonth()].slice(0, 3),
  p: ({ wall }) => (wall.getUTCHours() < 12 ? 'AM' : 'PM'),
  P: ({ wall }) => (wall.getUTCHours() < 12 ? 'am' : 'pm'),
  f: ({ microsecond }) => String(microsecond).padStart(6, '0'),
  s: (clock) => String(Math.floor(epochMsOf(clock) / 1000)),
  z: ({ offset }, _, kind) => (kind === Kind.Aware ? offsetText(offset).replaceAll(':', '') : ''),
  ':z': ({ offset }, _, kind) => (kind === Kind.Aware ? offsetText(offset) : ''),
  Z: (_, value, kind) => (kind === Kind.Aware ? String(pythonMembers(kind).get('tzname')?.get(value, kind)) : ''),
  n: () => '\n',
  t: () => '\t',
  '%': () => '%',
}

function partsOf(format: string): (string | Part)[] {
  return format.split(/(%[-_0^]?(?::z|.))/s).flatMap((piece, index): (string | Part)[] => {
    if (index % 2 === 0) return piece === '' ? [] : [piece]
    const flag = piece.length > 2 && piece[1] !== ':' ? piece[1] : ''
    const code = piece.slice(1 + flag.length)
    const [shorthand, number, word] = [SHORTHANDS[code], NUMBERS[code], WORDS[code]]
    if (shorthand !== undefined) return partsOf(shorthand)
    if (word !== undefined) return [flag === '^' ? (...given) => word(...given).toUpperCase() : word]
    if (number === undefined) return [piece]
    const [read, width, usual = '0'] = number
    const pad = flag === '_' ? ' ' : flag === '0' ? '0' : usual
    return [({ wall }) => String(read(wall)).padStart(flag === '-' ? 0 : width, pad)]
  })
}

const MOST_REMEMBERED = 100
const known = new Map<string, (string | Part)[]>()

export function strftime(value: unknown, format: string): string {
  const kind = kindOf(value)
  const clock = clockOf(value, kind)
  if (kind === Kind.Time) clock.wall.setUTCFullYear(1900)
  spend(2 * STEP * format.length)
  let parts = known.get(format)
  if (parts === undefined) {
    parts = partsOf(format)
    if (known.size === MOST_REMEMBERED) known.clear()
    if (format.length <= MOST_REMEMBERED) known.set(format, parts)
  }
  let text = ''
  for (const part of parts) text += typeof part === 'string' ? part : part(clock, value, kind)
  return text
}

/** Whether the renderer can format it: a `Date` of the years 1970 to 8000, with no method of its own. */
export function isPlainDate(value: unknown): boolean {
  if (!(value instanceof Date) || value.constructor !== Date || 'strftime' in value) return false
  const time = value.getTime()
  return time >= 0 && time < 1.9e14
}
