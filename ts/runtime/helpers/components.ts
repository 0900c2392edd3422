/** `component`, `props` and slots, where the compiler has not inlined them. */
import { TemplateSyntaxError } from '../../errors'
import { SafeString } from '../../text/safe'
import { didYouMean } from '../../text/suggest'
import type { MaybePromise } from '../../values/pending'
import type { Compiled } from '../compiled/compiled'
import type { Reader, Runnable } from '../compiled/runnable'
import type { ComponentCall } from '../component-call'
import { nested } from '../nested'
import type { Frame, Render } from '../render'
import { Scope, UNSET } from '../scope'
import type { Settings } from '../settings'

/** A body in a caller's template, with what it renders with. */
interface Content {
  readonly template: Compiled
  readonly part: number
  readonly scope: Scope
  readonly frame: Frame
  readonly settings: Settings
}

const CONTENT = Symbol('content')
const IS_SLOTS = Symbol('slots')

/** A lookup calls it, as any function, and so gets its text. Printing and testing it make no text. */
type Slot = (() => MaybePromise<SafeString>) & { readonly [CONTENT]: Content }
type Slots = Record<string, Slot | undefined> & { [IS_SLOTS]?: true }

export const NO_SLOTS: Slots = Object.freeze({ [IS_SLOTS]: true }) as Slots
const NO_SLOT = new SafeString('')

export const defaultSlot = (slots: Slots): unknown => (Object.hasOwn(slots, 'default') ? slots.default : NO_SLOT)
export const settingsOf = (slot: Slot): Settings => slot[CONTENT].settings

/** The slot that a variable holds, or has under `name`. `null` if it was not given; `undefined` for any other variable. */
export function slotIn(held: unknown, name?: string): Slot | null | undefined {
  if (name === undefined) return held === NO_SLOT ? null : typeof held === 'function' && CONTENT in held ? (held as Slot) : undefined
  if (typeof held !== 'object' || held === null || !(IS_SLOTS in held)) return undefined
  return Object.hasOwn(held, name) ? (held as Slots)[name] : null
}

export function enterSlot(render: Render, slot: Slot): Reader {
  const { template, part, scope, frame } = slot[CONTENT]
  render.descend()
  render.frame = frame
  render.scope = scope
  scope.push()
  return template.readers(render).parts[part]
}

export function leaveSlot(render: Render, scope: Scope, frame: Frame): void {
  render.scope.pop()
  render.scope = scope
  render.frame = frame
  render.depth--
}

function textOf(render: Render, slot: Slot): MaybePromise<SafeString> {
  if (render.isOver) return NO_SLOT
  const { scope, frame, settings } = render
  const read = (): unknown => {
    const { writer } = render
    ;(render.settings = settingsOf(slot)).put(writer.tape, writer.end)
    writer.end += 4
    return enterSlot(render, slot)(render)
  }
  return nested(render, read, () => {
    leaveSlot(render, scope, frame)
    render.settings = settings
    return new SafeString(render.endCapture())
  })
}

/** `fills` holds, for each slot: its name, whether it is given, and its part. */
export function slotsOf(
  render: Render,
  template: Compiled,
  scope: Scope,
  frame: Frame,
  settings: Settings,
  fills: readonly (string | boolean | number)[],
): Slots {
  const slots: Slots = { [IS_SLOTS]: true }
  for (let at = 0; at < fills.length; at += 3) {
    if (!fills[at + 1]) continue
    const slot = (): MaybePromise<SafeString> => textOf(render, slot)
    slot[CONTENT] = { template, part: fills[at + 2] as number, scope, frame, settings }
    slots[fills[at] as string] = slot
  }
  return slots
}

/** A copy of `scope` with an inlined caller's locals, given as names and values in turn. */
export function snapshot(scope: Scope, locals: readonly unknown[]): Scope {
  const copy = scope.copy()
  copy.push()
  for (let at = 0; at < locals.length; at += 2) if (locals[at + 1] !== UNSET) copy.bind(locals[at] as string, locals[at + 1])
  return copy
}

export function tokenFor(render: Render, callers: unknown): unknown {
  return callers ?? (render.provided as { csrf_token?: unknown }).csrf_token
}

const VARIABLE = /^[\p{L}\p{N}_]+$/u

export function enterComponent(
  render: Render,
  template: Runnable,
  call: ComponentCall,
  slots: Slots,
  csrfToken: unknown,
  route: readonly object[],
): Reader {
  render.enter(route)
  const scope = (render.scope = new Scope(render.provided))
  scope.call = call
  call.frame = render.frame
  scope.push()
  scope.bind('csrf_token', tokenFor(render, csrfToken))
  for (const [name, value] of call.arguments) if (VARIABLE.test(name)) scope.bind(name, value)
  scope.bind('slot', defaultSlot(slots))
  scope.bind('slots', slots)
  scope.push()
  return template.reader(render)
}

/** The call that the current template was entered by, if it is a component. */
export function declareProps(render: Render, names: readonly string[]): ComponentCall | undefined {
  const { call } = render.scope
  if (call?.frame !== render.frame) return undefined
  call.declared = call.declared.length === 0 ? names : [...call.declared, ...names]
  return call
}

export function missingProp({ origin }: Compiled, name: string, given: Iterable<string>): Error {
  const near = /'.*'/.exec(didYouMean(name, given))
  const hint = near === null ? '' : ` It was given ${near[0]}.`
  return new TemplateSyntaxError(`The component '${origin.templateName ?? origin.name}' needs its argument '${name}'.${hint}`)
}

export function refuseCall(template: Compiled, name: string, call: ComponentCall | undefined): never {
  const make = (): Error => missingProp(template, name, call?.arguments.keys() ?? [])
  const error = make()
  if (call !== undefined) call.refusal = { thrown: error, forCaller: make() }
  throw error
}

/** A missing prop is the caller's fault, so its error starts again at the caller's place. */
export function atCaller(thrown: unknown, { refusal }: ComponentCall): unknown {
  return refusal !== undefined && thrown === refusal.thrown ? refusal.forCaller : thrown
}
