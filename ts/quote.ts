/** Percent-encoding as Python's `urllib.parse` does it. */
import { checkTextSize } from './values/bounds'

/** Makes a `quote()` that leaves letters, digits, `_.-~` and the characters of `safe` as they are. */
export function quoter(safe: string): (text: string) => string {
  const unsafe = `[^\\w.~\\-${safe.replace(/[\\\]^-]/g, '\\$&')}]`
  const any = new RegExp(unsafe)
  const runs = new RegExp(`${unsafe}+`, 'g')
  return (text) => (any.test(text) ? text.replace(runs, encode) : text)
}

function encode(run: string): string {
  return encodeURIComponent(run.toWellFormed()).replace(/[!'()*]/g, (mark) => {
    return `%${mark.charCodeAt(0).toString(16).toUpperCase()}`
  })
}

const quoteKeepingSpaces = quoter(' ')
const quotePlus = (text: string): string => quoteKeepingSpaces(text).replaceAll(' ', '+')

/** A query string, without its `?`. */
export function urlencode(lists: ReadonlyMap<string, readonly string[]>): string {
  const pairs: string[] = []
  let length = 0
  for (const [key, values] of lists) {
    const name = quotePlus(key)
    for (const value of values) {
      const pair = `${name}=${quotePlus(value)}`
      checkTextSize((length += pair.length))
      pairs.push(pair)
    }
  }
  return pairs.join('&')
}
