// A language code is `pt-br`; the name of its locale, and of its catalog's folder, is `pt_BR`.

const WELL_FORMED = /^[a-z]{1,8}(?:-[a-z0-9]{1,8})*(?:@[a-z0-9]{1,20})?$/
const MAX_LENGTH = 500

/** Django's `to_language`. */
export function toLanguage(code: string): string {
  return code.replace('_', '-').toLowerCase()
}

/** Whether a result of `toLanguage` can name a language at all. Only such a code may become part of a path. */
export function isWellFormed(language: string): boolean {
  return language.length <= MAX_LENGTH && WELL_FORMED.test(language)
}

/** Django's `to_locale`, for a result of `toLanguage`: `pt_BR`, `sr_Latn`. */
export function toLocale(language: string): string {
  return language.replace(/-([^-]+)/, (_, region: string) =>
    region.length > 2 ? `_${region[0].toUpperCase()}${region.slice(1)}` : `_${region.toUpperCase()}`,
  )
}
