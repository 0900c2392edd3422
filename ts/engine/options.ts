import type { ContextProcessor } from '../request/run-processors'
import { Library } from '../libraries/library'
import type { Limits } from '../limits/limits'
import type { FinderOptions } from '../loaders/finder'
import { isPathLike, type PathLike } from '../loaders/paths'
import { BOOLEAN, type Check, ELSEWHERE, FUNCTION, listOf, OBJECT, STRING } from '../options/checks'
import type { CacheOption } from '../cache/fragments'
import type { StaticFiles } from '../urls/static'
import type { Urls } from '../urls/reverse'
import type { ViteOptions } from '../urls/vite'

/** The options of every backend. */
export interface BaseEngineOptions extends FinderOptions {
  /** What `using` and errors call the engine. Default: `django`, `jinja2`, or a backend's class name in lower case. */
  name?: string
  contextProcessors?: readonly ContextProcessor[]
  /** The language of a render that names none. Default: `en`. */
  language?: string
  /** Folders of gettext catalogs. An earlier one wins. */
  localeDirs?: readonly PathLike[]
  /** An IANA name. Default: `UTC`. */
  timeZone?: string
  /** Default: `/static/`. */
  staticUrl?: string
  /** Default: `/media/`. */
  mediaUrl?: string
}

export interface EngineOptions extends BaseEngineOptions {
  /** Default: true. */
  autoescape?: boolean
  /** Printed for a missing variable; `%s` stands for its name. Default: nothing. */
  stringIfInvalid?: string
  /** Makes a missing variable an error, except where `if`, `firstof` or `default` tests for it. */
  strict?: boolean
  /** `null` prints nothing, booleans print and are written as in JS, and date filters read ISO strings and milliseconds. */
  jsValues?: boolean
  /** For `{% load name %}`. */
  libraries?: Record<string, Library>
  /** Libraries that need no `{% load %}`. */
  builtins?: readonly Library[]
  useThousandSeparator?: boolean
  staticFiles?: StaticFiles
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
  /** Lets a dash inside a delimiter, as in `{%- tag -%}`, trim the white space on that side. */
  whitespaceControl?: boolean
  /** For `{% vite %}`. */
  vite?: ViteOptions
  /** Names that templates may read although they begin with an underscore, such as `_id`. */
  underscoreNames?: readonly string[]
}

const isLibrary = (value: unknown): boolean => value instanceof Library

/** @internal */
export const BASE_CHECKS: Record<keyof BaseEngineOptions, Check> = {
  name: STRING,
  dirs: ELSEWHERE,
  appDirs: BOOLEAN,
  apps: ELSEWHERE,
  loaders: ELSEWHERE,
  debug: BOOLEAN,
  fileCharset: STRING,
  followSymlinks: BOOLEAN,
  contextProcessors: listOf('functions', FUNCTION[1]),
  language: STRING,
  localeDirs: listOf('paths', isPathLike),
  timeZone: STRING,
  staticUrl: STRING,
  mediaUrl: STRING,
}

/** @internal */
export const ENGINE_CHECKS: Record<keyof EngineOptions, Check> = {
  ...BASE_CHECKS,
  autoescape: BOOLEAN,
  stringIfInvalid: STRING,
  strict: BOOLEAN,
  jsValues: BOOLEAN,
  libraries: [
    'an object of Library instances',
    (value) =>
      Object(value) === value &&
      !isLibrary(value) &&
      !Array.isArray(value) &&
      Object.values(value as object).every(isLibrary),
  ],
  builtins: listOf('Library instances', isLibrary),
  useThousandSeparator: BOOLEAN,
  staticFiles: ELSEWHERE,
  urls: ELSEWHERE,
  cache: ELSEWHERE,
  onCacheError: FUNCTION,
  now: FUNCTION,
  limits: OBJECT,
  onIncludeError: FUNCTION,
  multilineTags: BOOLEAN,
  whitespaceControl: BOOLEAN,
  vite: OBJECT,
  underscoreNames: listOf(
    "names, none of which begins with '__'",
    (name) => typeof name === 'string' && !name.startsWith('__'),
  ),
}

/** @internal */
export const BASE_OPTIONS = Object.keys(BASE_CHECKS)

/** @internal Any other option belongs to the backend, even if `Engine` has one of its name. */
export function baseOptionsOf(options: object): BaseEngineOptions {
  return Object.fromEntries(BASE_OPTIONS.map((name) => [name, Reflect.get(options, name) ?? undefined]))
}
