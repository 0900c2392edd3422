import type { ContextProcessor } from '../request/run-processors'
import { Library } from '../libraries/library'
import type { Limits } from '../limits/limits'
import type { FinderOptions } from '../loaders/finder'
import type { PathLike } from '../loaders/paths'
import { BOOLEAN, type Check, checkValues, FUNCTION, listOf, STRING } from '../options/checks'
import type { CacheOption } from '../cache/fragments'
import type { StaticFiles } from '../urls/static'
import type { Urls } from '../urls/reverse'

export interface EngineOptions extends FinderOptions {
  /** Shown in errors. Default: `django`. */
  name?: string
  /** Default: true. */
  autoescape?: boolean
  /** Printed for a missing variable; `%s` stands for its name. Default: nothing. */
  stringIfInvalid?: string
  /** Makes a missing variable an error, except where `if`, `firstof` or `default` tests for it. */
  strict?: boolean
  /** For `{% load name %}`. */
  libraries?: Record<string, Library>
  /** Libraries that need no `{% load %}`. */
  builtins?: readonly Library[]
  contextProcessors?: readonly ContextProcessor[]
  /** Default: `en`. */
  language?: string
  /** Folders of gettext catalogs. An earlier one wins. */
  localeDirs?: readonly PathLike[]
  /** An IANA name. Default: `UTC`. */
  timeZone?: string
  useThousandSeparator?: boolean
  /** Default: `/static/`. */
  staticUrl?: string
  staticFiles?: StaticFiles
  /** Default: `/media/`. */
  mediaUrl?: string
  urls?: Urls
  /** Where `{% cache %}` keeps fragments. Default: a bounded store in memory. */
  cache?: CacheOption
  /** Hears of a store that fails. Default: a process warning. */
  onCacheError?: (error: unknown) => void
  /** The clock. */
  now?: () => Date
  limits?: Partial<Limits>
  /** Takes the error of a failing include, which then prints nothing. It is not used under `debug`. */
  onIncludeError?: (error: unknown) => void
  /** Lets a tag span lines. Django prints such a tag as text. */
  multilineTags?: boolean
  /** Names that templates may read although they begin with an underscore, such as `_id`. */
  underscoreNames?: readonly string[]
}

const isLibrary = (value: unknown): boolean => value instanceof Library
/** Checked by the code that takes it. */
const ELSEWHERE: Check = ['', () => true]

const CHECKS: Record<keyof EngineOptions, Check> = {
  name: STRING,
  dirs: ELSEWHERE,
  appDirs: BOOLEAN,
  apps: ELSEWHERE,
  loaders: ELSEWHERE,
  debug: BOOLEAN,
  fileCharset: STRING,
  autoescape: BOOLEAN,
  stringIfInvalid: STRING,
  strict: BOOLEAN,
  libraries: [
    'an object of Library instances',
    (value) =>
      Object(value) === value &&
      !isLibrary(value) &&
      !Array.isArray(value) &&
      Object.values(value as object).every(isLibrary),
  ],
  builtins: listOf('Library instances', isLibrary),
  contextProcessors: listOf('functions', FUNCTION[1]),
  language: STRING,
  localeDirs: listOf('paths', (value) => typeof value === 'string' || value instanceof URL),
  timeZone: STRING,
  useThousandSeparator: BOOLEAN,
  staticUrl: STRING,
  staticFiles: ELSEWHERE,
  mediaUrl: STRING,
  urls: ELSEWHERE,
  cache: ELSEWHERE,
  onCacheError: FUNCTION,
  now: FUNCTION,
  limits: ['an object', (value) => typeof value === 'object' && value !== null],
  onIncludeError: FUNCTION,
  multilineTags: BOOLEAN,
  underscoreNames: listOf(
    "names, none of which begins with '__'",
    (name) => typeof name === 'string' && !name.startsWith('__'),
  ),
}

/** @internal */
export function checkEngineOptions(options: EngineOptions): void {
  checkValues('Engine', options, CHECKS)
}
