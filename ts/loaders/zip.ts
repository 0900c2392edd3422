import { isUtf8 } from 'node:buffer'
import { TemplateError } from '../errors'

interface Entry {
  flags: number
  method: number
  crc: number
  packedSize: number
  size: number
  offset: number
}

const END_RECORD = 0x06054b50
const END_RECORD_64 = 0x06064b50
const END_LOCATOR_64 = 0x07064b50
const DIRECTORY_RECORD = 0x02014b50
const FILE_RECORD = 0x04034b50
const SEE_ZIP64 = 0xffffffff
const STORED = 0
const DEFLATED = 8
const ENCRYPTED = 1
const UNIX_SYMLINK = 0o12
const UTF8_NAME = 1 << 11
const ZIP64_FIELD = 1
const UNICODE_PATH_FIELD = 0x7075
/** Bytes 0x80 to 0xff of code page 437, which is the charset of a name that declares none. */
const CP437 =
  'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐' +
  '└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\xa0'

let crcTable: Int32Array | undefined

/** `zlib.crc32` is missing before Node 20.15. */
function crc32(bytes: Uint8Array): number {
  crcTable ??= Int32Array.from({ length: 256 }, (_, value) => {
    for (let bit = 0; bit < 8; bit++) value = value & 1 ? 0xedb88320 ^ (value >>> 1) : value >>> 1
    return value
  })
  let crc = -1
  for (let at = 0; at < bytes.length; at++) crc = crcTable[(crc ^ bytes[at]) & 0xff] ^ (crc >>> 8)
  return ~crc >>> 0
}

/** The content of one of an entry's extra fields. */
function extraField(extra: Buffer, id: number): Buffer | undefined {
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
    if (extra.readUInt16LE(at) === id) return extra.subarray(at + 4, at + 4 + extra.readUInt16LE(at + 2))
  }
  return undefined
}

function decodeName(name: Buffer, flags: number, extra: Buffer): string {
  const field = extraField(extra, UNICODE_PATH_FIELD)
  // The checksum differs if the file was renamed by a tool that left this field as it was.
  const isCurrent = field !== undefined && field.length > 5 && field[0] === 1 && field.readUInt32LE(1) === crc32(name)
  if (isCurrent && isUtf8(field.subarray(5))) return field.toString('utf8', 5)
  // Many tools write UTF-8 names without setting the flag that says so.
  if (flags & UTF8_NAME || isUtf8(name)) return name.toString()
  return name.toString('latin1').replace(/[\x80-\xff]/g, (letter) => CP437[letter.charCodeAt(0) - 0x80])
}

/** Reads the stored and deflated files of a zip archive that is in memory. */
export class Zip {
  readonly #bytes: Buffer
  readonly #label: string
  readonly #entries = new Map<string, Entry>()

  constructor(bytes: Buffer, label: string) {
    this.#bytes = bytes
    this.#label = label
    this.#guard(() => this.#readDirectory())
  }

  names(): Iterable<string> {
    return this.#entries.keys()
  }

  read(name: string, maxSize: number): Buffer | undefined {
    const entry = this.#entries.get(name)
    if (entry === undefined) return undefined
    if (entry.flags & ENCRYPTED) throw this.#fault(`'${name}' is encrypted`)
    if (entry.method !== STORED && entry.method !== DEFLATED) {
      throw this.#fault(`'${name}' uses compression method ${entry.method}; only stored and deflated files are read`)
    }
    if (entry.size > maxSize) throw this.#fault(`'${name}' holds ${entry.size} bytes, and maxFileSize is ${maxSize}`)
    const content = this.#guard(() => this.#unpack(entry), `'${name}'`)
    if (content.length !== entry.size || crc32(content) !== entry.crc) {
      throw this.#fault(`'${name}' is damaged: it does not match its checksum`)
    }
    return content
  }

  #fault(problem: string, cause?: unknown): TemplateError {
    return new TemplateError(`Cannot read ${this.#label}: ${problem}.`, cause === undefined ? {} : { cause })
  }

  /** Offsets come from the archive, so any read may fall outside it. */
  #guard<T>(read: () => T, subject = 'it'): T {
    try {
      return read()
    } catch (error) {
      throw error instanceof TemplateError ? error : this.#fault(`${subject} is damaged`, error)
    }
  }

  #expect(at: number, signature: number): void {
    if (this.#bytes.readUInt32LE(at) !== signature) throw new RangeError(`No zip record at offset ${at}`)
  }

  #unpack({ offset, method, packedSize, size }: Entry): Buffer {
    const bytes = this.#bytes
    this.#expect(offset, FILE_RECORD)
    const start = offset + 30 + bytes.readUInt16LE(offset + 26) + bytes.readUInt16LE(offset + 28)
    const packed = bytes.subarray(start, start + packedSize)
    if (method === STORED) return packed
    const { inflateRawSync } = require('node:zlib') as typeof import('node:zlib')
    return inflateRawSync(packed, { maxOutputLength: Math.max(1, size) })
  }

  /** Where the directory lies, and `shift`: the length of whatever was put before the archive, such as a program. */
  #locateDirectory(): { start: number; end: number; shift: number } {
    const bytes = this.#bytes
    const earliest = Math.max(0, bytes.length - 22 - 0xffff)
    let end = bytes.length - 22
    while (end >= earliest && bytes.readUInt32LE(end) !== END_RECORD) end--
    if (end < earliest) throw this.#fault('it is not a zip archive, or its end is missing')
    let [size, offset] = [bytes.readUInt32LE(end + 12), bytes.readUInt32LE(end + 16)]
    if (end >= 20 && bytes.readUInt32LE(end - 20) === END_LOCATOR_64) {
      end -= 20 + 56
      this.#expect(end, END_RECORD_64)
      size = Number(bytes.readBigUInt64LE(end + 40))
      offset = Number(bytes.readBigUInt64LE(end + 48))
    }
    return { start: end - size, end, shift: end - size - offset }
  }

  #readDirectory(): void {
    const bytes = this.#bytes
    const { start, end, shift } = this.#locateDirectory()
    for (let at = start; at < end;) {
      this.#expect(at, DIRECTORY_RECORD)
      const nameEnd = at + 46 + bytes.readUInt16LE(at + 28)
      const extraEnd = nameEnd + bytes.readUInt16LE(at + 30)
      const extra = bytes.subarray(nameEnd, extraEnd)
      const [flags, method] = [bytes.readUInt16LE(at + 8), bytes.readUInt16LE(at + 10)]
      const name = decodeName(bytes.subarray(at + 46, nameEnd), flags, extra)
        .replaceAll('\\', '/')
        .replace(/^\.\//, '')
      const fields = [24, 20, 42].map((field) => bytes.readUInt32LE(at + field))
      const [size, packedSize, offset] = widen(fields, extra)
      if (!name.endsWith('/') && bytes.readUInt32LE(at + 38) >>> 28 !== UNIX_SYMLINK) {
        const crc = bytes.readUInt32LE(at + 16)
        this.#entries.set(name.normalize(), { flags, method, crc, packedSize, size, offset: offset + shift })
      }
      at = extraEnd + bytes.readUInt16LE(at + 32)
    }
  }
}

/** Replaces the fields that were too narrow by their values in the Zip64 part of `extra`. */
function widen(fields: number[], extra: Buffer): number[] {
  if (!fields.includes(SEE_ZIP64)) return fields
  const wide = extraField(extra, ZIP64_FIELD)
  if (wide === undefined) throw new RangeError('An entry has no Zip64 field')
  let taken = 0
  return fields.map((field) => (field === SEE_ZIP64 ? Number(wide.readBigUInt64LE(8 * taken++)) : field))
}
