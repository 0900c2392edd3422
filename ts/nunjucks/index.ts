/** `nuages/nunjucks`: the API of the `nunjucks` package. */
import { TemplateError } from '../errors'
import { NunjucksTemplates } from './backend'
import { type ConfigureOptions, Environment } from './environment'
import { setJinjaCompat } from './language'
import { type Callback, FileSystemLoader, Loader, NodeResolveLoader } from './loaders'
import type { Keywords } from './runtime/macro'
import { copySafeness, escape, markSafe, SafeString } from './runtime/safe'
import { isObject, isString } from './runtime/values'
import { Template } from './template'

export type { NunjucksTemplatesOptions } from './backend'
export type { ConfigureOptions } from './environment'
export type { Callback, FileSystemLoaderOptions, ILoader, LoaderSource } from './loaders'
export type { Context } from './runtime/context'
export { Environment, FileSystemLoader, Loader, NodeResolveLoader, NunjucksTemplates, Template }

export const runtime = {
  SafeString,
  markSafe,
  copySafeness,
  makeKeywordArgs: (values: object): Keywords => Object.assign(values as Keywords, { __keywords: true }),
}

export const lib = {
  TemplateError,
  escape,
  isArray: Array.isArray,
  isFunction: (value: unknown): boolean => typeof value === 'function',
  isObject,
  isString,
}

/** The environment that was configured last. */
let current: Environment | undefined

/** Makes an environment for these folders, by default the working one. `render` and `renderString` then use it. */
export function configure(options?: ConfigureOptions): Environment
export function configure(folders: string | readonly string[] | null | undefined, options?: ConfigureOptions): Environment
export function configure(folders?: string | readonly string[] | ConfigureOptions | null, given?: ConfigureOptions): Environment {
  const [paths, options] = isObject(folders) ? [undefined, folders as ConfigureOptions] : [folders as string | undefined, given]
  current = new Environment(new FileSystemLoader(paths, options), options)
  return options?.express ? current.express(options.express) : current
}

export function reset(): void {
  current = undefined
}

export function compile(source: string, env?: Environment, path?: string, eagerCompile?: boolean): Template {
  return new Template(source, env, path, eagerCompile)
}

export function render(name: string, data?: object | null): string
export function render(name: string, callback: Callback<string>): null
export function render(name: string, data: object | null | undefined, callback: Callback<string>): null
export function render(name: string, data?: object | null, callback?: Callback<string>): string | null {
  return (current ?? configure()).render(name, data, callback)
}

export function renderString(source: string, data?: object | null): string
export function renderString(source: string, data: object | null | undefined, callback: Callback<string>): null
export function renderString(source: string, data?: object | null, callback?: Callback<string>): string | null {
  return (current ?? configure()).renderString(source, data, callback)
}

/** Adds `True`, `False`, `None`, slices and Python's methods to every environment. Gives the function that undoes it. */
export function installJinjaCompat(): () => void {
  setJinjaCompat(true)
  return () => setJinjaCompat(false)
}

// For code that TypeScript or Babel has turned into CommonJS. Node's own `import` sees the exports above.
export default {
  Environment,
  FileSystemLoader,
  Loader,
  NodeResolveLoader,
  NunjucksTemplates,
  Template,
  compile,
  configure,
  installJinjaCompat,
  lib,
  render,
  renderString,
  reset,
  runtime,
}
