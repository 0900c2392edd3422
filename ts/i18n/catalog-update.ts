import { chmodSync, mkdirSync, readFileSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { type MergedCatalog, type MergeSettings, type MessagePlace, native, type UsedMessage } from '../native'
import type { Message } from './message'
import { ifPresent, parsing } from './reading'
import { PLURAL_FORMS } from './tables/plural-forms'

export type { MergedCatalog, UsedMessage }
export type MergeOptions = Omit<MergeSettings, 'header'>

/** Joins the uses of each message, in the order of their first. */
export function collectMessages(files: Iterable<readonly [file: string, messages: readonly Message[]]>): UsedMessage[] {
  const uses = new Map<string, { message: Message; plural?: string; notes: Set<string>; places: MessagePlace[] }>()
  for (const [file, messages] of files) {
    for (const message of messages) {
      // The empty id is the catalog's header.
      if (message.id === '' && message.context === undefined) continue
      const key = JSON.stringify([message.context, message.id])
      const use = uses.get(key) ?? { message, notes: new Set(), places: [] }
      uses.set(key, use)
      use.plural ??= message.plural
      use.places.push({ file, line: message.line })
      if (message.comments.length > 0) use.notes.add(message.comments.join('\n'))
    }
  }
  return Array.from(uses.values(), ({ message: { id, context }, plural, notes, places }) => {
    return { id, context, plural, comments: [...notes], places }
  })
}

/** The `Plural-Forms` that Django's catalogs have for a locale, or else for another locale of its language. */
export function pluralForms(locale: string): string | undefined {
  const [language] = locale.split(/[_@]/)
  const find = (part: string) => PLURAL_FORMS.find(([names]) => ` ${names} `.includes(part))?.[1]
  return find(` ${locale} `) ?? find(` ${language} `) ?? find(` ${language}_`)
}

function newHeader(locale: string): string {
  const forms = pluralForms(locale)
  const fields = [
    'Project-Id-Version: ',
    `PO-Revision-Date: ${new Date().toISOString().slice(0, 16).replace('T', ' ')}+0000`,
    'Last-Translator: ',
    'Language-Team: ',
    `Language: ${locale}`,
    'MIME-Version: 1.0',
    'Content-Type: text/plain; charset=UTF-8',
    'Content-Transfer-Encoding: 8bit',
    ...(forms === undefined ? [] : [`Plural-Forms: ${forms}`]),
  ]
  return `${fields.join('\n')}\n`
}

/** The `.po` file at `path`, which need not exist, brought up to date with `messages`. Nothing is written. */
export function mergeCatalog(
  path: string,
  messages: UsedMessage[],
  { locale, ...options }: MergeOptions & { locale: string },
): MergedCatalog & { status: 'created' | 'updated' | 'unchanged' } {
  const old = ifPresent(() => readFileSync(path))
  const settings = { ...options, header: newHeader(locale) }
  const merged = parsing(() => native.mergeCatalog(path, old ?? Buffer.alloc(0), messages, settings))
  if (old === undefined) return { ...merged, status: 'created' }
  return { ...merged, status: old.equals(merged.bytes) ? 'unchanged' : 'updated' }
}

/** Replaces a file in one step, so that a crash leaves the old one whole. Links and permissions are kept. */
export function writeAtomically(path: string, content: string | Uint8Array): void {
  const target = ifPresent(() => realpathSync(path)) ?? path
  const mode = ifPresent(() => statSync(target).mode)
  const draft = `${target}.${process.pid}.tmp`
  mkdirSync(dirname(target), { recursive: true })
  try {
    writeFileSync(draft, content, { flush: true })
    if (mode !== undefined) chmodSync(draft, mode)
    renameSync(draft, target)
  } finally {
    rmSync(draft, { force: true })
  }
}
