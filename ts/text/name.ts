import { SafeString } from './safe'

/** A quoted word in a template reaches JS as a `SafeString`, so one may stand wherever a name does. */
export type Name = string | SafeString

/** The text of a `SafeString`. Any other value is left for its taker to check. */
export function plainName<T>(name: T): Exclude<T, SafeString> | string {
  return SafeString.textOf(name) ?? (name as Exclude<T, SafeString>)
}
