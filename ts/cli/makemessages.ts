import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { collectMessages, mergeCatalog, pluralForms, writeAtomically } from '../i18n/catalog-update'
import { isWellFormed, toLanguage, toLocale } from '../i18n/codes'
import { ifPresent } from '../i18n/reading'
import { isDirectory } from '../loaders/paths'
import { type Command, CommandError, type Flags, print, reading, UsageError } from './command'
import { loadEngines } from './config'
import { templateMessages } from './template-messages'

function localesOf(flags: Flags, root: string): string[] {
  const named = ((flags.locale ?? []) as readonly string[]).map((code) => {
    if (isWellFormed(toLanguage(code))) return toLocale(toLanguage(code))
    throw new UsageError(`'${code}' is not a language code, such as de, pt-br or zh_Hans.`)
  })
  const folders = flags.all ? (ifPresent(() => readdirSync(root)) ?? []) : []
  const locales = [...new Set([...named, ...folders.filter((name) => isDirectory(join(root, name, 'LC_MESSAGES')))])]
  if (locales.length > 0) return locales
  throw new UsageError(`${flags.all ? `There are no catalogs in ${root} yet. ` : ''}Name a language with --locale.`)
}

function write(path: string, text: string): void {
  try {
    writeAtomically(path, text)
  } catch (cause) {
    throw new CommandError(`Cannot write ${path}: ${(cause as Error).message}`, { cause })
  }
}

export const command: Command = {
  usage: '--locale CODE [--dir DIR] [OPTIONS]',
  options: {
    locale: { type: 'string', short: 'l', multiple: true, value: 'CODE', help: 'A language; may be repeated' },
    all: { type: 'boolean', short: 'a', help: 'Every language that already has a catalog' },
    'locale-dir': { type: 'string', value: 'DIR', help: 'Where the catalogs are (locale)' },
    'keep-unused': { type: 'boolean', help: 'Leave entries active even if no template uses them' },
  },

  async run({ operands, flags }) {
    if (operands.length > 0) throw new UsageError(`Unexpected '${operands[0]}'. Give a directory as --dir DIR.`)
    const root = (flags['locale-dir'] ?? 'locale') as string
    const locales = localesOf(flags, root)
    const messages = collectMessages(await templateMessages(await loadEngines(flags)))
    // What one engine does not use, another may.
    const keepUnused = flags['keep-unused'] === true || flags.using !== undefined
    // Every catalog is read before any is written, so that a broken one leaves all as they were.
    const catalogs = locales.map((locale) => {
      const path = join(root, locale, 'LC_MESSAGES', 'django.po')
      return { locale, path, ...reading(path, () => mergeCatalog(path, messages, { locale, keepUnused })) }
    })
    for (const { path, text, status } of catalogs) if (status !== 'unchanged') write(path, text)
    const report = catalogs.map(({ locale, path, status, active, untranslated, obsolete }) => {
      const isGuess = status === 'created' && pluralForms(locale) === undefined
      const warning = isGuess ? `The plural rule of ${locale} is not known. Check the Plural-Forms header.\n` : ''
      return `${path}: ${status}; ${active} in use, ${untranslated} to translate, ${obsolete} obsolete\n${warning}`
    })
    await print(report.join(''))
    return 0
  },
}
