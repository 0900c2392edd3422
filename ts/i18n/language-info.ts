import { TemplateError } from '../errors'
import type { Language } from './languages'

export interface LanguageInfo {
  bidi: boolean
  code: string
  name: string
  name_local: string
  name_translated: string
}

let loaded: typeof import('./tables/languages') | undefined
const tables = () => (loaded ??= require('./tables/languages') as typeof import('./tables/languages'))

/** Django's `get_language_info`, with `name_translated` in `language`. */
export function languageInfo(code: string, language: Language): LanguageInfo {
  const { LANGUAGE_INFO, LANGUAGE_SYNONYMS } = tables()
  const known = LANGUAGE_INFO.has(code) ? code : (LANGUAGE_SYNONYMS.get(code) ?? code.split('-', 1)[0])
  const info = LANGUAGE_INFO.get(known)
  if (info === undefined) throw new TemplateError(`Unknown language code '${code}'`)
  const [name, local, bidi] = info
  return { bidi, code: known, name, name_local: local, name_translated: language.gettext(name) }
}

/** Django's `LANGUAGES`, with the names in `language`. */
export function availableLanguages(language: Language): [code: string, name: string][] {
  return tables().LANGUAGES.map(([code, name]) => [code, language.gettext(name)])
}
