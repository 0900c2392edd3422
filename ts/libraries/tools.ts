/** Translations, URLs and static files, for code outside a template. */
import type { IncomingMessage } from 'node:http'
import { TemplateError } from '../errors'
import { interpolate } from '../i18n/interpolate'
import type { Config } from '../runtime/config'
import { callFilter, filterIndex, standalone } from '../runtime/native-call'
import type { Render } from '../runtime/render'
import type { Settings } from '../runtime/settings'
import { type Name, plainName } from '../text/name'
import { describe, entriesOf, Kind, kindOf, str } from '../values'
import { isNumeric, isTemporal } from '../values/kind'
import { numberStandIn } from '../values/stand-in'
import type { FilterContext, MessageValues, Tools, UrlArguments } from './types'

function checkedText(what: string, given: unknown): string {
  const text = plainName(given as Name)
  if (typeof text !== 'string') throw new TypeError(`${what} must be a string, not ${describe(given)}.`)
  return text
}

function checkedCount(given: unknown): number | bigint {
  const count = numberStandIn(given) ?? given
  if (!isNumeric(kindOf(count))) throw new TypeError(`The count of a translation must be a number, not ${describe(given)}.`)
  return typeof count === 'bigint' ? count : Number(count)
}

/** Catalogs that come from Python code write a count as `%(count)d`. */
const asTextPlaceholders = (message: string): string => message.replace(/%%|(%\(\w+\))d/g, (all, key) => (key ? `${key}s` : all))

/** @internal */
export class EngineTools implements Tools {
  readonly #config: Config
  readonly #settings: Settings

  constructor(config: Config, settings: Settings) {
    this.#config = config
    this.#settings = settings
  }

  gettext(message: Name, values?: MessageValues): string {
    return this.#translate(undefined, message, values)
  }

  pgettext(context: Name, message: Name, values?: MessageValues): string {
    return this.#translate(checkedText("A message's context", context), message, values)
  }

  ngettext(singular: Name, plural: Name, count: number | bigint, values?: MessageValues): string {
    return this.#translatePlural(undefined, singular, plural, count, values)
  }

  npgettext(context: Name, singular: Name, plural: Name, count: number | bigint, values?: MessageValues): string {
    return this.#translatePlural(checkedText("A message's context", context), singular, plural, count, values)
  }

  url(name: Name, args: UrlArguments = []): string {
    const route = checkedText("A URL's name", name)
    if (Array.isArray(args)) return this.#config.resolveUrl(route, args, {})
    if (kindOf(args) === Kind.Dict) return this.#config.resolveUrl(route, [], Object.fromEntries(entriesOf(args) as [string, unknown][]))
    throw new TypeError(`The arguments of the URL '${route}' must be an array or a plain object, not ${describe(args)}.`)
  }

  static(path: Name): string {
    return this.#config.resolveStatic(checkedText("A static file's path", path))
  }

  #translate(context: string | undefined, message: Name, values: MessageValues | undefined): string {
    const original = checkedText('A message', message)
    return this.#fill(this.#settings.language.gettext(original, context), original, values)
  }

  #translatePlural(context: string | undefined, singular: Name, plural: Name, given: unknown, values: MessageValues | undefined): string {
    const [one, many, count] = [checkedText('A message', singular), checkedText('A message', plural), checkedCount(given)]
    return this.#fill(this.#settings.language.ngettext(one, many, count, context), Number(count) === 1 ? one : many, values)
  }

  /** As in `blocktranslate`, a translation with a wrong placeholder gives way to the original. */
  #fill(translated: string, original: string, values: MessageValues | undefined): string {
    if (values === undefined) return translated
    if (kindOf(values) !== Kind.Dict) throw new TypeError(`A message's values must be a plain object, not ${describe(values)}.`)
    const texts = new Map(entriesOf(values).map(([name, value]) => [String(name), this.#localized(value)]))
    const text = interpolate(asTextPlaceholders(translated), texts) ?? interpolate(asTextPlaceholders(original), texts)
    if (text !== undefined) return text
    throw new TemplateError(`The placeholders of '${original}' cannot be filled from: ${[...texts.keys()].join(', ')}.`)
  }

  #localized(value: unknown): string {
    const kind = kindOf(value)
    const isLocal = isNumeric(kind) || isTemporal(kind) || kind === Kind.None
    return str(isLocal ? callFilter(standalone(this.#settings), filterIndex('value.render'), value) : value)
  }
}

/** @internal The render as it is at one call of a filter. It stays so if the filter waits. */
export class RenderTools extends EngineTools implements FilterContext {
  readonly language: string | null
  readonly timeZone: string
  readonly autoescape: boolean
  readonly request: Request | IncomingMessage | undefined

  constructor({ config, options }: Render, settings: Settings) {
    super(config, settings)
    this.language = settings.language.code
    this.timeZone = settings.zone.name
    this.autoescape = settings.autoescape
    this.request = options?.request
  }
}
