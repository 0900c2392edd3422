/** Where fragments are kept, and how each kind of store is told when they expire. */
import { isPending } from '../values/pending'

/** Anything that keeps text under a key, such as a `Map` or a Keyv. A store that is async needs an async render. */
export interface FragmentStore {
  get(key: string): unknown
  /** `ttl` is in milliseconds; `undefined` means for ever. */
  set(key: string, value: string, ttl?: number): unknown
}

const MOST_FRAGMENTS = 1000
const MOST_CHARACTERS = 16 * 2 ** 20

/** @internal Drops the least recently used fragments when it is full. */
export class MemoryStore implements FragmentStore {
  readonly #fragments = new Map<string, { text: string; endsAt: number }>()
  #characters = 0

  constructor(private readonly now: () => Date) {}

  delete(key: string): void {
    this.#characters -= this.#fragments.get(key)?.text.length ?? 0
    this.#fragments.delete(key)
  }

  get(key: string): string | undefined {
    const fragment = this.#fragments.get(key)
    if (fragment === undefined) return undefined
    if (fragment.endsAt <= this.now().getTime()) return void this.delete(key)
    this.#fragments.delete(key)
    this.#fragments.set(key, fragment)
    return fragment.text
  }

  set(key: string, text: string, ttl = Infinity): void {
    this.delete(key)
    if (text.length > MOST_CHARACTERS) return
    this.#fragments.set(key, { text, endsAt: this.now().getTime() + ttl })
    this.#characters += text.length
    for (const oldest of this.#fragments.keys()) {
      if (this.#fragments.size <= MOST_FRAGMENTS && this.#characters <= MOST_CHARACTERS) break
      this.delete(oldest)
    }
  }
}

type Put = (key: string, ttl: number, text: string) => unknown

/** The members by which stores that expire in their own way are known. */
interface KnownStore {
  get(key: string): unknown
  set(key: string, text: string, ttl?: unknown): unknown
  has?(key: string): unknown
  delete?(key: string): unknown
  /** Redis clients */
  del?(key: string): unknown
  /** node-redis */
  pSetEx?: Put
  /** ioredis and its relatives */
  psetex?: Put
  /** lru-cache */
  getRemainingTTL?: unknown
  /** Keyv */
  opts?: { ttl?: unknown }
  ttl?: unknown
}

const FEWEST_SWEPT = 64

/** Keeps the time for a store that answers at once and may not keep it itself, such as a `Map`. */
class Expiries {
  readonly #endsAt = new Map<string, number>()
  #sweepsAt = FEWEST_SWEPT

  constructor(private readonly store: KnownStore) {}

  note(key: string, ttl: number | undefined, now: () => Date): void {
    if (ttl === undefined) return void this.#endsAt.delete(key)
    const time = now().getTime()
    this.#endsAt.set(key, time + ttl)
    if (this.#endsAt.size < this.#sweepsAt) return
    // Most keys are never asked for again.
    for (const [known, endsAt] of this.#endsAt) if (endsAt <= time || !this.store.has?.(known)) this.#drop(known)
    this.#sweepsAt = Math.max(FEWEST_SWEPT, 2 * this.#endsAt.size)
  }

  dropIfExpired(key: string, now: () => Date): void {
    const endsAt = this.#endsAt.get(key)
    if (endsAt !== undefined && endsAt <= now().getTime()) this.#drop(key)
  }

  #drop(key: string): void {
    this.#endsAt.delete(key)
    this.store.delete?.(key)
  }
}

/** @internal A store in which a fragment lasts as long as its tag says. */
export class TimedStore {
  readonly #store: KnownStore
  #expiries: Expiries | undefined

  constructor(store: FragmentStore) {
    this.#store = store
  }

  get(key: string, now: () => Date): unknown {
    this.#expiries?.dropIfExpired(key, now)
    return this.#store.get(key)
  }

  delete(key: string): unknown {
    const store = this.#store
    return (store.delete ?? store.del)?.call(store, key)
  }

  set(key: string, text: string, ttl: number | undefined, now: () => Date): unknown {
    const store = this.#store
    const putInRedis = store.pSetEx ?? store.psetex
    if (typeof putInRedis === 'function') return ttl === undefined ? store.set(key, text) : putInRedis.call(store, key, ttl, text)
    // These two take no time to mean their default one, and 0 to mean for ever.
    if (typeof store.getRemainingTTL === 'function') return store.set(key, text, { ttl: ttl ?? 0 })
    const hasDefaultTime = store.opts !== undefined && typeof (store.ttl ?? store.opts?.ttl) === 'number'
    const answer = store.set(key, text, hasDefaultTime ? (ttl ?? 0) : ttl)
    const isLikeMap = !isPending(answer) && typeof store.has === 'function' && typeof store.delete === 'function'
    if (isLikeMap) (this.#expiries ??= new Expiries(store)).note(key, ttl, now)
    return answer
  }
}
