/** The stores of `{% cache %}`. */
import { setImmediate } from 'node:timers'
import { TemplateSyntaxError } from '../errors'
import type { MaybePromise } from '../values/pending'
import { didYouMean } from '../text/suggest'
import { isPending, PendingValueError, repr, spend, STEP, str, toInt } from '../values'

/** Anything that keeps text under a key, such as a `Map` or a Keyv. A store that is async needs an async render. */
export interface FragmentStore {
  get(key: string): unknown
  /** `ttl` is in milliseconds; `undefined` means for ever. */
  set(key: string, value: string, ttl?: number): unknown
}

/** One store, or several by the names that `using=` gives. */
export type CacheOption = FragmentStore | Record<string, FragmentStore>

const MOST_FRAGMENTS = 1000
const MOST_CHARACTERS = 16 * 2 ** 20

/** Drops the least recently used fragments when it is full. */
class MemoryStore implements FragmentStore {
  readonly #fragments = new Map<string, { text: string; endsAt: number }>()
  #characters = 0

  constructor(private readonly now: () => Date) {}

  #drop(key: string): void {
    this.#characters -= this.#fragments.get(key)?.text.length ?? 0
    this.#fragments.delete(key)
  }

  get(key: string): string | undefined {
    const fragment = this.#fragments.get(key)
    if (fragment === undefined) return undefined
    if (fragment.endsAt <= this.now().getTime()) return void this.#drop(key)
    this.#fragments.delete(key)
    this.#fragments.set(key, fragment)
    return fragment.text
  }

  set(key: string, text: string, ttl = Infinity): void {
    this.#drop(key)
    if (text.length > MOST_CHARACTERS) return
    this.#fragments.set(key, { text, endsAt: this.now().getTime() + ttl })
    this.#characters += text.length
    for (const oldest of this.#fragments.keys()) {
      if (this.#fragments.size <= MOST_FRAGMENTS && this.#characters <= MOST_CHARACTERS) break
      this.#drop(oldest)
    }
  }
}

const isStore = (value: unknown): value is FragmentStore =>
  typeof (value as FragmentStore | null)?.get === 'function' && typeof (value as FragmentStore).set === 'function'

/** A store that has not answered by then counts as down. Some clients would queue the call until they reconnect. */
const PATIENCE_MS = 1000
/** How long a store that owes an answer is left alone, so that pages do not wait for it fragment by fragment. */
const REST_MS = 5000

/** The health of one store, shared by every engine that uses it. */
class Link {
  /** Fails each call that is under way. */
  readonly #calls = new Set<(error: unknown) => void>()
  #restsUntil = 0

  constructor(readonly store: FragmentStore) {
    // Keyv reports a failure as an event, and answers as if the key were missing.
    ;(store as Partial<NodeJS.EventEmitter>).on?.('error', (error) => this.#calls.forEach((fail) => fail(error)))
  }

  get isResting(): boolean {
    return this.#restsUntil !== 0 && performance.now() < this.#restsUntil
  }

  wait(answer: PromiseLike<unknown>): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const end = (restsUntil: number): void => {
        clearTimeout(timer)
        this.#calls.delete(giveUp)
        this.#restsUntil = restsUntil
      }
      const giveUp = (error: unknown): void => {
        end(performance.now() + REST_MS)
        reject(error)
      }
      const timeOut = (): void => {
        if (this.#calls.has(giveUp)) giveUp(new Error(`No answer in ${PATIENCE_MS} ms`))
      }
      // If this process was the slow one, the answer is waiting to be read in this turn of the event loop.
      const timer = setTimeout(() => setImmediate(timeOut), PATIENCE_MS)
      this.#calls.add(giveUp)
      void Promise.resolve(answer)
        .finally(() => end(0))
        .then(resolve, reject)
    })
  }
}

const links = new WeakMap<FragmentStore, Link>()

function linkTo(store: FragmentStore): Link {
  let link = links.get(store)
  if (link === undefined) links.set(store, (link = new Link(store)))
  return link
}

function warn(error: unknown): void {
  process.emitWarning(`The store of {% cache %} failed: ${String(error)}`, { code: 'NUAGES_CACHE' })
}

/** @internal */
export class FragmentStores {
  readonly #stores: Map<string, Link>

  constructor(
    option: CacheOption | undefined,
    now: () => Date,
    readonly report: (error: unknown) => void = warn,
  ) {
    const given = Object.entries(isStore(option) ? { default: option } : (option ?? {}))
    if (typeof (option ?? {}) !== 'object' || !given.every(([, store]) => isStore(store))) {
      throw new TypeError("The 'cache' option takes a store with get() and set(), or an object of such stores.")
    }
    this.#stores = new Map([['default', new Link(new MemoryStore(now))]])
    for (const [name, store] of given) this.#stores.set(name, linkTo(store))
  }

  find(name: string | undefined): Link {
    const stores = this.#stores
    const store = name === undefined ? (stores.get('template_fragments') ?? stores.get('default')) : stores.get(name)
    if (store !== undefined) return store
    throw new TemplateSyntaxError(`The 'cache' option has no store '${name}'.${didYouMean(name ?? '', stores.keys())}`)
  }
}

/** Django's `make_template_fragment_key`, so that a fragment can be found and deleted. */
export function makeTemplateFragmentKey(name: string, varyOn: readonly unknown[] = []): string {
  const hash = (require('node:crypto') as typeof import('node:crypto')).createHash('md5')
  for (const value of varyOn) {
    const text = str(value)
    spend(8 * STEP + text.length)
    hash.update(`${Buffer.byteLength(text)}:${text},`)
  }
  return `template.cache.${name}.${hash.digest('hex')}`
}

/** @internal One use of `{% cache %}`. A store that fails is reported, and the page goes on without it. */
export class Fragment {
  readonly #seconds: number
  #hasFailed = false

  constructor(
    private readonly stores: FragmentStores,
    private readonly link: Link,
    private readonly key: string,
    timeout: unknown,
    private readonly suspends: boolean,
  ) {
    const seconds = timeout === null ? Infinity : toInt(timeout)
    if (typeof seconds === 'string') {
      throw new TemplateSyntaxError(`{% cache %} needs a number of seconds, or None, not ${repr(timeout)}.`)
    }
    this.#seconds = Number(seconds)
  }

  #ask<T>(call: () => unknown, then: (answer: unknown) => T): MaybePromise<T> {
    const fail = (error: unknown): T => {
      this.#hasFailed = true
      this.stores.report(error)
      return then(undefined)
    }
    if (this.suspends && this.link.isResting) return then(undefined)
    let answer: unknown
    try {
      answer = call()
    } catch (error) {
      return fail(error)
    }
    if (!isPending(answer)) return then(answer)
    if (!this.suspends) throw new PendingValueError(answer)
    return this.link.wait(answer).then(then, fail)
  }

  get(): MaybePromise<string | undefined> {
    return this.#ask(
      () => this.link.store.get(this.key),
      (text) => (typeof text === 'string' ? text : undefined),
    )
  }

  set(text: string): MaybePromise<string> {
    if (this.#seconds <= 0 || this.#hasFailed) return text
    const ttl = this.#seconds === Infinity ? undefined : this.#seconds * 1000
    return this.#ask(
      () => this.link.store.set(this.key, text, ttl),
      () => text,
    )
  }
}
