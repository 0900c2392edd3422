// The filters that the other engines lack, written for speed.

const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ')

export const money = (cents) => `$${Math.floor(cents / 100)}.${cents % 100 < 10 ? '0' : ''}${cents % 100}`
export const fixed = (number) => number.toFixed(2)
export const clip = (text, length) => (text.length > length ? `${text.slice(0, length - 1)}…` : text)
export const day = (date) => `${MONTHS[date.getUTCMonth()]} ${date.getUTCDate()}, ${date.getUTCFullYear()}`

const NEEDS_ESCAPE = /["&'<>]/g
const ENTITIES = Object.assign([], { 34: '&quot;', 38: '&amp;', 39: '&#x27;', 60: '&lt;', 62: '&gt;' })

/** For the hand-written pages, which know that they pass it a string. */
export function escape(text) {
  let out = ''
  let copied = (NEEDS_ESCAPE.lastIndex = 0)
  while (NEEDS_ESCAPE.test(text)) {
    const at = NEEDS_ESCAPE.lastIndex - 1
    out += text.slice(copied, at) + ENTITIES[text.charCodeAt(at)]
    copied = at + 1
  }
  return copied === 0 ? text : out + text.slice(copied)
}
