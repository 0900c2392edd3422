/** `{% trans %}` and the gettext family, on the catalogs of the render's language. */
import { TemplateError } from '../errors'
import type { Language } from '../i18n/languages'
import type { Render } from '../runtime/render'
import { isSafe, SafeString } from '../text/safe'
import { isNumeric, settledKind } from '../values/kind'
import { call } from './calls'
import { dictFrom } from './values/collections'
import { type CallSite, methodsFrom } from './values/objects'
import { convert, fill, type Pattern, patternOf } from './values/percent'
import { htmlOf, made, str } from './values/printing'
import type { Definition, Definitions, Keywords } from './values/signature'
import { string } from './values/strings'
import { useUndefined } from './values/undefined'

/** What is no number counts as several. */
function countOf(value: unknown): number | bigint {
  if (!isNumeric(settledKind(value))) return value === undefined ? useUndefined(2) : 2
  return typeof value === 'bigint' ? value : Number(value)
}

const MOST_COUNTS_KEPT = 200

/** One `{% trans %}`. It remembers the translations that it has last used. */
class Message {
  #language: Language | undefined
  #texts: (string | undefined)[] = []
  readonly #byCount = new Map<unknown, Pattern>()

  constructor(
    private readonly context: string | undefined,
    private readonly singular: string,
    private readonly plural: string | undefined,
    readonly names: readonly string[],
    readonly countAt: number,
  ) {}

  /** The finished texts by count, for a message that has no other variable. */
  textsFor(language: Language): (string | undefined)[] {
    if (language !== this.#language) {
      this.#language = language
      this.#texts = []
      this.#byCount.clear()
    }
    return this.#texts
  }

  patternFor(language: Language, given: unknown): Pattern {
    this.textsFor(language)
    if (this.#byCount.size > MOST_COUNTS_KEPT) this.#byCount.clear()
    const { context, singular, plural } = this
    const count = plural === undefined ? 0 : countOf(given)
    let pattern = this.#byCount.get(count)
    if (pattern === undefined) {
      pattern = this.#parse(plural === undefined ? language.gettext(singular, context) : language.ngettext(singular, plural, count, context))
      this.#byCount.set(count, pattern)
    }
    return pattern
  }

  #parse(text: string): Pattern {
    const { start, conversions } = patternOf(text)
    if (conversions.length > 0 || this.names.length === 0) return { start, conversions }
    // Text that names no variable in braces may still have placeholders for those that the tag declares.
    const known = Array.from(start.matchAll(/%(?:\((\w+)\)s)?/g)).every(([, name]) => this.names.includes(name))
    return known ? patternOf(start) : { start, conversions }
  }
}

export const message = (...parts: ConstructorParameters<typeof Message>): Message => new Message(...parts)

export function translate(language: Language, source: Message, values: readonly unknown[], escapes: boolean): string {
  const count = values.length === 0 ? 0 : values[0]
  if (values.length > 1 || typeof count !== 'number' || count >>> 0 !== count || count >= MOST_COUNTS_KEPT) return fillIn(language, source, values, escapes)
  return (source.textsFor(language)[count] ??= fillIn(language, source, values, escapes))
}

function fillIn(language: Language, source: Message, values: readonly unknown[], escapes: boolean): string {
  const { start, conversions } = source.patternFor(language, values[source.countAt])
  let text = start
  for (const conversion of conversions) {
    const { key = '', type, width, precision, after } = conversion
    const at = source.names.indexOf(key)
    if (at === -1 && key !== 'num') throw new TemplateError(`The translation has a placeholder '${key}', which the message lacks.`)
    const value = values[at === -1 ? source.countAt : at]
    const isPlain = type === 's' && width === '' && precision === undefined
    text += (isPlain ? (escapes && typeof value !== 'number' ? htmlOf(value) : str(value)) : convert(conversion, () => value, escapes)) + after
  }
  return made(text)
}

function gettextFunction(hasContext: boolean, hasPlural: boolean): Definition<CallSite> {
  const [first, texts] = [Number(hasContext), 1 + Number(hasContext) + Number(hasPlural)]
  function run(this: CallSite, render: Render, values: unknown[], keywords: Keywords): unknown {
    const expected = texts + Number(hasPlural)
    if (values.length !== expected) throw new TemplateError(`${this.quote}() takes ${expected} positional arguments, not ${values.length}.`)
    const { language } = render.settings
    const context = hasContext ? string(values[0]) : undefined
    const one = string(values[first])
    const text = hasPlural ? language.ngettext(one, string(values[first + 1]), countOf(values[texts]), context) : language.gettext(one, context)
    // A message from the data is not trusted.
    const isTrusted = this.quoted >= texts || values.slice(first, texts).every(isSafe)
    const result = this.escapes && isTrusted ? new SafeString(text) : text
    if (!text.includes('%')) return result
    // With no values given, placeholders are left for a `%` or a `format` that follows.
    const open = text.replaceAll('%%', '')
    if (keywords.size === 0 && (hasPlural ? open.replaceAll('%(num)', '') : open).includes('%')) return result
    return fill(result, [], dictFrom([...(hasPlural ? [['num', values[texts]] as const] : []), ...keywords]))
  }
  return ['*', run]
}

const DEFINITIONS: Definitions<CallSite> = {
  _: gettextFunction(false, false),
  gettext: gettextFunction(false, false),
  ngettext: gettextFunction(false, true),
  pgettext: gettextFunction(true, false),
  npgettext: gettextFunction(true, true),
}

export const GETTEXT_FUNCTIONS = methodsFrom(DEFINITIONS, true)

/** Calls one of the gettext family with nothing but quoted text. Readers use the result again, for the same language. */
export function callForMessage(render: Render, site: CallSite, callee: unknown, owner: unknown, values: unknown[]): unknown {
  const result = call(render, site, callee, owner, values)
  site.language = GETTEXT_FUNCTIONS.get(site.quote) === callee ? render.settings.language : undefined
  site.checked = callee
  return (site.message = result)
}
