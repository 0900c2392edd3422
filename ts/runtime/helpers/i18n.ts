/** The tags and filters of `{% load i18n %}`. */
import { TemplateError, TemplateSyntaxError } from '../../errors'
import type { BuiltinFilter, FilterState } from '../../filters/table'
import { interpolate } from '../../i18n/interpolate'
import type { LanguageInfo } from '../../i18n/language-info'
import type { Language } from '../../i18n/languages'
import { isSafe, SafeString } from '../../text/safe'
import { checkTextSize, describe, Kind, kindOf, repr, str, textOf, toList, truthy, tuple } from '../../values'
import { isSmall, spend, STEP, withoutCharge } from '../../limits/bounds'
import { isNumeric } from '../../values/kind'
import { numberStandIn } from '../../values/stand-in'
import type { Render } from '../render'
import type { Settings } from '../settings'
import { rendered } from './values'

let loadedTables: typeof import('../../i18n/language-info') | undefined
const tables = (): NonNullable<typeof loadedTables> => (loadedTables ??= require('../../i18n/language-info'))
const contextOf = (context: unknown): string | undefined => (truthy(context) ? str(context) : undefined)
const unescapePercent = (text: string): string => (text.includes('%%') ? text.replaceAll('%%', '%') : text)

/** Whether inlined readers may hold the translation of these texts, at no charge. */
const isCheap = (...texts: (string | undefined)[]): boolean => texts.reduce((sum, text) => sum + (text?.length ?? 0), 0) <= 1024

/** Translates a message that stands in the template. It has its percent signs doubled, as catalogs have them. */
export function message({ settings: { language } }: Render, text: string, context: unknown): string {
  const within = contextOf(context)
  return isCheap(text, within) ? withoutCharge(() => language.gettext(text, within)) : language.gettext(text, within)
}

export function translateLiteral(render: Render, text: string, context: unknown): SafeString {
  return new SafeString(unescapePercent(message(render, text, context)))
}

/** Says which of a plural message's known forms a count takes. */
export class PluralForms {
  /** By count: the index of the form plus one, or 0 if it has not been looked up in `#language`. */
  readonly #byCount = new Uint8Array(512)
  #language: Language | undefined

  constructor(
    private readonly one: string,
    private readonly many: string,
    private readonly context: string,
    private readonly forms: readonly string[],
  ) {}

  /** -1 if it takes none of them. */
  indexFor({ settings: { language } }: Render, count: number): number {
    const isKnown = language === this.#language && count >= 0 && count < this.#byCount.length && this.#byCount[count] !== 0
    return isKnown ? this.#byCount[count] - 1 : this.#lookUp(language, count)
  }

  #lookUp(language: Language, count: number): number {
    if (language !== this.#language) this.#byCount.fill(0)
    this.#language = language
    const index = this.forms.indexOf(withoutCharge(() => language.ngettext(this.one, this.many, count, this.context || undefined)))
    this.#byCount[count] = index + 1
    return index
  }
}

export function translate(render: Render, text: unknown, context: unknown): string | SafeString {
  if (kindOf(text) !== Kind.Str) throw new TemplateError(`Only text can be translated, not ${describe(text)}.`)
  spend(4 * textOf(text).length)
  const translated = render.settings.language.gettext(textOf(text).replaceAll('%', '%%'), contextOf(context))
  return isSafe(text) ? new SafeString(translated) : translated
}

export function renderedMessage(render: Render, value: unknown): string | SafeString {
  const printed = rendered(render, value)
  return isSafe(printed) ? new SafeString(unescapePercent(textOf(printed))) : unescapePercent(printed)
}

function refuseCount(count: unknown): never {
  throw new TemplateSyntaxError(`The count of a translation must be a number, not ${repr(count)}.`)
}

type Block = [context: unknown, names: readonly string[], values: readonly unknown[], singular: string, plural?: string, count?: unknown]

const AMPLE_FUEL = 2 ** 20

/** The reader has charged for a short message with plain values. */
export function translateBlock(render: Render, ...block: Block): string {
  const [context, , values, singular, plural, count = 0] = block
  const isCovered = isCheap(singular, plural) && isSmall(context ?? '') && isSmall(count) && values.every(isSmall)
  if (!isCovered) return filledMessage(render, ...block)
  // The addon takes its steps straight from the render, as it groups a number's digits.
  const { fuel } = render
  render.fuel = AMPLE_FUEL
  try {
    return withoutCharge(() => filledMessage(render, ...block))
  } finally {
    render.fuel = fuel
  }
}

function filledMessage(
  render: Render,
  context: unknown,
  names: readonly string[],
  values: readonly unknown[],
  singular: string,
  plural?: string,
  count?: unknown,
): string {
  if (plural !== undefined && !isNumeric(kindOf(count))) count = numberStandIn(count) ?? refuseCount(count)
  const fill = (language: Language): string | undefined => {
    const form = plural
      ? language.ngettext(singular, plural, typeof count === 'bigint' ? count : Number(count), contextOf(context))
      : language.gettext(singular, contextOf(context))
    return interpolate(form, new Map(names.map((name, at) => [name, textOf(rendered(render, values[at]))])))
  }
  const { settings } = render
  let text = fill(settings.language)
  if (text === undefined) {
    // As in Django, a translation with a wrong placeholder gives way to the original.
    render.settings = inLanguage(render, null)
    text = fill(render.settings.language)
    render.settings = settings
  }
  if (text === undefined) throw new TemplateSyntaxError(`The placeholders of ${repr(singular)} cannot be filled.`)
  checkTextSize(text.length)
  spend(4 * STEP + 2 * text.length)
  return text
}

export function inLanguage(render: Render, code: unknown): Settings {
  return render.settings.withLanguage(render.config.languages.get(code === null ? null : str(code)))
}

export function availableLanguages(render: Render): unknown[] {
  const languages = tables().availableLanguages(render.settings.language)
  spend(languages.length * STEP)
  return languages.map((pair) => tuple(...pair))
}

export function languageInfo(render: Render, code: unknown): LanguageInfo {
  spend(8 * STEP)
  return tables().languageInfo(str(code), render.settings.language)
}

/** Each item is a code, or a pair that starts with one. */
export function languageInfoList(render: Render, languages: unknown): LanguageInfo[] {
  const list = toList(languages)
  if (list === undefined) throw new TemplateError(`Expected a list of languages, not ${describe(languages)}.`)
  return list.map((item) => languageInfo(render, kindOf(item) === Kind.Str ? item : toList(item)?.[0]))
}

const infoFilter = (name: string, key: keyof LanguageInfo): BuiltinFilter => ({
  name,
  arity: 'none',
  run: (code: unknown, _: unknown, { language }: FilterState) => tables().languageInfo(str(code), language as Language)[key],
})

export const I18N_FILTERS: readonly BuiltinFilter[] = [
  infoFilter('language_bidi', 'bidi'),
  infoFilter('language_name', 'name'),
  infoFilter('language_name_local', 'name_local'),
  infoFilter('language_name_translated', 'name_translated'),
]
