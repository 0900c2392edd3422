import { type CatalogEntry, native, type NativeCatalog } from '../native'

// The ids under which Django's date formats look names up.
const MONTHS = 'January February March April May June July August September October November December'.split(' ')
const PRESS_MONTHS = 'Jan. Feb. March April May June July Aug. Sept. Oct. Nov. Dec.'.split(' ')
const DAYS = 'Monday Tuesday Wednesday Thursday Friday Saturday Sunday'.split(' ')
const UNITS = ['year', 'month', 'week', 'day', 'hour', 'minute']

/** A year that starts on a Monday. */
const YEAR = 2024
/** Language, script and region. Anything after them could select among endless variants. */
const TAG = /^[a-z]{2,3}(?:-[a-z]{4})?(?:-[a-z]{2}|-\d{3})?(?=$|[-@])/

/** By the locale that `Intl` resolves to, of which there are a fixed number. */
const catalogs = new Map<string, NativeCatalog>()

/** Month names, day names and time units in a language; `undefined` for English, or if `Intl` lacks the language. */
export function intlCatalog(language: string): NativeCatalog | undefined {
  const tag = TAG.exec(language)?.[0]
  // Asked for a language that it lacks, Intl would answer in the host's.
  if (tag === undefined || isEnglish(tag) || typeof Intl === 'undefined') return undefined
  if (Intl.DateTimeFormat.supportedLocalesOf(tag).length === 0) return undefined
  const { locale } = new Intl.DateTimeFormat(tag, { timeZone: 'UTC' }).resolvedOptions()
  if (isEnglish(locale)) return undefined
  let catalog = catalogs.get(locale)
  if (catalog === undefined) catalogs.set(locale, (catalog = build(locale)))
  return catalog
}

function isEnglish(tag: string): boolean {
  return tag === 'en' || tag.startsWith('en-')
}

function build(locale: string): NativeCatalog {
  const rules = Intl.PluralRules.supportedLocalesOf(locale).length > 0 ? new Intl.PluralRules(locale) : undefined
  const categories = Array.from({ length: 200 }, (_, count) => rules?.select(count))
  const distinct = [...new Set(categories)]
  const samples = distinct.map((category) => categories.lastIndexOf(category))
  const forms = Uint8Array.from(categories, (category) => distinct.indexOf(category))
  return native.buildCatalog([...monthNames(locale), ...dayNames(locale), ...timeUnits(locale, samples)], forms)
}

function dateFormat(locale: string, options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat {
  return new Intl.DateTimeFormat(locale, { ...options, timeZone: 'UTC', calendar: 'gregory', numberingSystem: 'latn' })
}

function monthNames(locale: string): CatalogEntry[] {
  const [long, short] = (['long', 'short'] as const).map((month) => {
    const alone = dateFormat(locale, { month })
    const withDay = dateFormat(locale, { month, day: 'numeric' })
    return MONTHS.map((_, index) => {
      const date = Date.UTC(YEAR, index)
      const name = alone.format(date)
      const declined = withDay.formatToParts(date).find((part) => part.type === 'month')?.value ?? ''
      // Where a date has the month's number, as in Japanese, the part alone is no name.
      return { name, inDate: /\p{L}/u.test(declined) ? declined : name }
    })
  })
  return MONTHS.flatMap((id, index) => [
    { id, translation: long[index].name },
    { id, context: 'alt. month', translation: long[index].inDate },
    { id: PRESS_MONTHS[index], context: 'abbrev. month', translation: short[index].inDate },
    { id: id.slice(0, 3).toLowerCase(), translation: short[index].name.replace(/\.$/, '').toLocaleLowerCase(locale) },
  ])
}

function dayNames(locale: string): CatalogEntry[] {
  const long = dateFormat(locale, { weekday: 'long' })
  const short = dateFormat(locale, { weekday: 'short' })
  return DAYS.flatMap((id, index) => [
    { id, translation: long.format(Date.UTC(YEAR, 0, index + 1)) },
    { id: id.slice(0, 3), translation: short.format(Date.UTC(YEAR, 0, index + 1)) },
  ])
}

/** `samples` has a count for each plural form. */
function timeUnits(locale: string, samples: readonly number[]): CatalogEntry[] {
  if (Intl.NumberFormat.supportedLocalesOf(locale).length === 0) return []
  const formats = UNITS.map((unit) => new Intl.NumberFormat(locale, { style: 'unit', unit, unitDisplay: 'long' }))
  // A language with no names for units gets symbols, which say less than English does.
  if (formats[0].format(2).endsWith(' y')) return []
  return formats.map((format, index) => {
    const pattern = (count: number) =>
      format.formatToParts(count).map((part) => (part.type === 'integer' ? '%(num)d' : part.value))
    return { id: `%(num)d ${UNITS[index]}`, translation: samples.map((count) => pattern(count).join('')) }
  })
}
