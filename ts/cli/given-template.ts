/** The one template that `render` and `inspect` work on, and its data. */
import { existsSync, readFileSync } from 'node:fs'
import { basename, dirname, resolve, sep } from 'node:path'
import { buffer } from 'node:stream/consumers'
import { Jinja2 } from '../engine/backends/jinja2'
import { noneExists } from '../engine/select'
import { firstFound } from '../loaders/first-found'
import { Engine } from '../engine/engine'
import { FileSystemLoader } from '../loaders/filesystem'
import { type Candidate, Loader, type Settings } from '../loaders/loader'
import type { Renderable } from '../runtime/renderable'
import { decodeText } from '../text/text-file'
import { describe, Kind, kindOf } from '../values'
import { CommandError, type Flags, type Invocation, reading, UsageError } from './command'
import { type AnyEngine, dirsOf, loadEngines } from './config'
import { parseJson } from './json'

const STANDARD_INPUT = '-'

/** Any other operand is a template's name. */
export const isFile = (operand: string): boolean => operand === STANDARD_INPUT || existsSync(operand)

const labelOf = (path: string): string => (path === STANDARD_INPUT ? 'standard input' : path)

async function readBytes(path: string): Promise<Buffer> {
  return path === STANDARD_INPUT ? buffer(process.stdin) : reading(path, () => readFileSync(path))
}

/** Serves the file on the command line, wherever it is. */
class GivenFileLoader extends Loader {
  readonly #name: string
  readonly #path: string
  readonly #bytes: Buffer

  constructor(name: string, path: string, bytes: Buffer) {
    super()
    this.#name = name
    this.#path = path
    this.#bytes = bytes
  }

  read(name: string): Buffer | undefined {
    return name === this.#name ? this.#bytes : undefined
  }

  override candidatesFor(name: string, settings: Settings): readonly Candidate[] {
    return name === this.#name
      ? super.candidatesFor(name, settings).map((found) => ({ ...found, name: this.#path }))
      : []
  }
}

/** The name by which an engine already finds the file. Relative names and same-name parents depend on it. */
async function nameOf(path: string, engine: AnyEngine): Promise<string | undefined> {
  const parts = path.split(sep)
  for (let start = parts.length - 1; start > 0; start--) {
    const name = parts.slice(start).join('/')
    try {
      if (!name.includes('#') && (await engine.finder.find(name)).origin.name === path) return name
    } catch {
      // Another template of that name is no concern here, and this file's own faults come up when it is read.
    }
  }
  return undefined
}

async function fromFile(file: string, engines: readonly AnyEngine[]): Promise<[AnyEngine, Renderable]> {
  const path = resolve(file)
  for (const engine of file === STANDARD_INPUT ? [] : engines) {
    const name = await nameOf(path, engine)
    if (name !== undefined) return [engine, await engine.getTemplateAsync(name)]
  }
  const [engine] = engines
  const name = basename(labelOf(file)).replaceAll('#', '%23')
  engine.finder.addLoader('first', new GivenFileLoader(name, labelOf(file), await readBytes(file)))
  engine.finder.addLoader('last', new FileSystemLoader(dirname(path)))
  return [engine, await engine.getTemplateAsync(name)]
}

async function findTemplate(file: string, engines: readonly AnyEngine[], flags: Flags): Promise<[AnyEngine, Renderable]> {
  const canSearch = flags.config !== undefined || dirsOf(flags).length > 0
  if (isFile(file) || !canSearch) return fromFile(file, engines)
  const search = async (engine: AnyEngine): Promise<[AnyEngine, Renderable]> => [engine, await engine.getTemplateAsync(file)]
  return firstFound(engines, search, noneExists)
}

async function readData(path: string, charset: string | undefined, engine: AnyEngine): Promise<object> {
  const text = decodeText(await readBytes(path), labelOf(path), charset)
  const data = parseJson(text, labelOf(path))
  if (kindOf(data) !== Kind.Dict) {
    throw new CommandError(
      `${labelOf(path)} must hold an object of variables, such as {"name": "…"}, not ${describe(data)}.`,
    )
  }
  // Other languages know nothing of Python's numbers.
  return (engine instanceof Engine || engine instanceof Jinja2 ? data : JSON.parse(text)) as object
}

export interface Given {
  readonly template: Renderable
  /** Absent without `--data`. */
  readonly data: object | undefined
}

export async function givenTemplate({ operands, flags }: Invocation): Promise<Given> {
  if (operands.length !== 1) throw new UsageError('Give one template: a file, or a name to look for in --dir.')
  const [file] = operands
  const given = flags as Record<string, string | undefined>
  if (file === STANDARD_INPUT && given.data === file) throw new UsageError('Only one file can be standard input.')
  const [engine, template] = await findTemplate(file, await loadEngines(flags), flags)
  return { template, data: given.data === undefined ? undefined : await readData(given.data, given['file-charset'], engine) }
}
