/** What the debug page hides. */

export const MASK = '********************'

/** Django's words, and more. `author`, `keywords`, `capital` and `passenger` hold one of them by chance. */
const SECRET_NAME =
  /token|secret|signature|credential|cookie|csrf|xsrf|nonce|jwt|bearer|salt|hash|pwd|private|cvv|cvc|card.?n(?:um|o)|sess(?:ion)?.?id|pass(?!enger|age)|auth(?!or(?!i[sz]))|key(?!word|board)|(?:^|[^a-z])(?:api|sid|otp|pin|ssn|sig|dsn)(?![a-z])/

/** Shorter values turn up in other text by chance. */
const SHORTEST_SECRET = 6
const MOST_SECRETS = 500
/** A cookie this long is likely a session's, whatever its name. */
const SHORTEST_SESSION = 16

export const isSecretName = (name: string): boolean => SECRET_NAME.test(name.replace(/(?<=[a-z])(?=[A-Z])/g, '_').toLowerCase())

export const isSecretCookie = (name: string, value: string): boolean =>
  isSecretName(name) || /sess/i.test(name) || value.length >= SHORTEST_SESSION

/** The values that were hidden by their names, so that they can be hidden under other names too. */
export class Secrets {
  readonly #values = new Set<string>()

  /** Gives what to show in place of `value`. */
  hide(value: unknown): string {
    const texts = typeof value === 'string' ? [value, value.replace(/^(?:Bearer|Basic) /i, '')] : []
    for (const text of texts) if (text.length >= SHORTEST_SECRET && this.#values.size < MOST_SECRETS) this.#values.add(text)
    return MASK
  }

  /** Also hides a URL's password, and the secret fields of its query. */
  scrub(text: string): string {
    let shown = text
    for (const value of [...this.#values].sort((a, b) => b.length - a.length)) shown = shown.replaceAll(value, MASK)
    return shown
      .replace(/(:\/\/[^\s/:@]{0,200}:)[^\s/]{1,200}@/g, `$1${MASK}@`)
      .replace(/((?:^|[?&#;])([^\s=?&#;]{1,100})=)[^\s&#]+/g, (field, head, name) => (isSecretName(name) ? head + MASK : field))
  }
}
