/** Checks the constant routes and static files of a template against its engine's options. */
import type { Tag } from '../engine/outline/tree'
import { TemplateError } from '../errors'
import type { Source } from '../loaders/finder'
import type { Config } from '../runtime/config'
import { didYouMean } from '../text/suggest'
import { NoReverseMatch } from '../urls/reverse'
import { compileRoutes, type Route } from '../urls/routes'
import type { ProblemKind } from './problem'
import type { Reports } from './reports'

type RouteUse = NonNullable<Tag['route']>
type Fault = readonly [ProblemKind, message: string]

/** A variable may hold anything, so only a constant can fail its converter. */
function fits({ parameters }: Route, args: RouteUse['args']): boolean {
  if (parameters.length !== args.length) return false
  return parameters.every(({ name, accepts }, at) => {
    const given = args[at].keyword === '' ? args[at] : args.find(({ keyword }) => keyword === name)
    return given !== undefined && (given.text === undefined || accepts.test(given.text))
  })
}

function shown(args: RouteUse['args']): string {
  const words = args.map(({ keyword, text }) => (keyword && `${keyword}=`) + (text === undefined ? '…' : JSON.stringify(text)))
  return words.length === 0 ? 'no arguments' : `(${words.join(', ')})`
}

export class AddressChecker {
  #hasManifest = true

  constructor(
    private readonly config: Config,
    private readonly reports: Reports,
  ) {}

  check(source: Source, tag: Tag): void {
    const { route, staticFile, mayBeAbsent } = tag
    const fault = route !== undefined && !mayBeAbsent ? this.#route(route) : staticFile === undefined ? undefined : this.#file(staticFile)
    if (fault !== undefined) this.reports.add(...fault, source, tag)
  }

  #route({ name, args: written }: RouteUse): Fault | undefined {
    const { urls } = this.config
    // A config that is made for the check alone may leave its routes out.
    if (urls === undefined) return undefined
    // Of two keywords with one name, the last counts.
    const args = written.filter(({ keyword }, at) => keyword === '' || written.findLastIndex((other) => other.keyword === keyword) === at)
    if (new Set(args.map(({ keyword }) => keyword === '')).size > 1) {
      return ['route-arguments', `The URL '${name}' takes positional arguments or keyword arguments, but not both.`]
    }
    if (typeof urls === 'function') return args.length === 0 ? this.#ask(name) : undefined
    if (!Object.hasOwn(urls, name)) return ['unknown-route', `No URL is named '${name}'.${didYouMean(name, Object.keys(urls))}`]
    const patterns = [urls[name]].flat()
    if (patterns.flatMap(compileRoutes).some((route) => fits(route, args))) return undefined
    return ['route-arguments', `No URL fits '${name}' with ${shown(args)}. Tried: ${patterns.join(', ')}`]
  }

  #ask(name: string): Fault | undefined {
    try {
      this.config.resolveUrl(name, [], {})
    } catch (error) {
      // Any other error may come from calling the function outside a request.
      if (error instanceof NoReverseMatch) return ['unknown-route', error.message]
    }
    return undefined
  }

  #file(path: string): Fault | undefined {
    try {
      if (this.#hasManifest) this.config.resolveStatic(path)
    } catch (error) {
      if (!(error instanceof TemplateError)) return undefined
      if (error.cause === undefined) return ['missing-static', error.message]
      this.#hasManifest = false
      return ['missing-manifest', `${error.message}. No static file is checked.`]
    }
    return undefined
  }
}
