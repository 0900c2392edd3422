/** Where a template came from. */
export interface Origin {
  /** The path or key within the loader. */
  readonly name: string
  /** The name that the template was asked for by; absent for `fromString`. */
  readonly templateName: string | undefined
  readonly loaderName: string | undefined
}

/** @internal */
export const FROM_STRING: Origin = Object.freeze({ name: '<unknown source>', templateName: undefined, loaderName: undefined })
