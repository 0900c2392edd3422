import { Compiled } from '../runtime/compiled/compiled'
import { type Attempt, TemplateDoesNotExist } from '../errors'
import { LiveContext } from './tag-context'
import type { TagContext } from './types'
import { Library } from './library'
import { FileSystemLoader } from '../loaders/filesystem'
import { describeAttempts } from '../loaders/finder'
import { STANDALONE } from '../loaders/loader'
import type { PathLike } from '../loaders/paths'
import { checkOptions } from '../options/checks'
import { runnableOf } from '../runtime/compiled/runnable'
import type { Renderable } from '../runtime/renderable'
import { str } from '../values'

export interface SsiOptions {
  /** The folders whose files may be read, at any depth. */
  allowedIncludeRoots: readonly PathLike[]
  /** Default: UTF-8. */
  fileCharset?: string
  /** Follow symbolic links that lead out of the roots. */
  followSymlinks?: boolean
}

function read(loader: FileSystemLoader, path: string): { name: string; text: string } {
  const tried: Attempt[] = []
  for (const { name, fetch } of loader.candidatesFor(path, STANDALONE)) {
    const outcome = fetch() as string | { reason: string }
    if (typeof outcome === 'string') return { name, text: outcome }
    tried.push({ name, loaderName: 'ssi', reason: outcome.reason })
  }
  throw new TemplateDoesNotExist(`{% ssi %} finds no such file under allowedIncludeRoots.${describeAttempts(tried)}`, {
    tried,
  })
}

/** The library of `{% ssi path [parsed] %}`, which prints a file as it is, or renders it as a template. */
export function ssi(options: SsiOptions): Library {
  // An empty path, as from an unset variable, would stand for the whole working directory.
  if (!Array.isArray(options?.allowedIncludeRoots) || options.allowedIncludeRoots.includes('')) {
    throw new TypeError("ssi() needs the folders that it may read: ssi({ allowedIncludeRoots: ['/srv/includes'] }).")
  }
  checkOptions('ssi()', options, ['allowedIncludeRoots', 'fileCharset', 'followSymlinks'])
  const { allowedIncludeRoots, ...fileOptions } = options
  const loader = new FileSystemLoader(allowedIncludeRoots, fileOptions)

  return new Library().tag('ssi', (tag) => {
    const [word, flag, ...extra] = tag.args
    if (word === undefined || (flag ?? 'parsed') !== 'parsed' || extra.length > 0) {
      throw tag.error('This tag is written {% ssi path [parsed] %}.')
    }
    const path = tag.compile(word)
    /** Stands for `last`, as a `Template` would. No user ever holds it. */
    const handle = {} as Renderable
    let last: Compiled | undefined
    return function* (context: TagContext): Generator<unknown, unknown> {
      const { name, text } = read(loader, str((yield path.resolve(context)) ?? ''))
      if (flag === undefined) return text
      if (last?.source !== text || last.origin.name !== name) {
        const { store, registry } = LiveContext.holderOf(context)
        last = new Compiled(store, registry, { name, templateName: undefined, loaderName: 'ssi' }, text)
        runnableOf.set(handle, last)
      }
      return yield context.include(handle)
    }
  })
}
