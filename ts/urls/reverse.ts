import { TemplateError } from '../errors'
import { quoter } from '../text/quote'
import { compileRoutes, type Route } from './routes'
import { plain } from '../values/wrappers'
import { didYouMean } from '../text/suggest'
import { checkTextSize } from '../limits/bounds'
import { describe, isPlainObject, Kind, kindOf, textOf } from '../values/kind'
import { repr, str } from '../values/print'

/**
 * What `{% url %}` reverses: a table from names to patterns, such as `/posts/<int:pk>/` or `/posts/:id`, or a function
 * that returns the URL, and nothing when there is no match. Of several patterns, the first that fits is used.
 */
export type Urls =
  | Record<string, string | readonly string[]>
  | ((name: string, args: unknown[], kwargs: Record<string, unknown>) => string | null | undefined)

/** @internal */
export interface UrlResolver {
  /** Where no route fits, an optional URL is empty. Templates ask for those often, and an error takes long to make. */
  (name: string, args: unknown[], kwargs: Record<string, unknown>, isOptional?: boolean): string
  /** For a table: the route that is tried first for so many positional arguments, or for these keywords. */
  firstRoute?(name: string, positional: number, keywords: readonly string[]): Route | undefined
}

/** No route has the name, or fits the arguments, that `{% url %}` gave. */
export class NoReverseMatch extends TemplateError {
  static {
    this.prototype.name = 'NoReverseMatch'
  }
}

const quotePath = quoter("!$&'()*+,;=/:@")
const LONGEST_SHOWN = 200

function describeCall(name: string, args: unknown[], kwargs: Record<string, unknown>): string {
  const shown = [...args.map(repr), ...Object.entries(kwargs).map(([key, value]) => `${key}=${repr(value)}`)].join(', ')
  if (shown === '') return `'${name}' with no arguments`
  return `'${name}' with (${shown.length > LONGEST_SHOWN ? `${shown.slice(0, LONGEST_SHOWN)}…` : shown})`
}

function fill({ start, parameters }: Route, args: unknown[], kwargs: Record<string, unknown>): string | undefined {
  let url = start
  for (let at = 0; at < parameters.length; at++) {
    const { name, accepts, after } = parameters[at]
    if (args.length === 0 && !Object.hasOwn(kwargs, name)) return undefined
    const text = str(args.length > 0 ? args[at] : kwargs[name])
    if (!accepts.test(text)) return undefined
    url += quotePath(text) + after
    checkTextSize(url.length)
  }
  // Two slashes would make the path a link to another host.
  return url.startsWith('//') ? `/%2F${url.slice(2)}` : url
}

function compileEntry(name: string, entry: unknown): { patterns: string[]; routes: Route[] } {
  const patterns = [entry].flat()
  if (patterns.length === 0 || !patterns.every((pattern) => typeof pattern === 'string')) {
    throw new TypeError(`urls['${name}'] must be a pattern or a list of patterns, but is ${describe(entry)}`)
  }
  const routes = patterns.flatMap(compileRoutes).map(({ start, parameters }) => ({
    start: quotePath(start),
    parameters: parameters.map((parameter) => ({ ...parameter, after: quotePath(parameter.after) })),
  }))
  return { patterns, routes }
}

function tableResolver(urls: object): UrlResolver {
  const table = new Map(Object.entries(urls).map(([name, entry]) => [name, compileEntry(name, entry)]))
  const resolve: UrlResolver = (name, args, kwargs, isOptional) => {
    const named = Object.keys(kwargs).length
    if (named > 0 && args.length > 0) {
      throw new TemplateError(`The URL '${name}' takes positional arguments or keyword arguments, but not both`)
    }
    const entry = table.get(name)
    if (entry === undefined && isOptional) return ''
    if (entry === undefined) throw new NoReverseMatch(`No URL is named '${name}'.${didYouMean(name, table.keys())}`)
    for (const route of entry.routes) {
      const url = route.parameters.length === named + args.length ? fill(route, args, kwargs) : undefined
      if (url !== undefined) return url
    }
    if (isOptional) return ''
    throw new NoReverseMatch(`No URL fits ${describeCall(name, args, kwargs)}. Tried: ${entry.patterns.join(', ')}`)
  }
  resolve.firstRoute = (name, positional, keywords) => {
    const fits = ({ parameters }: Route): boolean =>
      parameters.length === positional + keywords.length &&
      (keywords.length === 0 || (positional === 0 && parameters.every((parameter) => keywords.includes(parameter.name))))
    return table.get(name)?.routes.find(fits)
  }
  return resolve
}

function functionResolver(reverse: Extract<Urls, Function>): UrlResolver {
  return (name, args, kwargs, isOptional) => {
    const named = Object.fromEntries(Object.entries(kwargs).map(([key, value]) => [key, plain(value)]))
    const url: unknown = reverse(name, args.map(plain), named)
    if ((url === null || url === undefined) && isOptional) return ''
    if (url === null || url === undefined) throw new NoReverseMatch(`No URL fits ${describeCall(name, args, kwargs)}`)
    if (kindOf(url) === Kind.Str || url instanceof URL) return textOf(url)
    throw new TemplateError(`The 'urls' function must return a string, but gave ${describe(url)} for '${name}'`)
  }
}

/** @internal */
export function urlResolver(urls: Urls | undefined): UrlResolver {
  if (typeof urls === 'function') return functionResolver(urls)
  if (isPlainObject(urls)) return tableResolver(urls)
  if (urls !== undefined)
    throw new TypeError(`'urls' must be a table of patterns or a function, but is ${describe(urls)}`)
  return (name, _args, _kwargs, isOptional) => {
    if (isOptional) return ''
    throw new NoReverseMatch(`No URL is named '${name}': the engine has no 'urls' option`)
  }
}
