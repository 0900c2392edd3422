type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false

/** `exactly<string>()(value)` compiles only if that is the value's type: not a narrower one, and not `any`. */
export declare function exactly<Expected>(): <Actual>(
  value: Actual,
  ...mismatch: Same<Actual, Expected> extends true ? [] : [actual: Actual]
) => void

declare const anything: ReturnType<typeof JSON.parse>
// @ts-expect-error
exactly<string>()(anything)
// @ts-expect-error
exactly<string | number>()('a' as string)
