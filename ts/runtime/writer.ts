import { Buffer } from 'node:buffer'
import { limitError } from '../limits/limits'
import { started } from '../values/pending'
import type { Budget } from './budget'
import { nativeFailure } from './failures'
import { Encoding, type Failure, FLUSH_TEXT_AT, native, type TapeFunctions } from '../native'
import type { Settings } from './settings'
import { Header, type Tape, WORDS } from './tape'
import { noteGrowth } from './thread'

export { Encoding }

const MOST_IDLE = 8
const CHUNK_SIZE = 16 * 1024
/** Closed writers, linked by `#nextIdle`. */
const idle = { first: undefined as Writer | undefined, count: 0 }
const functions = {} as TapeFunctions
native.addTapeFunctions(functions)
const { flush, finish, callFilter } = functions

/** The class that Buffer's own methods use. It copies the bytes that it is given, where `Buffer.from` would pool them. */
const OwnBuffer = Reflect.get(Buffer, Symbol.species) as new (bytes: Uint8Array) => Buffer
/** V8 keeps so few bytes on its own heap. Copying them then takes less time than making a view of them. */
const LONGEST_ON_HEAP = 64

const WIDE = /[\u0100-\uffff]/

/**
 * V8 answers at once for a string that it holds as bytes. Short text is not worth the call, and long text would be
 * kept alive as the last match.
 */
const isKnownLatin1 = (text: string, length: number): boolean => length > 2048 && length < 65_536 && !WIDE.test(text)

/** A tape, and the native output that it is flushed to. Each render and each captured body has its own. */
export class Writer implements Tape {
  readonly tape: Int32Array
  readonly doubles: Float64Array
  readonly #memory = new ArrayBuffer(WORDS * 8)
  #id: number
  /** The next free word and the joined values, while no reader holds them in its locals. */
  end = 0
  text = ''
  /** The length of the output at the last flush. */
  length = 0
  /** In a stream: the length of the static text that the reader has passed since then. */
  staticLength = 0
  /** The writer that this one has taken over from. */
  outer: Writer | undefined = undefined
  /** Its output leaves in chunks. */
  streams = false
  /** Each value is flushed as it is written, so a failure belongs to the place that the reader is at. */
  isPrompt = false
  /** Views of the first bytes of `doubles`, by length. */
  readonly #shortViews: (Uint8Array | undefined)[] = []
  #nextIdle: Writer | undefined = undefined

  private constructor() {
    const buffer = this.#memory
    this.tape = new Int32Array(buffer, 0, WORDS)
    this.doubles = new Float64Array(buffer, WORDS * 4)
    this.#id = native.createWriter(this, buffer)
    noteGrowth()
  }

  /** `request` is an `Encoding`, or the index of the filter to call. */
  static open(settings: Settings, request: number, room: number): Writer {
    let writer = idle.first
    if (writer === undefined) writer = new Writer()
    else {
      idle.first = writer.#nextIdle
      idle.count--
      writer.#nextIdle = undefined
    }
    const { tape } = writer
    tape[Header.Request] = request | 0
    tape[Header.Room] = room
    settings.put(tape, Header.Words)
    writer.end = Header.Words + 4
    return writer
  }

  /** How much more output there is room for. */
  get room(): number {
    return this.tape[Header.Room] - this.length
  }

  close(): void {
    if (this.length > 0) native.discard(this.#id)
    this.text = ''
    this.length = this.staticLength = 0
    this.streams = this.isPrompt = false
    this.outer = undefined
    if (idle.count === MOST_IDLE) return this.#free()
    this.#nextIdle = idle.first
    idle.first = this
    idle.count++
  }

  /** Its number will go to another writer, so it must name none from now on. */
  #free(): void {
    native.freeWriter(this.#id)
    this.#id = -1
  }

  #prepare(budget: Budget, end: number, text: string): void {
    const { tape } = this
    // Strings come in too many shapes for an inline cache. After `+`, V8 needs none.
    const { length } = '' + text
    // Checked here so that V8 need not flatten a string that would be refused. Filters may yet shorten the values.
    if (length - FLUSH_TEXT_AT > budget.limits.outputSize) throw limitError(budget.limits, 'outputSize')
    tape[Header.End] = end
    tape[Header.TextLength] = length
    tape[Header.FitsLatin1] = isKnownLatin1(text, length) ? 1 : 0
    tape[Header.Fuel] = budget.fuel
    this.end = Header.Words
    this.text = ''
  }

  #result(budget: Budget): number {
    const result = this.tape[Header.Result]
    budget.fuel = this.tape[Header.Fuel]
    if (result < 0) throw nativeFailure(native.takeFailure(this.#id) as Failure, budget.limits, this.isPrompt)
    return result
  }

  flush(budget: Budget, end: number, text: string): void {
    this.staticLength = 0
    if (end === Header.Words) return
    this.#prepare(budget, end, text)
    flush(this.#id, text)
    this.length = this.#result(budget)
    budget.charge(0)
  }

  /** Flushes before a wait for `pending`, which a failure here would leave with nobody to hear it. */
  flushBefore(pending: unknown, budget: Budget, end: number, text: string): void {
    try {
      this.flush(budget, end, text)
    } catch (error) {
      started(pending)
      throw error
    }
  }

  /** Flushes, and takes the output so far. A Buffer shares no memory, so its reader may keep, detach or read all of it. */
  take(budget: Budget, end: number, text: string): string | Buffer {
    this.#prepare(budget, end, text)
    const output = finish(this.#id, text)
    this.length = 0
    const length = this.#result(budget)
    if (budget.fuel < 0) budget.check()
    return output ?? new OwnBuffer(this.#handedOver(length))
  }

  /** The short page that the addon has left in place of the doubles. */
  #handedOver(length: number): Uint8Array {
    if (length > LONGEST_ON_HEAP) return new Uint8Array(this.#memory, WORDS * 4, length)
    return (this.#shortViews[length] ??= new Uint8Array(this.#memory, WORDS * 4, length))
  }

  holdsChunk(): boolean {
    return this.streams && this.length >= CHUNK_SIZE
  }

  /** Calls the filter that this writer was opened for. The header then holds the kind of the result. */
  callFilter(budget: Budget, end: number, text: string): string | number {
    this.#prepare(budget, end, text)
    const result = callFilter(this.#id, text)
    this.#result(budget)
    return result
  }
}
