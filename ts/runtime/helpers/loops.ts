/** `for`, and the tags that work with it. */
import { TemplateError } from '../../errors'
import { collected, describe, equals, group, Kind, kindOf, spend, STEP, toList, type Tuple } from '../../values'
import { Feed } from '../feed'
import type { Frame, Render } from '../render'
import { retryWhenSettled, whenSettled } from './values'

export { loopEntries } from '../../values/fields'

const NO_ITEMS: readonly unknown[] = []

function listOf(sequence: unknown): readonly unknown[] {
  const list = sequence === null || sequence === undefined ? NO_ITEMS : toList(sequence)
  if (list === undefined) throw new TemplateError(`Cannot loop over ${describe(sequence)}.`)
  return list
}

export function items(render: Render, sequence: unknown): unknown {
  return retryWhenSettled(render, sequence, listOf)
}

/** Whether an object of no class, which has `keys`, may give something other than its entries for `.items`. */
export function isUnusualDict(render: Render, dict: { [Symbol.iterator]?: unknown }, keys: readonly string[]): boolean {
  let isUnusual = false
  for (let at = 0; at < keys.length; at++) isUnusual ||= keys[at] === 'items' || keys[at] === 'then'
  if (!isUnusual && dict[Symbol.iterator] === undefined) return false
  // No loop over these keys will pay for listing them.
  render.charge(keys.length >> 4)
  return true
}

export function feed(render: Render, sequence: unknown): Feed | null {
  const isLazy = kindOf(sequence) === Kind.AsyncIterable && !collected.has(sequence as object)
  return isLazy ? new Feed(render, sequence as AsyncIterable<unknown>) : null
}

export function unpack(item: unknown, count: number): readonly unknown[] {
  const values = toList(item)
  if (values?.length === count) return values
  const found = values === undefined ? `is ${describe(item)}` : `has ${values.length}`
  throw new TemplateError(`The loop unpacks ${count} values, but this item ${found}.`)
}

type ForLoop = Record<string, unknown>

/** A plain object, with Django's keys in Django's order. */
export function forLoop(parent: unknown, source: Feed | null): ForLoop {
  const parentloop = parent === undefined ? {} : parent
  const loop = {
    parentloop,
    length: 0,
    counter0: 0,
    counter: 0,
    revcounter: 0,
    revcounter0: 0,
    first: true,
    last: true,
  }
  if (source === null) return loop
  for (const name of ['length', 'revcounter', 'revcounter0', 'last'] as const) {
    Object.defineProperty(loop, name, { get: () => source[name]() })
  }
  return loop
}

export function atPass(loop: ForLoop, index: number, length: number, source: Feed | null): ForLoop {
  loop.counter0 = index
  loop.counter = index + 1
  loop.first = index === 0
  if (source === null) {
    loop.length = length
    loop.revcounter = length - index
    loop.revcounter0 = length - index - 1
    loop.last = index === length - 1
  }
  return loop
}

/** Which of a cycle's values is next. */
export function nextTurn(render: Render, key: object, count: number): number {
  const { state } = render.frame
  let cycle = state.get(key) as { turn: number } | undefined
  if (cycle === undefined) state.set(key, (cycle = { turn: 0 }))
  const { turn } = cycle
  cycle.turn = turn + 1 === count ? 0 : turn + 1
  return turn
}

type State = Map<unknown, unknown>

function stateAt(states: { get(key: object): unknown; set(key: object, state: State): unknown }, key: object): State {
  if (states.get(key) === undefined) states.set(key, new Map())
  return states.get(key) as State
}

/** Gives whether the value has changed. */
function replace(state: State, key: object, value: unknown, isSame: boolean): boolean {
  if (!isSame) state.set(key, value)
  return !isSame
}

/** In a loop, `ifchanged` remembers for that loop, and for each way to include it; elsewhere, for the template. */
export function hasChanged(render: Render, loop: unknown, key: object, value: unknown): unknown {
  spend(2 * STEP)
  let { state } = render.frame
  if (typeof loop === 'object' && loop !== null) {
    state = stateAt(render.extras.loopStates, loop)
    for (let frame: Frame | undefined = render.frame; frame !== undefined; frame = frame.outer) {
      spend((1 + frame.route.length) * STEP)
      state = frame.route.reduceRight(stateAt, state)
    }
  }
  if (!state.has(key)) return replace(state, key, value, false)
  const previous = state.get(key)
  try {
    return replace(state, key, value, equals(previous, value))
  } catch (error) {
    return whenSettled(render, error, [previous, value], ([a, b]) => replace(state, key, value, equals(a, b)))
  }
}

function place(groups: Tuple[], key: unknown, item: unknown, isSame: boolean): void {
  if (isSame) return void (groups[groups.length - 1][1] as unknown[]).push(item)
  spend(8 * STEP)
  groups.push(group(key, [item]))
}

export function addToGroup(render: Render, groups: Tuple[], key: unknown, item: unknown): unknown {
  const last = groups.at(-1)
  try {
    return place(groups, key, item, last !== undefined && (equals(last[0], key) || Object.is(last[0], key)))
  } catch (error) {
    return whenSettled(render, error, [last?.[0], key], ([a, b]) => place(groups, key, item, equals(a, b)))
  }
}
