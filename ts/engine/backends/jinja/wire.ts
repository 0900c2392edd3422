/** The bytes that cross to the addon and back. `wire.rs` is the other half. */
import { SafeString } from '../../../text/safe'

export const enum Tag {
  Undefined,
  None,
  False,
  True,
  Index,
  Integer,
  Float,
  BigInteger,
  Text,
  SafeText,
  List,
  Dict,
  Handle,
  Thrown,
}

/** A buffer starts with the length of the message in it. */
const HEADER = 4
/** Up to here, a loop is quicker than a call into Node. */
const SHORT_TEXT = 64

/** Strings have so many inner shapes that looking a method up on one is slow. */
const { charCodeAt } = String.prototype

const shared = Buffer.allocUnsafeSlow(64 * 1024)
export { shared }
const viewOf = (bytes: Buffer): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
const sharedView = viewOf(shared)

/** Reads a request, then writes its reply. No user code may run in the middle of either. */
export class Wire {
  #bytes: Buffer = shared
  #view = sharedView
  #at = 0
  #end = 0

  #use(bytes: Buffer): void {
    if (bytes === this.#bytes) return
    this.#bytes = bytes
    this.#view = bytes === shared ? sharedView : viewOf(bytes)
  }

  /** Returns the number of the request. */
  beginRequest(large: Buffer | undefined): number {
    this.#use(large ?? shared)
    this.#end = HEADER + this.#view.getUint32(0, true)
    this.#at = HEADER + 1
    return this.#bytes[HEADER]
  }

  /** The word after the next tag: an index, a handle or a length. */
  index(): number {
    this.#at += 5
    return this.#view.getUint32(this.#at - 4, true)
  }

  #readText(): string {
    const length = this.index()
    return this.#bytes.toString('utf8', this.#at, (this.#at += length))
  }

  /** The values that are left. `objects` holds what the handles stand for. */
  rest(objects: readonly unknown[], safeStrings = false): unknown[] {
    const read = (): unknown => {
      const tag: Tag = this.#bytes[this.#at]
      switch (tag) {
        case Tag.Index:
          return this.index()
        case Tag.Handle:
          return objects[this.index()]
        case Tag.Float:
          return this.#view.getFloat64((this.#at += 9) - 8, true)
        case Tag.BigInteger:
          return BigInt(this.#readText())
        case Tag.Text:
          return this.#readText()
        case Tag.SafeText:
          return safeStrings ? new SafeString(this.#readText()) : this.#readText()
        case Tag.List:
          return Array.from({ length: this.index() }, read)
        case Tag.Dict: {
          const entries = Array.from({ length: this.index() }, () => [read(), read()] as const)
          return entries.every(([key]) => typeof key === 'string') ? Object.fromEntries(entries) : new Map(entries)
        }
        default:
          this.#at++
          return tag === Tag.Undefined ? undefined : tag === Tag.None ? null : tag === Tag.True
      }
    }
    const values: unknown[] = []
    while (this.#at < this.#end) values.push(read())
    return values
  }

  beginReply(): void {
    this.#use(shared)
    this.#at = HEADER
  }

  /** Returns the buffer that the reply is in, if it is not the shared one. */
  endReply(): Buffer | undefined {
    sharedView.setUint32(0, this.#at - HEADER, true)
    const bytes = this.#bytes
    if (bytes === shared) return undefined
    this.#use(shared)
    if (this.#at > shared.length) return bytes
    bytes.copy(shared, HEADER, HEADER, this.#at)
    return undefined
  }

  /** Writes a tag, and makes room for `size` bytes after it. */
  tag(tag: Tag, size = 0): void {
    const needed = this.#at + 1 + size
    if (needed > this.#bytes.length) {
      const larger = Buffer.allocUnsafeSlow(Math.max(needed, 2 * this.#bytes.length))
      this.#bytes.copy(larger, 0, 0, this.#at)
      this.#use(larger)
    }
    this.#bytes[this.#at++] = tag
  }

  word(tag: Tag, word: number, sizeAfter = 0): void {
    this.tag(tag, 4 + sizeAfter)
    this.#view.setUint32(this.#at, word, true)
    this.#at += 4
  }

  handle(handle: number, kind: number): void {
    this.word(Tag.Handle, handle, 1)
    this.#bytes[this.#at++] = kind
  }

  number(tag: Tag, number: number): void {
    this.tag(tag, 8)
    this.#view.setFloat64(this.#at, number, true)
    this.#at += 8
  }

  text(tag: Tag, text: string): void {
    const { length } = text
    this.word(tag, length, length > SHORT_TEXT ? Buffer.byteLength(text) : 3 * length)
    const bytes = this.#bytes
    const start = this.#at
    let written = 0
    if (length <= SHORT_TEXT) {
      for (let code; written < length && (code = charCodeAt.call(text, written)) < 0x80;)
        bytes[start + written++] = code
    }
    if (written < length) this.#view.setUint32(start - 4, (written = bytes.write(text, start)), true)
    this.#at += written
  }
}
