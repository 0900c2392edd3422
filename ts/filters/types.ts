/** What a filter may know of the render. */
export interface FilterState {
  readonly autoescape: boolean
  readonly language: { gettext(message: string): string }
}

export interface BuiltinFilter {
  name: string
  arity: 'none' | 'optional' | 'required'
  /** The result of a safe input is marked safe by the caller. */
  isSafe?: boolean
  /** It looks names up, and so is given the engine's `underscoreNames`. */
  readsNames?: boolean
  /** `arg` is `undefined` when the template gives none. */
  run(value: unknown, arg: unknown, state: FilterState, underscoreNames?: readonly string[]): unknown
}
