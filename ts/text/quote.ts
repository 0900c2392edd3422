/** Percent-encoding as Python's `urllib.parse` does it. */
import { checkTextSize, spend } from '../limits/bounds'

const HEX = '0123456789ABCDEF'

/** Makes a `quote()` that leaves letters, digits, `_.-~` and the characters of `safe` as they are. */
export function quoter(safe: string, space?: '+'): (text: string) => string {
  const unsafe = new RegExp(`[^\\w.~\\-${safe.replace(/[\\\]^-]/g, '\\$&')}]`)
  let kept: Uint8Array | undefined
  return (text) => {
    spend(4 * text.length)
    if (!unsafe.test(text)) return text
    if (kept === undefined) {
      kept = new Uint8Array(256).map((_, byte) => (unsafe.test(String.fromCharCode(byte)) ? 0 : byte))
      kept[0x20] = space?.charCodeAt(0) ?? 0
    }
    return encode(Buffer.from(text), kept)
  }
}

/** `kept` gives the byte to write for each byte, or 0 to write its escape. */
function encode(bytes: Buffer, kept: Uint8Array): string {
  const encoded = Buffer.allocUnsafe(bytes.length * 3)
  let length = 0
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at]
    encoded[length++] = kept[byte] || 0x25
    if (kept[byte] !== 0) continue
    encoded[length++] = HEX.charCodeAt(byte >> 4)
    encoded[length++] = HEX.charCodeAt(byte & 15)
  }
  return encoded.toString('latin1', 0, length)
}

export const quotePlus = quoter('', '+')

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
