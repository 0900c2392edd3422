/** Calls a Rust filter for its value, where it cannot ride the tape. */
import { Languages } from '../i18n/languages'
import { SafeString } from '../text/safe'
import { float, setNativeCall, ZonedDate } from '../values'
import { Printed } from '../values/printed'
import { Budget } from './budget'
import { native } from '../native'
import { findZone, Flag, Settings } from './settings'
import { Entry, Header, put } from './tape'
import { thread } from './thread'
import { Writer } from './writer'

/** Where a filter runs: a render, or a stand-in for one. */
export type Caller = Budget & { readonly settings: Settings }

function zonedDate(text: string): ZonedDate {
  const [microseconds, offset, zone] = text.split(' ')
  const exact = BigInt(microseconds)
  const rest = ((exact % 1000n) + 1000n) % 1000n
  return new ZonedDate(Number((exact - rest) / 1000n), Number(rest), zone, Number(offset), true)
}

function decode(kind: number, result: string | number, input: unknown): unknown {
  switch (kind) {
    case Entry.Str:
    case Entry.Int:
      return result
    case Entry.Safe:
      return new SafeString(result as string)
    case Entry.Float:
      return float(result as number)
    case Entry.Bool:
      return result === 1
    case Entry.None:
      return null
    case Entry.BigInt:
      return BigInt(result)
    case Entry.Zoned:
      return zonedDate(result as string)
    default:
      return input instanceof Printed ? input.value : input
  }
}

/** `now` is given if, and only if, the filter reads the clock. */
export function callFilter(caller: Caller, index: number, value: unknown, arg?: unknown, now?: Date): unknown {
  const writer = Writer.open(caller.settings, index, 0)
  try {
    let { end } = writer
    let text = put(writer, end, 0, value)
    if (arg !== undefined) text += put(writer, (end += 2), 0, arg)
    if (now !== undefined) text += put(writer, (end += 2), 0, now)
    const result = writer.callFilter(caller, end + 2, text)
    return decode(writer.tape[Header.Result], result, value)
  } finally {
    writer.close()
  }
}

const indexes = new Map<string, number>()

export function filterIndex(name: string): number {
  let index = indexes.get(name)
  if (index === undefined) indexes.set(name, (index = native.filterIndex(name) ?? -1))
  return index
}

class Standalone extends Budget {
  constructor(readonly settings: Settings) {
    super(thread.limits)
  }
}

/** A caller for code that runs outside any render, or has no render at hand. */
export const standalone = (settings: Settings): Caller => new Standalone(settings)

const ENGLISH = new Languages({ localeDirs: [], defaultLanguage: 'en' }).get('en')

setNativeCall((name, value, arg) => {
  const utc = findZone('UTC')
  const settings = new Settings(Flag.Autoescape | Flag.Localization, ENGLISH, utc, utc, thread.limits.valueSize)
  return callFilter(standalone(settings), filterIndex(name), value, arg)
})
