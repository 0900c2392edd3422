/** From what a browser asks for to a language that the site has, as Django's `get_language_from_request` goes. */
import type { CatalogFiles } from './catalog-files'
import { isWellFormed, toLanguage, toLocale } from './codes'
import { LANGUAGE_SYNONYMS, LANGUAGES } from './tables/languages'

const LONGEST_HEADER = 500
const DJANGOS = new Set(LANGUAGES.map(([code]) => code))
const baseOf = (code: string): string => code.split('-', 1)[0]

/** The code, its synonym, then the code with ever fewer parts: `zh-hant-tw`, `zh-hant`, `zh`. */
function variantsOf(code: string): string[] {
  const parts = code.split('-')
  const shorter = parts.slice(1).map((_, at) => parts.slice(0, -1 - at).join('-'))
  return [code, ...shorter].flatMap((variant) => [variant, LANGUAGE_SYNONYMS.get(variant) ?? []].flat())
}

export class Negotiator {
  /** @param ownLanguage The engine's. Like English, it needs no catalog. */
  constructor(
    private readonly files: CatalogFiles | undefined,
    private readonly ownLanguage: string,
  ) {}

  /** `wanted` is one code, or a whole `Accept-Language` header. An empty result means the engine's language. */
  choose(wanted: string): string {
    if (!/[,;]/.test(wanted)) return this.#supported(toLanguage(wanted)) ?? this.#forFormats(toLanguage(wanted))
    for (const code of byPreference(wanted)) {
      if (code === '*') break
      const found = this.#supported(code)
      if (found !== undefined) return found
    }
    return ''
  }

  #has(code: string): boolean {
    return this.files?.has(toLocale(code)) === true
  }

  /** An own language of `zh-cn` does not keep that code from the catalog of `zh-hans`. */
  #isOwn(code: string): boolean {
    return code === this.ownLanguage && !LANGUAGE_SYNONYMS.has(code)
  }

  #supported(code: string): string | undefined {
    if (!isWellFormed(code)) return undefined
    const base = baseOf(code)
    const found = variantsOf(code).find((variant) => this.#has(variant) || this.#isOwn(variant))
    // `de-at` reads the catalogs of `de` by itself, and so keeps its region.
    if (found !== undefined) return found === base && (!this.#has(base) || this.files?.reaches(toLocale(code))) ? code : found
    if (base === 'en') return this.#forFormats(code)
    if (base === baseOf(this.ownLanguage)) return this.#has(this.ownLanguage) ? this.ownLanguage : this.#forFormats(code)
    return this.files?.locales().map(toLanguage).find((other) => other.startsWith(`${base}-`) && this.#has(other))
  }

  /** With no catalog, a code may still name formats of Django's under another spelling. */
  #forFormats(code: string): string {
    if (!isWellFormed(code)) return code
    const found = variantsOf(code).find((variant) => DJANGOS.has(variant))
    if (found === undefined) return baseOf(code) === 'zh' ? 'zh-hans' : code
    return found === baseOf(code) ? code : found
  }
}

function byPreference(header: string): string[] {
  // A header that is too long loses its end, from the last whole entry on.
  const kept = header.length > LONGEST_HEADER ? header.slice(0, Math.max(0, header.lastIndexOf(',', LONGEST_HEADER))) : header
  const entries = kept.split(',').map((entry) => {
    const [code, weight = 'q=1'] = entry.split(';').map((part) => part.trim())
    return { code: toLanguage(code), weight: weight.startsWith('q=') ? Number(weight.slice(2)) : 0 }
  })
  return entries.filter(({ weight }) => weight > 0).sort((a, b) => b.weight - a.weight).map(({ code }) => code)
}
