/** Answers to what tags ask through `Parser::ask`: things that are the same in every render, and so can become text. */
import type { Language } from '../../i18n/languages'
import { withoutCharge } from '../../limits/bounds'
import { type Answer, native } from '../../native'
import type { Config } from '../config'
import { Flag } from '../settings'
import type { Compiled } from './compiled'

type Answerer = (words: string[], config: Config, language: Language | undefined) => string[] | undefined

/** Between them, these counts reach every form of gettext's plural rules. */
const SAMPLE_COUNTS = [0, 1, 2, 3, 4, 5, 7, 11, 20, 21, 22, 100, 1_000_000]

const ANSWERERS: Readonly<Record<string, Answerer>> = {
  /** The text before the first parameter, then for each: its argument's place, the test for it, and the text after. */
  route([name, positional, ...keywords], { resolveUrl, settings }) {
    const route = resolveUrl.firstRoute?.(name, Number(positional), keywords)
    if (route === undefined || route.parameters.some(({ converter }) => converter === undefined)) return undefined
    const parameters = route.parameters.flatMap(({ name: key, converter, after }, index) => {
      return [String(keywords.length > 0 ? keywords.indexOf(key) : index), converter as string, after]
    })
    return [settings.flags & Flag.ThousandSeparator ? 'grouped' : 'plain', route.start, ...parameters]
  },
  static: ([path], { resolveStatic, hasFixedStatic }) => (hasFixedStatic ? [resolveStatic(path)] : undefined),
  message: ([message, context], _, language) => language && [language.gettext(message, context || undefined)],
  plural([one, many, context], _, language) {
    return language && [...new Set(SAMPLE_COUNTS.map((count) => language.ngettext(one, many, count, context || undefined)))]
  },
}

function answerTo(question: string[], config: Config, language: Language | undefined): Answer[] {
  const [kind, ...subject] = question
  try {
    const words = ANSWERERS[kind](subject, config, language)
    return words?.every((word) => word.isWellFormed()) ? [{ question, words }] : []
  } catch {
    // The tag gives this error itself, if a render reaches it.
    return []
  }
}

export function answersFor(templates: readonly Compiled[], language: Language | undefined): Answer[] {
  const [{ config }] = templates
  // Under `debug`, catalogs and manifests change from one render to the next.
  if (config.debug) return []
  const questions = native.questions(templates.map(({ id }) => id))
  return withoutCharge(() => questions.flatMap((question) => answerTo(question, config, language)))
}
