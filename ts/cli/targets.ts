/** Which templates `check` and `types` work on. */
import { resolve } from 'node:path'
import type { TemplateError } from '../errors'
import { FileSystemLoader } from '../loaders/filesystem'
import { isDirectory, isInside } from '../loaders/paths'
import { CommandError, type Invocation, type Option, UsageError } from './command'
import { type AnyEngine, loadEngines } from './config'

export const TARGET_OPTIONS: Record<string, Option> = {
  exclude: { type: 'string', multiple: true, value: 'GLOB', help: 'Skip templates whose names match; may be repeated' },
}

/** Files that often lie among templates. */
const BINARY = /\.(avif|gif|ico|jpe?g|png|webp|eot|otf|ttf|woff2?|gz|zip|mo|mp[34]|pdf|pyc)$/i

/** `*` matches any text, slashes too. */
const patternOf = (glob: string): RegExp => new RegExp(`^${glob.replace(/[^\w*]/g, '\\$&').replace(/\*+/g, '.*')}$`)

async function pathOf(engine: AnyEngine, name: string): Promise<string> {
  try {
    return (await engine.finder.find(name)).origin.name
  } catch (error) {
    return (error as TemplateError).templateName ?? (error as NodeJS.ErrnoException).path ?? ''
  }
}

/**
 * The names of each engine's templates; given directories, only of those in them.
 * A directory in which no engine has a template is given to the first engine.
 */
export async function targetsOf({ operands, flags }: Invocation): Promise<Map<AnyEngine, string[]>> {
  const missing = operands.find((dir) => !isDirectory(dir))
  if (missing !== undefined) throw new CommandError(`${missing} is not a directory.`)
  const engines = await loadEngines(flags)
  const skipped = [BINARY, ...((flags.exclude ?? []) as string[]).map(patternOf)]
  const wanted = (names: Iterable<string>) =>
    [...new Set(names)].filter((name) => !skipped.some((form) => form.test(name)))
  const targets = new Map(engines.map((engine) => [engine, engine.finder.list()]))
  if (operands.length === 0 && [...targets.values()].flat().length === 0) {
    throw new UsageError('There are no templates. Give a directory, or a --config whose loaders can list theirs.')
  }

  const dirs = operands.map((dir) => resolve(dir))
  const unclaimed = new Set(dirs)
  for (const [engine, names] of dirs.length > 0 ? targets : []) {
    const chosen = []
    for (const name of names) {
      const path = await pathOf(engine, name)
      const holders = dirs.filter((dir) => isInside(dir, path))
      for (const dir of holders) unclaimed.delete(dir)
      if (holders.length > 0) chosen.push(name)
    }
    targets.set(engine, chosen)
  }
  if (unclaimed.size > 0) {
    const loader = new FileSystemLoader([...unclaimed], { fileCharset: flags['file-charset'] as string | undefined })
    engines[0].finder.addLoader('first', loader)
    targets.set(engines[0], [...(targets.get(engines[0]) ?? []), ...loader.list()])
  }
  return new Map(Array.from(targets, ([engine, names]) => [engine, wanted(names)]))
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`
