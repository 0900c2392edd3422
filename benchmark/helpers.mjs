// The filters that the other engines lack, written for speed.

const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ')

export const money = (cents) => `$${Math.floor(cents / 100)}.${cents % 100 < 10 ? '0' : ''}${cents % 100}`
export const fixed = (number) => number.toFixed(2)
export const clip = (text, length) => (text.length > length ? `${text.slice(0, length - 1)}…` : text)
export const day = (date) => `${MONTHS[date.getUTCMonth()]} ${date.getUTCDate()}, ${date.getUTCFullYear()}`
