import type { ContextProcessor } from '../run-processors'
import { withFallback } from '../merged-variables'
import { andThen } from '../../values/pending'
import { adaptLocal, type AnyRequest, supplied } from '../request'
import { attribute, callInTemplate, toList } from '../../values'

class AnonymousUser {
  readonly id = null
  readonly pk = null
  readonly username = ''
  readonly is_active = false
  readonly is_staff = false
  readonly is_superuser = false
  readonly is_authenticated = false
  readonly is_anonymous = true

  get_username(): string {
    return this.username
  }

  toString(): string {
    return 'AnonymousUser'
  }
}

const ANONYMOUS = Object.freeze(new AnonymousUser())
const SIGNED_IN = new Map([
  ['is_authenticated', true],
  ['is_anonymous', false],
])

/** A user who answers `is_authenticated` as Django's do. It is a promise if `given` is. */
function asUser(given: unknown): unknown {
  return andThen(given, (user) => {
    if (!user) return ANONYMOUS
    if (typeof user !== 'object' || 'is_authenticated' in user) return user
    return withFallback(user, (name) => SIGNED_IN.get(name))
  })
}

export const userOf = (request: AnyRequest): unknown => asUser(supplied(request, 'user'))

/** A list of names that also answers for every attribute, so that no list method can pass for a permission. */
function lookup(names: readonly string[], answer: (name: string) => unknown): object {
  const list = Object.create(null, { [Symbol.iterator]: { value: () => names.values() } }) as object
  return withFallback(list, answer)
}

function permsOf(granted: unknown): object {
  const names = (toList(granted ?? []) ?? []).map(String)
  const apps = names.map((name) => name.split('.', 1)[0])
  return lookup([...new Set([...names, ...apps])], (app) => {
    const codes = names.filter((name) => name.startsWith(`${app}.`)).map((name) => name.slice(app.length + 1))
    return codes.length === 0 && names.includes(app) ? true : lookup(codes, (code) => codes.includes(code))
  })
}

function permissionsOf(user: unknown): unknown {
  const found = attribute(user, 'permissions')
  return typeof found === 'function' ? callInTemplate(user, found, undefined) : found
}

/** `user` and `perms`. */
export const auth: ContextProcessor = (request) => {
  adaptLocal(request, 'user', asUser)
  let user: unknown
  let perms: unknown
  const findUser = (): unknown => (user ??= userOf(request))
  return {
    get user() {
      return findUser()
    },
    get perms() {
      return (perms ??= andThen(supplied(request, 'permissions') ?? andThen(findUser(), permissionsOf), permsOf))
    },
  }
}
