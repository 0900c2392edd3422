import { BaseEngine } from '../engine/base'
import { Engine } from '../engine/engine'
import { Engines } from '../engine/engines'
import { FileSystemLoader } from '../loaders/filesystem'
import { isDirectory } from '../loaders/paths'
import { isPlainObject } from '../values'
import { CommandError, type Flags } from './command'
import { defaultExport } from './config-file'

export type AnyEngine = BaseEngine

export function dirsOf(flags: Flags): readonly string[] {
  return (flags.dir ?? []) as readonly string[]
}

async function configuredEngines(flags: Flags): Promise<AnyEngine[]> {
  const config = typeof flags.config === 'string' ? await defaultExport(flags.config) : {}
  if (config instanceof Engines) return config.all() as AnyEngine[]
  if (config instanceof BaseEngine) return [config]
  // An Environment of nuages/nunjucks.
  const { engine } = Object(config) as { engine?: unknown }
  if (engine instanceof BaseEngine) return [engine]
  if (!isPlainObject(config)) {
    const expected = 'an Engine, an Engines or an object of Engine options, from the same copy of nuages as the command'
    throw new CommandError(`The default export of ${flags.config} must be ${expected}.`)
  }
  const fileCharset = flags['file-charset'] as string | undefined
  try {
    return [new Engine(fileCharset === undefined ? config : { ...config, fileCharset })]
  } catch (cause) {
    if (!(cause instanceof TypeError || cause instanceof RangeError)) throw cause
    throw new CommandError(flags.config ? `${flags.config}: ${cause.message}` : cause.message, { cause })
  }
}

/**
 * The engines of `--config` in order, or the one of `--using`, or else one Django engine.
 * The first of them looks in `dirs` before its own loaders.
 */
export async function loadEngines(flags: Flags, dirs = dirsOf(flags)): Promise<AnyEngine[]> {
  const missing = dirs.find((dir) => !isDirectory(dir))
  if (missing !== undefined) throw new CommandError(`${missing} is not a directory.`)
  const all = await configuredEngines(flags)
  const engines = all.filter(({ name }) => flags.using === undefined || name === flags.using)
  if (engines.length === 0) {
    const names = all.map(({ name }) => name).join(', ')
    throw new CommandError(names ? `No engine is called '${flags.using}'. There are: ${names}.` : 'There is no engine.')
  }
  const fileCharset = flags['file-charset'] as string | undefined
  if (dirs.length > 0) engines[0].finder.addLoader('first', new FileSystemLoader(dirs, { fileCharset }))
  return engines
}
