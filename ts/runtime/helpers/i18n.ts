/** The tags and filters of `{% load i18n %}`. */
import { TemplateError, TemplateSyntaxError } from '../../errors'
import type { BuiltinFilter, FilterState } from '../../filters/table'
import { interpolate } from '../../i18n/interpolate'
import type { LanguageInfo } from '../../i18n/language-info'
import type { Language } from '../../i18n/languages'
import { isSafe, SafeString } from '../../text/safe'
import { checkTextSize, describe, Kind, kindOf, repr, str, textOf, toList, truthy, tuple } from '../../values'
import { spend, STEP } from '../../limits/bounds'
import { isNumeric } from '../../values/kind'
import { numberStandIn } from '../../values/stand-in'
import type { Render } from '../render'
import type { Settings } from '../settings'
import type { Keywords } from './tags'
import { rendered } from './values'

let loadedTables: typeof import('../../i18n/language-info') | undefined
const tables = (): NonNullable<typeof loadedTables> => (loadedTables ??= require('../../i18n/language-info'))
const contextOf = (context: unknown): string | undefined => (truthy(context) ? str(context) : undefined)
const unescapePercent = (text: string): string => (text.includes('%%') ? text.replaceAll('%%', '%') : text)

/** `message` has its percent signs doubled, as catalogs have them. */
export function translateLiteral(render: Render, message: string, context: unknown): string {
  return unescapePercent(render.settings.language.gettext(message, contextOf(context)))
}

export function translate(render: Render, message: unknown, context: unknown): string | SafeString {
  if (kindOf(message) !== Kind.Str) throw new TemplateError(`Only text can be translated, not ${describe(message)}.`)
  spend(4 * textOf(message).length)
  const translated = render.settings.language.gettext(textOf(message).replaceAll('%', '%%'), contextOf(context))
  return isSafe(message) ? new SafeString(translated) : translated
}

export function renderedMessage(render: Render, value: unknown): string | SafeString {
  const printed = rendered(render, value)
  return isSafe(printed) ? new SafeString(unescapePercent(textOf(printed))) : unescapePercent(printed)
}

function refuseCount(count: unknown): never {
  throw new TemplateSyntaxError(`The count of a translation must be a number, not ${repr(count)}.`)
}

export function translateBlock(
  render: Render,
  context: unknown,
  placeholders: Keywords,
  singular: string,
  plural?: string,
  count?: unknown,
): string {
  if (plural !== undefined && !isNumeric(kindOf(count))) count = numberStandIn(count) ?? refuseCount(count)
  const fill = (language: Language): string | undefined => {
    const message = plural
      ? language.ngettext(singular, plural, typeof count === 'bigint' ? count : Number(count), contextOf(context))
      : language.gettext(singular, contextOf(context))
    return interpolate(message, new Map(placeholders.map(([name, value]) => [name, textOf(rendered(render, value))])))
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
