import type { Chain } from './compiled/inheritance'
import { limitError } from '../limits/limits'
import type { RenderOptions } from './renderable'
import type { Runnable } from './compiled/runnable'
import type { EncodedQuery } from '../urls/querystring'
import { Budget } from './budget'
import type { Config } from './config'
import { Mode, SHORTEST_CHARGED_SWAP, SWAP_COST_SHIFT } from '../native'
import { NO_DATA, type Scope } from './scope'
import type { Settings } from './settings'
import { Encoding, Writer } from './writer'

/** A block that is being rendered. `level` counts the overrides of its name that are in use. */
export interface Activation {
  readonly name: string
  readonly level: number
  readonly outer: Activation | undefined
}

/** Django's `render_context`: what one template, with its parents, keeps while it renders. */
export class Frame {
  declare readonly outer: Frame | undefined
  /** The scope to go back to. */
  declare readonly outerScope: Scope
  /** The include sites that lead here from the outer frame. */
  declare readonly route: readonly object[]
  declare chain: Chain | undefined
  declare activation: Activation | undefined
  declare private kept: Map<unknown, unknown> | undefined

  constructor(outer: Frame | undefined, outerScope: Scope, route: readonly object[]) {
    this.outer = outer
    this.outerScope = outerScope
    this.route = route
    this.chain = undefined
    this.activation = undefined
    this.kept = undefined
  }

  get state(): Map<unknown, unknown> {
    return (this.kept ??= new Map())
  }
}

export interface Checkpoint {
  readonly scope: Scope
  readonly layers: number
  readonly frame: Frame
  readonly activation: Activation | undefined
  readonly depth: number
  readonly settings: Settings
  readonly writer: Writer
}

interface FilterCall {
  readonly value: string
  readonly arg: unknown
  readonly settings: Settings
  readonly result: unknown
  readonly steps: number
}

/** State that most renders never need. */
class Extras {
  /** Templates already loaded, for an engine that caches none. */
  readonly loaded = new Map<object, Map<string, Runnable>>()
  /** What `ifchanged` last saw, by loop. */
  readonly loopStates = new WeakMap<object, Map<unknown, unknown>>()
  /** The async iterators that are open. */
  readonly feeds = new Set<{ close(): void }>()
  /** A query builder runs its query each time that it is awaited. */
  readonly awaited = new WeakMap<object, Promise<unknown>>()
}

const NOTHING: readonly never[] = []
let lastSerial = 0

/** Whether someone has put an enumerable property on `Object.prototype` or `Array.prototype`. */
function isPolluted(): boolean {
  for (const _ in NOTHING) return true
  return false
}

/** All the state of one render. Compiled templates hold none, so renders may nest and interleave. */
export class Render extends Budget {
  declare readonly config: Config
  declare readonly options: RenderOptions | undefined
  declare readonly serial: number
  declare readonly mode: Mode
  /** Readers must not read properties directly. */
  declare readonly prototypeIsPolluted: boolean
  declare scope: Scope
  declare private readonly firstScope: Scope
  /** The outermost frame is made when it is first needed. */
  declare private current: Frame | undefined
  declare depth: number
  declare settings: Settings
  declare writer: Writer
  declare isOver: boolean
  /** The request's query string, once a tag has needed it. */
  declare query: EncodedQuery | undefined
  /** The last object that lacked a key, and was neither a Map nor a promise. */
  declare lastRecord: unknown
  /** The last call of each Rust filter, by its index. */
  declare lastCalls: (FilterCall | undefined)[] | undefined
  declare private made: Extras | undefined

  constructor(
    config: Config,
    scope: Scope,
    settings: Settings,
    options: RenderOptions | undefined,
    encoding: Encoding,
    mode: Mode,
  ) {
    // With no call among the assignments, V8 makes the object in one step.
    const prototypeIsPolluted = isPolluted()
    const writer = Writer.open(settings, encoding, config.limits.outputSize)
    writer.isPrompt = config.debug
    super(config.limits)
    this.config = config
    this.options = options
    this.serial = lastSerial = (lastSerial + 1) & 0x3fffffff
    this.mode = mode
    this.prototypeIsPolluted = prototypeIsPolluted
    this.scope = this.firstScope = scope
    this.current = undefined
    this.depth = 0
    this.settings = settings
    this.writer = writer
    this.isOver = false
    this.query = undefined
    this.lastRecord = undefined
    this.lastCalls = undefined
    this.made = undefined
  }

  /** Readers are generators, and may wait. */
  get suspends(): boolean {
    return this.mode !== Mode.Sync
  }

  get frame(): Frame {
    return (this.current ??= new Frame(undefined, this.scope, NOTHING))
  }

  set frame(frame: Frame) {
    this.current = frame
  }

  /** What the context processors gave, which is all that a component sees of the render's data. */
  get provided(): object {
    return this.firstScope.defaults ?? NO_DATA
  }

  get extras(): Extras {
    return (this.made ??= new Extras())
  }

  now(): Date {
    const now = this.config.now()
    if (!(now instanceof Date)) throw new TypeError("The 'now' option must return a Date.")
    return now
  }

  /** Goes one template, parent or block deeper. */
  descend(steps = 0): void {
    if (++this.depth > this.limits.depth) throw limitError(this.limits, 'depth')
    this.charge(steps)
  }

  /** Starts a template that has state of its own. */
  openFrame(route: readonly object[]): void {
    this.current = new Frame(this.frame, this.scope, route)
  }

  closeFrame(): void {
    const frame = this.current as Frame
    this.scope = frame.outerScope
    this.current = frame.outer
  }

  enter(route: readonly object[]): void {
    this.descend()
    this.openFrame(route)
  }

  leave(): void {
    this.closeFrame()
    this.depth--
  }

  beginCapture(): void {
    const outer = this.writer
    this.writer = Writer.open(this.settings, Encoding.String, outer.room)
    this.writer.outer = outer
    this.writer.isPrompt = outer.isPrompt
  }

  takeCapture(): string {
    const { writer } = this
    const text = writer.take(this, writer.end, writer.text) as string
    this.dropWriter()
    return text
  }

  endCapture(): string {
    const text = this.takeCapture()
    this.charge(4 + (text.length >> 3))
    return text
  }

  /** For a body that other renders swap on the tape. It takes the same steps. */
  endCaptureToSwap(): string {
    const text = this.takeCapture()
    if (text.length >= SHORTEST_CHARGED_SWAP) this.charge(text.length >> SWAP_COST_SHIFT)
    return text
  }

  dropWriter(): void {
    const { writer } = this
    this.writer = writer.outer as Writer
    writer.close()
  }

  checkpoint(): Checkpoint {
    const { scope, frame, depth, settings, writer } = this
    return { scope, layers: scope.layers, frame, activation: frame.activation, depth, settings, writer }
  }

  /** Undoes what a failed part of the render left open. */
  restore(point: Checkpoint): void {
    while (this.writer !== point.writer) this.dropWriter()
    this.scope = point.scope
    this.scope.popTo(point.layers)
    this.current = point.frame
    this.frame.activation = point.activation
    this.depth = point.depth
    this.settings = point.settings
  }

  close(): void {
    if (this.isOver) return
    this.isOver = true
    while (this.writer.outer !== undefined) this.dropWriter()
    this.writer.close()
    if (this.made !== undefined) for (const feed of this.made.feeds) feed.close()
  }
}
