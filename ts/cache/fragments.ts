/** `{% cache %}`: its stores by name, their health, and one use of the tag. */
import { setImmediate } from 'node:timers'
import { TemplateError, TemplateSyntaxError } from '../errors'
import type { MaybePromise } from '../values/pending'
import { didYouMean } from '../text/suggest'
import { isPending, PendingValueError, repr, toInt } from '../values'
import { fragmentKey } from './key'
import { type FragmentStore, MemoryStore, TimedStore } from './stores'

export { makeTemplateFragmentKey } from './key'
export type { FragmentStore }

/** One store, or several by the names that `using=` gives. */
export type CacheOption = FragmentStore | Record<string, FragmentStore>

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
  readonly store: TimedStore

  constructor(store: FragmentStore) {
    this.store = new TimedStore(store)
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

class FlawedKeyError extends TemplateError {}

function warn(error: unknown): void {
  const message = error instanceof FlawedKeyError ? error.message : `The store of {% cache %} failed: ${String(error)}`
  process.emitWarning(message, { code: 'NUAGES_CACHE' })
}

/** Templates choose the names of fragments, so only so many are remembered and reported. */
const MOST_FLAWS_REPORTED = 1000

/** @internal */
export class FragmentStores {
  readonly #stores: Map<string, Link>
  readonly #flawed = new Set<string>()

  constructor(
    option: CacheOption | undefined,
    readonly now: () => Date,
    readonly report: (error: unknown) => void = warn,
  ) {
    const given = Object.entries(isStore(option) ? { default: option } : (option ?? {}))
    if (typeof (option ?? {}) !== 'object' || !given.every(([, store]) => isStore(store))) {
      throw new TypeError("The 'cache' option takes a store with get() and set(), or an object of such stores.")
    }
    this.#stores = new Map([['default', new Link(new MemoryStore(now))]])
    for (const [name, store] of given) this.#stores.set(name, linkTo(store))
  }

  /** The key of a fragment, or `undefined` if it would give one value's fragment to another. */
  keyOf(name: string, varyOn: readonly unknown[]): string | undefined {
    const { text, flaw } = fragmentKey(name, varyOn)
    if (flaw === undefined) return text
    if (this.#flawed.has(name) || this.#flawed.size === MOST_FLAWS_REPORTED) return undefined
    this.#flawed.add(name)
    const remedy = 'Vary on a field such as its id, or give its class a toString().'
    this.report(new FlawedKeyError(`The fragment '${name}' is not cached: it varies on ${flaw}, which its key cannot tell from others. ${remedy}`))
    return undefined
  }

  find(name: string | undefined): Link {
    const stores = this.#stores
    const store = name === undefined ? (stores.get('template_fragments') ?? stores.get('default')) : stores.get(name)
    if (store !== undefined) return store
    throw new TemplateSyntaxError(`The 'cache' option has no store '${name}'.${didYouMean(name ?? '', stores.keys())}`)
  }
}

/** @internal One use of `{% cache %}`. A store that fails is reported, and the page goes on without it. */
export class Fragment {
  readonly #seconds: number
  #hasFailed = false

  constructor(
    private readonly stores: FragmentStores,
    private readonly link: Link,
    private readonly key: string | undefined,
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
    const { key } = this
    if (key === undefined) return undefined
    return this.#ask(
      () => this.link.store.get(key, this.stores.now),
      (text) => (typeof text === 'string' ? text : undefined),
    )
  }

  set(text: string): MaybePromise<string> {
    const { key } = this
    if (key === undefined || this.#hasFailed) return text
    // As in Django, a fragment that has already expired still replaces what was stored while it rendered.
    if (this.#seconds <= 0) return this.#ask(() => this.link.store.delete(key), () => text)
    const ttl = this.#seconds === Infinity ? undefined : this.#seconds * 1000
    return this.#ask(
      () => this.link.store.set(key, text, ttl, this.stores.now),
      () => text,
    )
  }
}
