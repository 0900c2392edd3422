import { STEP } from '../limits/bounds'
import { spendOnLoading } from '../limits/loading'
import type { CatalogFiles } from './catalog-files'
import { isWellFormed, toLanguage, toLocale } from './codes'
import { native, type NativeLocale } from '../native'
import type { Layer } from './catalog-files'
import { Translator } from './translator'

export interface Language {
  /** What Django's `get_language()` returns. */
  readonly code: string | null
  /** The number of the native locale. It is valid for as long as this object lives. */
  readonly id: number
  readonly bidi: boolean
  gettext(message: string, context?: string): string
  ngettext(one: string, many: string, count: number | bigint, context?: string): string
}

/** What a code selects. Many codes share one. */
interface Selection {
  readonly locale: NativeLocale | undefined
  readonly translator: Translator
}

const RIGHT_TO_LEFT = /^(?:ar|ckb|fa|he|ug|ur)(?:-|$)/
const MAX_CACHED_CODES = 512
const MAX_CACHED_CODE_LENGTH = 64
const MAX_CACHED_HEADER_LENGTH = 256

const hasDjangoMessages = (locale: NativeLocale): boolean =>
  ['January', 'jan', 'Monday'].every((name) => locale.find(name, undefined) !== null)

class SelectedLanguage implements Language {
  readonly code: string | null
  readonly id: number
  readonly bidi: boolean
  readonly #selection: Selection

  constructor(code: string | null, selection: Selection) {
    this.code = code
    this.id = selection.locale?.id ?? 0
    this.bidi = code !== null && RIGHT_TO_LEFT.test(code)
    this.#selection = selection
  }

  gettext(message: string, context?: string): string {
    return this.#selection.translator.gettext(message, context)
  }

  ngettext(one: string, many: string, count: number | bigint, context?: string): string {
    return this.#selection.translator.ngettext(one, many, count, context)
  }
}

const PLAIN_ENGLISH = new SelectedLanguage('en', { locale: undefined, translator: new Translator(undefined) })

/** The languages of one engine. */
export class Languages {
  readonly #dirs: readonly string[]
  readonly #default: string
  readonly #watches: boolean
  #files: CatalogFiles | undefined
  readonly #byRequest = new Map<string, Language>()
  readonly #byCode = new Map<string | null, Language>()
  /** By native id. Its size depends on the catalogs and on `Intl`, not on the codes asked for. */
  readonly #selections = new Map<number, Selection>()

  constructor(options: { localeDirs: readonly string[]; defaultLanguage: string; watches?: boolean }) {
    this.#watches = options.watches ?? false
    this.#dirs = options.localeDirs
    this.#default = options.defaultLanguage
  }

  /** The nearest language that there is to a browser's code or `Accept-Language` header. Empty text is the default. */
  forRender(wanted: string): Language {
    let language = this.#byRequest.get(wanted)
    if (language === undefined) {
      // A caller in plain JS may pass null, which turns translation off.
      language = this.get(wanted === null ? null : this.#choose(wanted || this.#default) || this.#choose(this.#default))
      if (this.#byRequest.size >= MAX_CACHED_CODES) this.#byRequest.clear()
      if ((wanted?.length ?? 0) <= MAX_CACHED_HEADER_LENGTH) this.#byRequest.set(wanted, language)
    }
    return language
  }

  #choose(wanted: string): string {
    if (wanted === 'en' || wanted === '') return wanted
    const { Negotiator } = require('./negotiate') as typeof import('./negotiate')
    return new Negotiator(this.#openFiles(), toLanguage(this.#default)).choose(wanted)
  }

  /** The language for any code, as Django's `activate` takes it. `null` turns translation and local formats off; an empty code is the default. */
  get(code: string | null): Language {
    let language = this.#byCode.get(code)
    if (language === undefined) {
      spendOnLoading((400 + (code?.length ?? 0)) * STEP)
      language = this.#load(code === null ? null : toLanguage(code || this.#default))
      if (this.#byCode.size >= MAX_CACHED_CODES) this.#byCode.clear()
      if ((code?.length ?? 0) <= MAX_CACHED_CODE_LENGTH) this.#byCode.set(code, language)
    }
    return language
  }

  /** Makes `get` read the catalogs again. */
  reset(): void {
    this.#files = undefined
    this.#byCode.clear()
    this.#byRequest.clear()
    this.#selections.clear()
  }

  /** Whether a catalog has been edited, added or removed. It needs the option `watches`. */
  haveChanged(): boolean {
    return this.#files?.haveChanged() === true
  }

  #openFiles(): CatalogFiles | undefined {
    if (this.#dirs.length === 0) return undefined
    return (this.#files ??= new (require('./catalog-files') as typeof import('./catalog-files')).CatalogFiles(this.#dirs, this.#watches))
  }

  #load(code: string | null): Language {
    if (code === null) return new SelectedLanguage(null, this.#select('', false, []))
    if (code === 'en' && this.#dirs.length === 0) return PLAIN_ENGLISH
    const { layers, hasCatalog } = this.#catalogs(code)
    const fallback = this.#choose(this.#default)
    // Messages are written in English, so a missing entry there does not mean a missing translation.
    if (code !== fallback && !code.startsWith('en')) layers.push(...this.#catalogs(fallback).layers)
    return new SelectedLanguage(code, this.#select(isWellFormed(code) ? toLocale(code) : '', hasCatalog, layers))
  }

  #catalogs(code: string): { layers: Layer[]; hasCatalog: boolean } {
    if (!isWellFormed(code)) return { layers: [], hasCatalog: false }
    const layers = this.#openFiles()?.layers(toLocale(code)) ?? []
    // Where the catalogs have Django's own messages, the output has to be Django's, gaps included.
    if (layers.length > 0 && hasDjangoMessages(native.openLocale('', true, layers))) return { layers, hasCatalog: true }
    const names = (require('./intl-catalog') as typeof import('./intl-catalog')).intlCatalog(code)
    return { layers: names === undefined ? layers : [...layers, [names]], hasCatalog: layers.length > 0 }
  }

  #select(name: string, hasCatalog: boolean, layers: readonly Layer[]): Selection {
    const locale = native.openLocale(name, hasCatalog, layers)
    let selection = this.#selections.get(locale.id)
    if (selection === undefined) {
      selection = { locale, translator: new Translator(layers.length > 0 ? locale : undefined) }
      this.#selections.set(locale.id, selection)
    }
    return selection
  }
}
