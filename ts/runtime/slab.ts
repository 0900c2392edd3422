/** Short pages of bytes share one `ArrayBuffer`, as the Buffers of Node's own pool do. */
import { native } from './native'

const SIZE = 128 * 1024
/** A page is sure of this much room. */
const LONGEST_SHARED = 32 * 1024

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
  const page = Buffer.from(slab, used, length)
  used = (used + length + 7) & ~7
  return page
}
