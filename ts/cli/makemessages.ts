import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { collectMessages, mergeCatalog, type MergedCatalog, type MergeOptions, pluralForms, writeAtomically } from '../i18n/catalog-update'
import { isWellFormed, toLanguage, toLocale } from '../i18n/codes'
import { ifPresent } from '../i18n/reading'
import { isDirectory } from '../loaders/paths'
import { type Command, CommandError, type Flags, print, reading, UsageError } from './command'
import { loadEngines } from './config'
import { templateMessages } from './template-messages'

const LOCATIONS = ['full', 'file', 'never'] as const
/** Losing this share of a catalog's entries, and at least this many, suggests a forgotten directory or option. */
const LARGE_LOSS = { share: 0.2, count: 3 }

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

function locationsOf(flags: Flags): MergeOptions['locations'] {
  const given = flags['add-location'] ?? (flags['no-location'] ? 'never' : 'full')
  const locations = LOCATIONS.find((choice) => choice === given)
  if (locations !== undefined) return locations
  throw new UsageError(`--add-location is full, file or never, not '${given}'.`)
}

/** Someone at a terminal is also asked whether to go on. */
async function warnOfLosses(catalogs: readonly (MergedCatalog & { path: string })[]): Promise<void> {
  const warnings = catalogs
    .filter(({ retired, wereActive }) => retired >= Math.max(LARGE_LOSS.count, wereActive * LARGE_LOSS.share))
    .map(({ path, retired, wereActive }) => {
      return `Warning: ${retired} of the ${wereActive} entries in ${path} are in no template, and become obsolete.\n`
    })
  if (warnings.length === 0) return
  const { stdin, stderr, env } = process
  stderr.write(`${warnings.join('')}If code uses them, add --keep-unused. If other templates do, add their --dir.\n`)
  if (!stdin.isTTY || !stderr.isTTY || env.CI) return
  stderr.write('Go on? [y/N] ')
  const { value: answer = '' } = await createInterface({ input: stdin })[Symbol.asyncIterator]().next()
  if (!/^y(es)?$/i.test(answer.trim())) throw new CommandError('No catalog was changed.')
}

function write(path: string, bytes: Uint8Array): void {
  try {
    writeAtomically(path, bytes)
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
    'keep-unused': { type: 'boolean', help: 'Keep the entries and places that come from code' },
    'add-location': { type: 'string', bare: 'full', value: '[TYPE]', help: 'Write places in full, by file, or never' },
    'no-location': { type: 'boolean', help: 'Write no places: the same as --add-location never' },
    'no-wrap': { type: 'boolean', help: 'Do not break long strings over lines' },
  },

  wantsConfig: ({ flags }) => !flags.dir,

  async run({ operands, flags }) {
    if (operands.length > 0) throw new UsageError(`Unexpected '${operands[0]}'. Give a directory as --dir DIR.`)
    const root = (flags['locale-dir'] ?? 'locale') as string
    const locales = localesOf(flags, root)
    const locations = locationsOf(flags)
    const files = await templateMessages(await loadEngines(flags))
    const messages = collectMessages(files)
    // What one engine does not use, another may.
    const keepUnused = flags['keep-unused'] === true || flags.using !== undefined
    const options = { templates: files.map(([file]) => file), keepUnused, locations, wrap: !flags['no-wrap'] }
    // Every catalog is read before any is written, so that a broken one leaves all as they were.
    const catalogs = locales.map((locale) => {
      const path = join(root, locale, 'LC_MESSAGES', 'django.po')
      return { locale, path, ...reading(path, () => mergeCatalog(path, messages, { ...options, locale })) }
    })
    await warnOfLosses(catalogs)
    for (const { path, bytes, status } of catalogs) if (status !== 'unchanged') write(path, bytes)
    const report = catalogs.map(({ locale, path, status, active, untranslated, obsolete }) => {
      const isGuess = status === 'created' && pluralForms(locale) === undefined
      const warning = isGuess ? `The plural rule of ${locale} is not known. Check the Plural-Forms header.\n` : ''
      return `${path}: ${status}; ${active} in use, ${untranslated} to translate, ${obsolete} obsolete\n${warning}`
    })
    await print(report.join(''))
    return 0
  },
}
