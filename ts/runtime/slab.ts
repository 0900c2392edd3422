/** Short pages of bytes share one `ArrayBuffer`, as the Buffers of Node's own pool do. */
import { Buffer } from 'node:buffer'
import { native } from '../native/language'

const SIZE = 128 * 1024
/** A page is sure of this much room. */
const LONGEST_SHARED = 32 * 1024

/** The class that Buffer's own methods make views with. `Buffer.from` would first check its arguments, in C++. */
const BufferView = Reflect.get(Buffer, Symbol.species) as new (memory: ArrayBuffer, at: number, length: number) => Buffer

let slab = new ArrayBuffer(0)
let view = new Uint8Array(slab)
let used = 0

function renew(): void {
  // Unlike a new ArrayBuffer, this is not cleared first. Only what a page has written is ever in a Buffer's view.
  slab = Buffer.allocUnsafeSlow(SIZE).buffer as ArrayBuffer
  view = new Uint8Array(slab)
  used = 0
  // Transferring one page to a worker must not take the others with it.
  ;(require('node:worker_threads') as typeof import('node:worker_threads')).markAsUntransferable(slab)
  native.setSlab(slab)
}

/** Where the next page goes. A slab that has been detached has no length, and so is never written to. */
export function slabOffset(): number {
  if (used + LONGEST_SHARED > view.length) renew()
  return used
}

/** Takes the page that the addon has just put at `slabOffset()`. */
export function cutFromSlab(length: number): Buffer {
  const page = new BufferView(slab, used, length)
  used = (used + length + 7) & ~7
  return page
}
