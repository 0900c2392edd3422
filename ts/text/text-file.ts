import { readFileSync } from 'node:fs'
// Jest's jsdom environment has no such global.
import { TextDecoder } from 'node:util'
import { TemplateError } from '../errors'

/** The text of the bytes that fit; `complete` is false if it stops at one that does not. */
type Decoder = (bytes: Buffer) => { text: string; complete: boolean }

const MARKS: readonly [mark: readonly number[], charset: string][] = [
  [[0xef, 0xbb, 0xbf], 'utf-8'],
  [[0xff, 0xfe, 0, 0], 'utf-32le'],
  [[0, 0, 0xfe, 0xff], 'utf-32be'],
  [[0xff, 0xfe], 'utf-16le'],
  [[0xfe, 0xff], 'utf-16be'],
]

/** Python's names for charsets that `TextDecoder` knows by another. */
const ALIASES = new Map([
  ['utf8sig', 'utf-8'],
  ['utf16le', 'utf-16le'],
  ['utf16be', 'utf-16be'],
  ['cp874', 'windows-874'],
  ['cp932', 'shift_jis'],
  ['cp936', 'gbk'],
  ['cp949', 'euc-kr'],
  ['cp950', 'big5'],
  ['latin9', 'iso-8859-15'],
  ['macroman', 'macintosh'],
])

/** Bytes 0x80 to 0x9f of Windows-1252. The five that have no character stay C1 controls. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ'

function upTo(text: string, misfit: RegExp): ReturnType<Decoder> {
  const at = text.search(misfit)
  return { text: at === -1 ? text : text.slice(0, at), complete: at === -1 }
}

function utf32(bytes: Buffer, littleEndian: boolean): ReturnType<Decoder> {
  let text = ''
  for (let at = 0; at + 4 <= bytes.length; at += 4) {
    const code = littleEndian ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at)
    if (code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) return { text, complete: false }
    text += String.fromCodePoint(code)
  }
  return { text, complete: bytes.length % 4 === 0 }
}

function standardDecoder(label: string): Decoder {
  const open = () => new TextDecoder(label, { fatal: true, ignoreBOM: true })
  const attempt = (bytes: Buffer, stream: boolean): string | undefined => {
    try {
      return open().decode(bytes, { stream })
    } catch (error) {
      // In a sandbox, Node's TypeError is not the global one.
      if ((error as Error).name === 'TypeError') return undefined
      throw error
    }
  }
  open()
  return (bytes) => {
    const whole = attempt(bytes, false)
    if (whole !== undefined) return { text: whole, complete: true }
    // TextDecoder does not say where it failed, so look for the longest start that fits.
    let fits = 0
    for (let fails = bytes.length + 1; fails - fits > 1;) {
      const middle = (fits + fails) >>> 1
      if (attempt(bytes.subarray(0, middle), true) === undefined) fails = middle
      else fits = middle
    }
    return { text: attempt(bytes.subarray(0, fits), true) ?? '', complete: false }
  }
}

function decoderFor(charset: string): Decoder {
  const key = charset.toLowerCase().replace(/[-_ ]/g, '')
  // TextDecoder takes the first three for one charset, and which one depends on the release of Node.
  if (/^(latin1|l1|iso88591)$/.test(key)) return (bytes) => ({ text: bytes.toString('latin1'), complete: true })
  if (/^(us)?ascii$/.test(key)) return (bytes) => upTo(bytes.toString('latin1'), /[\x80-\xff]/)
  if (/^(cp|windows)1252$/.test(key)) {
    const mapped = (character: string): string => WINDOWS_1252[character.charCodeAt(0) - 0x80]
    return (bytes) => upTo(bytes.toString('latin1').replace(/[\x80-\x9f]/g, mapped), /[\x80-\x9f]/)
  }
  if (/^utf32(le|be)?$/.test(key)) return (bytes) => utf32(bytes, key !== 'utf32be')
  for (const label of [ALIASES.get(key) ?? charset, charset.replaceAll('_', '-')]) {
    try {
      return standardDecoder(label)
    } catch {
      // Not a label that TextDecoder knows.
    }
  }
  throw new TypeError(`fileCharset '${charset}' is not a known charset. Try 'utf-8', 'latin-1' or 'windows-1252'.`)
}

/** Refuses, at start-up, a `fileCharset` that no file could be read with. */
export function checkCharset(charset: unknown): void {
  if (charset === undefined) return
  if (typeof charset !== 'string') throw new TypeError("fileCharset must be a charset's name, such as 'utf-8'.")
  decoderFor(charset)
}

/** UTF-16 without its mark is often valid in other charsets, where it reads as a NUL beside every letter. */
function looksLikeUtf16(bytes: Buffer): boolean {
  const start = bytes.subarray(0, 512)
  return start.length >= 4 && start.filter((byte) => byte === 0).length * 4 > start.length
}

function misfit(name: string, line: number, problem: string): TemplateError {
  const advice = 'Save the file as UTF-8, or set fileCharset to the charset that it is in.'
  return Object.assign(new TemplateError(`${name}, line ${line}: ${problem}. ${advice}`), { templateName: name, line })
}

/**
 * The text of a file's bytes, with `\n` for every line ending unless `keepsLineEnds`.
 * A byte-order mark overrides `charset`, and is dropped. `name` is for errors.
 */
export function decodeText(content: Uint8Array, name: string, charset = 'utf-8', keepsLineEnds = false): string {
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.byteLength)
  const used = MARKS.find(([mark]) => mark.every((byte, index) => bytes[index] === byte))?.[1] ?? charset
  if (!/16|32/.test(used) && looksLikeUtf16(bytes)) {
    throw misfit(name, 1, `this is not ${used} text; it may be UTF-16 without a byte-order mark`)
  }
  const decoded = decoderFor(used)(bytes)
  const unmarked = decoded.text.replace(/^\ufeff+/, '')
  const text = keepsLineEnds ? unmarked : unmarked.replace(/\r\n?/g, '\n')
  if (!decoded.complete) throw misfit(name, text.split('\n').length, `the bytes are not valid ${used}`)
  return text
}

export function readTextFile(path: string, charset?: string, keepsLineEnds?: boolean): string {
  return decodeText(readFileSync(path), path, charset, keepsLineEnds)
}
