/** With more renders than this between two of its own, a template finds the processor's caches and V8's cold. */
const LONGEST_WARM_GAP = 24
/** Traffic is uneven, so the verdict changes only when this many more gaps speak against it than for it. */
const DOUBTS_TO_CHANGE = 4

/** Tells whether a template is rendered rarely among the renders of its thread. */
export class Traffic {
  #lastSerial = -1
  /** The first gap decides. */
  #doubts = DOUBTS_TO_CHANGE - 1
  #isRare = false

  /** Notes a use by the render with this serial number. */
  isRareAt(serial: number): boolean {
    const wasLong = serial - this.#lastSerial > LONGEST_WARM_GAP
    const isFirst = this.#lastSerial === -1
    this.#lastSerial = serial
    if (isFirst) return false
    if (wasLong === this.#isRare) {
      if (this.#doubts > 0) this.#doubts--
    } else if (++this.#doubts === DOUBTS_TO_CHANGE) {
      this.#doubts = 0
      this.#isRare = wasLong
    }
    return this.#isRare
  }
}
