/** `nuages/context-processors`: Django's context processors, with its variable names. */
import type { ContextProcessor } from '../run-processors'
import { supplied } from '../request'
import { tuple } from '../../values'
import { requestView } from './request-view'

export { csrf } from '../run-processors'
export { auth } from './auth'
export { messages } from './messages'

/** `request`, with the attributes of Django's. */
export const request: ContextProcessor = (given) => ({ request: requestView(given) })

/** `csp_nonce`, which `{% csp_nonce_attr %}` prints. */
export const csp: ContextProcessor = (given) => {
  const nonce = supplied(given, 'cspNonce')
  // @fastify/helmet makes one nonce for scripts and one for styles.
  return { csp_nonce: (nonce as { script?: unknown } | undefined)?.script ?? nonce ?? null }
}

/** `debug`, if the engine has that option. */
export const debug: ContextProcessor = (_, facts) => (facts.debug ? { debug: true } : {})

let pairs: readonly unknown[] | undefined

function allLanguages(): readonly unknown[] {
  const { LANGUAGES } = require('../../i18n/tables/languages') as typeof import('../../i18n/tables/languages')
  return LANGUAGES.map((pair) => tuple(...pair))
}

/** `LANGUAGES`, `LANGUAGE_CODE` and `LANGUAGE_BIDI`. */
export const i18n: ContextProcessor = (_, { language }) => ({
  LANGUAGES: (pairs ??= allLanguages()),
  LANGUAGE_CODE: language.code,
  LANGUAGE_BIDI: language.bidi,
})

/** `TIME_ZONE`. */
export const tz: ContextProcessor = (_, facts) => ({ TIME_ZONE: facts.timeZone })

/** `STATIC_URL`. */
const staticUrl: ContextProcessor = (_, facts) => ({ STATIC_URL: facts.staticUrl })
export { staticUrl as static }

/** `MEDIA_URL`. */
export const media: ContextProcessor = (_, facts) => ({ MEDIA_URL: facts.mediaUrl })
