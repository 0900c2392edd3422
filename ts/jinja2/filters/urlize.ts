/** `urlize`, which takes other addresses than Django's filter of that name. */
import { TemplateError } from '../../errors'
import { spend, STEP } from '../../limits/bounds'
import { SafeString } from '../../text/safe'
import { truthy } from '../../values/truth'
import { countCodePoints, SPACE, sliceText, splitWords } from '../../values/text'
import { integer } from '../values/arithmetic'
import { eachOf } from '../values/collections'
import { htmlOf, made, type Text } from '../values/printing'
import { string } from '../values/strings'
import type { Use } from './use'

const LETTER = '\\p{L}\\p{N}_'
const WORD = new RegExp(`[^${SPACE}]+`, 'g')
const NAMED_HOST = `(?:https?://|www\\.)(?:[${LETTER}%-]+\\.)*(?:[a-z]{2,63}|xn--[${LETTER}%]{2,59})`
const BARE_HOST = `(?:[${LETTER}%-]{2,63}\\.)+(?:com|net|int|edu|gov|org|info|mil)`
const NUMERIC_HOST = 'https?://(?:\\d{1,3}(?:\\.\\d{1,3}){3}|\\[(?:[\\da-f]{0,4}:){2}(?:[\\da-f]{0,4}:?){1,6}\\])'
const WEB_ADDRESS = new RegExp(`^(?:${NAMED_HOST}|${BARE_HOST}|${NUMERIC_HOST})(?::\\d{1,5})?(?:[/?#].*)?$`, 'ius')
const MAIL_DOMAIN = new RegExp(`^[${LETTER}][${LETTER}.-]*\\.[${LETTER}]+$`, 'u')
const SCHEME = new RegExp(`^[${LETTER}.+-]{2,}:/{0,2}$`, 'u')
const CLOSERS = [')', '.', ',', '>', '&gt;']
const BRACKETS = [['(', ')'], ['<', '>'], ['&lt;', '&gt;']]

function isMail(text: string): boolean {
  const at = text.lastIndexOf('@')
  return at > 0 && MAIL_DOMAIN.test(text.slice(at + 1))
}

const countOf = (text: string, part: string): number => text.split(part).length - 1

/** Takes the punctuation off both ends of a word, but for the brackets that close those inside it. */
function peel(word: string): [head: string, middle: string, tail: string] {
  const [head] = /^(?:[(<]|&lt;)*/.exec(word) as string[]
  let end = word.length
  const closerAtEnd = (): string | undefined => CLOSERS.find((closer) => end - closer.length >= head.length && word.endsWith(closer, end))
  for (let closer = closerAtEnd(); closer !== undefined; closer = closerAtEnd()) end -= closer.length
  for (const [open, close] of end === word.length ? [] : BRACKETS) {
    const middle = word.slice(head.length, end)
    const opened = countOf(middle, open)
    if (opened <= countOf(middle, close)) continue
    for (let left = opened; left > 0 && word.includes(close, end); left--) end = word.indexOf(close, end) + close.length
  }
  return [head, word.slice(head.length, end), word.slice(end)]
}

export function urlize(this: Use, value: unknown, limit: unknown, nofollow: unknown, target: unknown, rel: unknown, extra: unknown): Text {
  const relations = new Set([...(truthy(rel) ? splitWords(string(rel)) : []), ...(truthy(nofollow) ? ['nofollow'] : []), 'noopener'])
  const attributes = ` rel="${htmlOf([...relations].toSorted().join(' '))}"${truthy(target) ? ` target="${htmlOf(target)}"` : ''}`
  const schemes = eachOf(extra ?? []).map(string)
  const wrong = schemes.find((scheme) => !SCHEME.test(scheme))
  if (wrong !== undefined) throw new TemplateError(`'${wrong}' is not the start of a URI.`)
  const longest = limit === undefined || limit === null ? Infinity : integer(limit)
  const link = (text: string): string => {
    if (WEB_ADDRESS.test(text)) {
      const label = countCodePoints(text) > longest ? `${sliceText(text, 0, longest)}...` : text
      return `<a href="${/^https?:\/\//.test(text) ? '' : 'https://'}${text}"${attributes}>${label}</a>`
    }
    if (text.startsWith('mailto:') && isMail(text.slice(7))) return `<a href="${text}">${text.slice(7)}</a>`
    if (!/^(?:www\.|@)|:/.test(text) && isMail(text)) return `<a href="mailto:${text}">${text}</a>`
    return schemes.some((scheme) => text !== scheme && text.startsWith(scheme)) ? `<a href="${text}"${attributes}>${text}</a>` : text
  }
  const html = htmlOf(value).replace(WORD, (word) => {
    // A pattern may go back over a long word from each of its dots.
    spend((8 + schemes.length) * STEP + attributes.length + word.length * (8 + (word.length >> 6)))
    const [head, middle, tail] = peel(word)
    return head + link(middle) + tail
  })
  return this.escapes ? new SafeString(made(html)) : made(html)
}
