import { TemplateError } from '../../errors'
import { revision } from '../../loaders/revision'
import { andThen, type MaybePromise } from '../../values/pending'
import { retryWhenSettled } from '../helpers/values'
import { native } from '../../native'
import { refuseOtherCopy } from '../../options/copies'
import type { Render } from '../render'
import { describe, isPending, Kind, kindOf, PendingValueError, str, textOf, toList, truthy } from '../../values'
import { checkTextSize, spend, STEP, withoutCharge } from '../../limits/bounds'
import { spendOnLoading } from '../../limits/loading'
import { type Compiled, refusalError } from './compiled'
import { LONGEST_KEY } from '../../loaders/bounded-cache'
import { type Runnable, runnableOf } from './runnable'

const MOST_SIGHTINGS = 4

/** Counts the new templates that includes have loaded, so that their callers know when to inline again. */
export const sightings = { count: 0 }

export function noteSighting(holder: Compiled): void {
  holder.sightings++
  sightings.count++
}

/** One place in a template that loads another. */
export class Site {
  #revision = -1
  #seen = new Map<string, Runnable>()

  constructor(readonly holder: Compiled) {}

  /** The first few templates that were loaded here by name, while the loaders have not changed. */
  get seen(): Map<string, Runnable> {
    if (this.#revision !== revision.current) {
      this.#revision = revision.current
      this.#seen = new Map()
    }
    return this.#seen
  }

  /** `value` is a name, a list of names or a template. */
  find(render: Render, value: unknown): MaybePromise<Runnable> {
    const known = typeof value === 'string' ? this.seen.get(value) : undefined
    if (known !== undefined) return known
    const found = retryWhenSettled(render, value, (settled) => this.#find(render, settled)) as MaybePromise<Runnable>
    if (!render.suspends && isPending(found)) throw new PendingValueError(found)
    return found
  }

  /** Like `find`, for a site that is always given the same value. Its template is seen under the empty name. */
  findFixed(render: Render, value: unknown): MaybePromise<Runnable> {
    const { seen } = this
    return seen.get('') ?? andThen(withoutCharge(() => this.find(render, value)), (loaded) => {
      if (!this.holder.store.finder.stable) return loaded
      seen.set('', loaded)
      noteSighting(this.holder)
      return loaded
    })
  }

  #find(render: Render, value: unknown): MaybePromise<Runnable> {
    if (kindOf(value) === Kind.Str && truthy(value)) return this.#named(render, textOf(value))
    const loaded = runnableOf.get(value as object)
    if (loaded !== undefined) return loaded
    const names = truthy(value) ? toList(value)?.map(str) : []
    if (names === undefined) {
      refuseOtherCopy(value)
      throw new TemplateError(`Expected a Django template, a name or a list of names, not ${describe(value)}.`)
    }
    let length = 0
    for (const name of names) checkTextSize((length += name.length))
    spend(4 * length)
    return this.#once(render, JSON.stringify(names), () => this.holder.store.select(names))
  }

  #named(render: Render, name: string): MaybePromise<Runnable> {
    const { store } = this.holder
    const { seen } = this
    spendOnLoading(4 * STEP + name.length)
    return andThen(seen.get(name) ?? this.#once(render, `"${name}`, () => store.get(this.#resolve(name))), (loaded) => {
      const isNew = seen.size < MOST_SIGHTINGS && !seen.has(name)
      if (store.finder.stable && isNew && name.length <= LONGEST_KEY && name.isWellFormed()) {
        seen.set(name, loaded)
        noteSighting(this.holder)
      }
      return loaded
    })
  }

  #resolve(name: string): string {
    const { frontEnd } = this.holder.registry
    if (frontEnd !== undefined) return frontEnd.resolve(name, this.holder.origin)
    const resolved = name.startsWith('.') ? native.resolveRelative(this.holder.origin.templateName, name) : name
    if (typeof resolved !== 'string') throw refusalError(resolved)
    return resolved
  }

  /** Loads a template once for each render, if the engine keeps none. */
  #once(render: Render, key: string, load: () => MaybePromise<Runnable>): MaybePromise<Runnable> {
    if (this.holder.store.finder.stable) return load()
    const { loaded } = render.extras
    const known = loaded.get(this.holder) ?? new Map<string, Runnable>()
    loaded.set(this.holder, known)
    return known.get(key) ?? andThen(load(), (found) => (known.set(key, found), found))
  }
}
