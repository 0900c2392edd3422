/** The filters of text. */
import { checkListSize, spend, STEP } from '../../limits/bounds'
import { lengthAfterReplacing } from '../runtime/methods'
import { copySafeness, escape as escapeText, isSafe, SafeString } from '../runtime/safe'
import { payForText, weighed } from '../runtime/values'
import { orEmpty, refuse, textFor } from './arguments'

const asText = (value: unknown): string => (typeof value === 'string' ? value : String((weighed(value ?? '') as object).toString()))

/** The result of a filter, which is safe if its input was. */
function like(input: unknown, text: string): string | SafeString {
  payForText(text.length)
  return typeof input === 'string' ? text : copySafeness(input, text)
}

function spaces(count: unknown): string {
  const length = Math.max(0, Math.ceil(Number(weighed(count))) || 0)
  payForText(length)
  return ' '.repeat(length)
}

function capitalized(text: string): string {
  const lowered = text.toLowerCase()
  return lowered.charAt(0).toUpperCase() + lowered.slice(1)
}

export const capitalize = (value: unknown): unknown => like(value, capitalized(textFor('capitalize', orEmpty(value))))
export const title = (value: unknown): unknown => like(value, textFor('title', orEmpty(value)).split(' ').map(capitalized).join(' '))
export const lower = (value: unknown): unknown => textFor('lower', orEmpty(value)).toLowerCase()
export const upper = (value: unknown): unknown => textFor('upper', orEmpty(value)).toUpperCase()
export const trim = (value: unknown): unknown => like(value, textFor('trim', value).trim())

export const safe = (value: unknown): unknown => (isSafe(value) ? value : new SafeString(asText(value)))
export const escape = (value: unknown): unknown => (isSafe(value) ? value : forceescape(value))

export function forceescape(value: unknown): SafeString {
  const text = escapeText(asText(value))
  payForText(text.length)
  return new SafeString(text)
}

export function string(value: unknown): unknown {
  if (value === undefined || value === null) refuse('string', 'a value', value)
  return isSafe(value) ? value : asText(value)
}

export function center(given: unknown, width?: unknown): unknown {
  const value = orEmpty(given) as string
  const missing = ((weighed(width) || 80) as number) - value.length
  if (missing <= 0) return value
  return like(value, spaces(missing / 2 - (missing % 2)) + weighed(value) + spaces(missing / 2))
}

export function indent(value: unknown, width?: unknown, indentsFirst?: unknown): unknown {
  if (orEmpty(value) === '') return ''
  const text = textFor('indent', value)
  const margin = spaces(width || 4)
  let indented = indentsFirst ? margin : ''
  let copied = 0
  for (let end = text.indexOf('\n'); end !== -1; end = text.indexOf('\n', copied)) {
    indented += text.slice(copied, (copied = end + 1)) + margin
  }
  return like(value, indented + text.slice(copied))
}

export function nl2br(value: unknown): unknown {
  return value === undefined || value === null ? '' : like(value, textFor('nl2br', value).replace(/\r?\n/g, '<br />\n'))
}

export function replace(value: unknown, old: unknown, replacement: unknown, most: unknown = -1): unknown {
  if (old instanceof RegExp) {
    const text = textFor('replace', value)
    payForText(lengthAfterReplacing(text, old, replacement))
    return text.replace(old, replacement as string)
  }
  if (typeof old !== 'string' && typeof old !== 'number') return value
  const input = typeof value === 'number' ? String(value) : value
  if (typeof input !== 'string' && !isSafe(input)) return value
  const text = textFor('replace', input)
  const sought = String(old)
  if (sought !== '' && (most === 0 || !text.includes(sought))) return input
  const added = '' + (weighed(replacement) as string)
  if (sought === '') {
    checkListSize(text.length)
    payForText((text.length + 1) * (added.length + 1))
    return like(input, (replacement as string) + text.split('').join(replacement as string) + (replacement as string))
  }
  let replaced = ''
  let copied = 0
  weighed(most)
  for (let at = text.indexOf(sought), count = 0; at !== -1 && (most === -1 || count < (most as number)); count++) {
    replaced += text.slice(copied, at) + added
    copied = at + sought.length
    at = text.indexOf(sought, copied)
    spend(STEP)
  }
  return like(input, replaced + text.slice(copied))
}

/** Removes tags and comments. A regular expression would search to the end for each one that is never closed. */
function withoutTags(text: string): string {
  const opening = /<\/?[a-z][a-z0-9]*\b|<!--/gi
  const [lastTagEnd, lastCommentEnd] = [text.lastIndexOf('>'), text.lastIndexOf('-->')]
  let kept = ''
  let copied = 0
  for (let match = opening.exec(text); match !== null; match = opening.exec(text)) {
    const [closing, last] = match[0] === '<!--' ? ['-->', lastCommentEnd] : ['>', lastTagEnd]
    if (last < opening.lastIndex) continue
    kept += text.slice(copied, match.index)
    opening.lastIndex = copied = text.indexOf(closing, opening.lastIndex) + closing.length
  }
  return kept + text.slice(copied)
}

export function striptags(value: unknown, keepsLines?: unknown): unknown {
  const text = withoutTags(textFor('striptags', orEmpty(value))).trim()
  if (!keepsLines) return like(value, text.replace(/\s+/g, ' '))
  return like(value, text.replace(/ +/g, ' ').replace(/^ | $/gm, '').replaceAll('\r\n', '\n').replace(/\n{3,}/g, '\n\n'))
}

export function truncate(given: unknown, most?: unknown, cutsWords?: unknown, ending?: unknown): unknown {
  const value = orEmpty(given)
  const length = (weighed(most) || 255) as number
  if ((value as string).length <= length) return value
  const text = textFor('truncate', value)
  const space = cutsWords ? -1 : text.lastIndexOf(' ', length)
  return like(given, text.substring(0, space === -1 ? length : space) + (weighed(ending ?? '...') as string))
}

export function wordcount(value: unknown): number | null {
  return value ? (textFor('wordcount', value).match(/\w+/g)?.length ?? null) : null
}

const EMAIL = /^[\w.!#$%&'*+/=?^`{|}~-]+@[a-z\d-]+(?:\.[a-z\d-]+)+$/i

export function urlize(value: unknown, most?: unknown, addsNofollow?: unknown): string {
  const length = Number.isNaN(weighed(most)) ? Infinity : (most as number | undefined)
  const attributes = addsNofollow === true ? ' rel="nofollow"' : ''
  const linked = textFor('urlize', value).replace(/\S+/g, (word) => {
    spend(4 * STEP)
    // Nunjucks drops the punctuation around an address.
    const address = word.replace(/^(?:[(<]|&lt;)/, '').replace(/(?:[.,)]|&gt;)$/, '')
    const link = (scheme: string): string => `<a href="${scheme}${address}"${attributes}>${address.substr(0, length)}</a>`
    if (/^https?:\/\//.test(address)) return link('')
    if (address.startsWith('www.')) return link('http://')
    if (EMAIL.test(address)) return `<a href="mailto:${address}">${address}</a>`
    return /\.(?:org|net|com)(?:[:/]|$)/.test(address) ? link('http://') : word
  })
  payForText(linked.length)
  return linked
}
