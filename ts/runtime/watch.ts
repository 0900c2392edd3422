/** Stopping a render that waits, when its signal fires or its deadline passes. */
import { limitError, type Limits } from '../limits/limits'
import { closeIterator } from '../values/collect'
import type { Render } from './render'

type Stop = (reason: unknown) => void

const LONGEST_TIMER = 2 ** 31 - 1

/** Many renders may share a signal, and Node warns of more than ten listeners. So each signal has one. */
const watchers = new WeakMap<AbortSignal, Set<Watch>>()

function onAbort(this: AbortSignal): void {
  for (const watch of watchers.get(this) ?? []) watch.abort()
}

const dropped = new FinalizationRegistry<Watch>((watch) => watch.endUnused())

/** It holds its render only through `stop`. */
export class Watch {
  readonly #signal: AbortSignal | undefined
  readonly #limits: Limits
  readonly #timer: NodeJS.Timeout | undefined
  #stop: Stop | undefined
  #weakStop: WeakRef<Stop> | undefined
  #iterators: readonly AsyncIterator<unknown>[] = []

  private constructor(signal: AbortSignal | undefined, { limits, endsAt }: Render, stop: Stop) {
    this.#signal = signal
    this.#limits = limits
    this.#stop = stop
    if (signal !== undefined) {
      if (!watchers.has(signal)) {
        signal.addEventListener('abort', onAbort)
        watchers.set(signal, new Set())
      }
      watchers.get(signal)?.add(this)
      if (signal.aborted) this.abort()
    }
    const wait = Math.max(Math.min(endsAt - performance.now(), LONGEST_TIMER), 0)
    this.#timer = endsAt === 0 ? undefined : setTimeout(() => this.#fire(limitError(this.#limits, 'deadline')), wait)
  }

  /** `undefined` if nothing can stop the render. */
  static over(render: Render, stop: Stop): Watch | undefined {
    const signal = render.options?.signal ?? undefined
    return signal === undefined && render.endsAt === 0 ? undefined : new Watch(signal, render, stop)
  }

  #fire(reason: unknown): void {
    const stop = this.#stop ?? this.#weakStop?.deref()
    if (stop === undefined) return this.endUnused()
    this.end()
    stop(reason)
  }

  abort(): void {
    // The signal may be fired by code that the render itself is running.
    queueMicrotask(() => this.#fire(this.#signal?.reason))
  }

  /**
   * Lets a stream that nobody is reading be collected. If it is, `iterators` are closed, as they would be by the signal.
   * The stream must hold `stop` itself.
   */
  loosen(iterators: readonly AsyncIterator<unknown>[]): void {
    if (this.#stop === undefined) return
    if (this.#weakStop === undefined) {
      this.#weakStop = new WeakRef(this.#stop)
      dropped.register(this.#stop, this, this)
    }
    this.#stop = undefined
    this.#iterators = iterators
  }

  tighten(): void {
    this.#stop ??= this.#weakStop?.deref()
    this.#iterators = []
  }

  endUnused(): void {
    this.#iterators.forEach(closeIterator)
    this.end()
  }

  end(): void {
    clearTimeout(this.#timer)
    if (this.#weakStop !== undefined) dropped.unregister(this)
    this.#stop = this.#weakStop = undefined
    this.#iterators = []
    const signal = this.#signal
    const others = signal && watchers.get(signal)
    if (!signal || !others?.delete(this) || others.size > 0) return
    watchers.delete(signal)
    signal.removeEventListener('abort', onAbort)
  }
}
