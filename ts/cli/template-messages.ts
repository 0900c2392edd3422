/** Finds the messages in the templates of every configured engine. */
import { isAbsolute, relative, sep } from 'node:path'
import { Engine } from '../engine/engine'
import { TemplateDoesNotExist, TemplateError } from '../errors'
import { extractDjangoMessages } from '../i18n/extract'
import type { Message } from '../i18n/message'
import { sameOrigin, type Source, type SourceFinder } from '../loaders/finder'
import type { Origin } from '../loaders/origin'
import { CommandError } from './command'
import type { AnyEngine } from './config'

type Extractor = (source: string, name: string) => Message[]
type FileMessages = readonly [file: string, messages: Message[]]

const NOT_TEXT = /\.(?:avif|eot|gif|gz|ico|jpe?g|mo|mp[34]|otf|pdf|png|pyc|ttf|web[mp]|woff2?|zip)$/i

function extractorOf(engine: AnyEngine): Extractor | undefined {
  if (!(engine instanceof Engine)) return (engine as { extractMessages?: Extractor }).extractMessages?.bind(engine)
  const { options } = Engine.storeOf(engine).registry
  return (source, name) => extractDjangoMessages(source, name, options)
}

/** Also the templates that others of the same name hide, because those can extend them. */
async function* sourcesOf(finder: SourceFinder): AsyncIterable<Source> {
  for (const name of finder.list().filter((listed) => !NOT_TEXT.test(listed))) {
    const seen: Origin[] = []
    try {
      for (;;) {
        const source = await finder.find(name, seen)
        if (seen.some((origin) => sameOrigin(origin, source.origin))) break
        seen.push(source.origin)
        yield source
      }
    } catch (error) {
      if (!(error instanceof TemplateDoesNotExist)) throw error
    }
  }
}

/** The same on every machine, so that a catalog changes only when its templates do. */
function shownPath({ name }: Origin): string {
  return isAbsolute(name) ? relative('.', name).replaceAll(sep, '/') : name
}

/** Each template's path with its messages. Throws if one cannot be read: its entries would turn obsolete. */
export async function templateMessages(engines: readonly AnyEngine[]): Promise<FileMessages[]> {
  const found: FileMessages[] = []
  const faults = new Map<string, TemplateError>()
  for (const engine of engines) {
    const extract = extractorOf(engine)
    if (extract === undefined) {
      process.stderr.write(`The engine '${engine.name}' has no extractMessages method, so its templates are skipped.\n`)
      continue
    }
    for await (const { origin, text } of sourcesOf(engine.finder)) {
      const path = shownPath(origin)
      try {
        found.push([path, extract(text, path)])
      } catch (error) {
        if (!(error instanceof TemplateError)) throw error
        faults.set(path, error)
      }
    }
  }
  // Engines may share a directory, where a template is valid for only one of them.
  for (const [path] of found) faults.delete(path)
  if (faults.size > 0) {
    const report = Array.from(faults.values(), ({ name, message }) => `${name}: ${message}\n`)
    throw new CommandError(`${report.join('')}No catalog was changed.`)
  }
  if (found.length === 0) throw new CommandError('No templates were found. Give their directory as --dir DIR.')
  return found.toSorted(([a], [b]) => (a < b ? -1 : Number(a > b)))
}
