/** Seeded random choices. */
export class Random {
  #state

  constructor(seed) {
    this.#state = Math.imul(seed ^ (seed >>> 15), 0x2c1b3c6d)
  }

  /** From 0 up to 1: a Weyl sequence through MurmurHash3's finaliser. */
  fraction() {
    let bits = (this.#state = (this.#state + 0x9e3779b9) | 0)
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b)
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35)
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32
  }

  between(least, most) {
    return least + Math.floor(this.fraction() * (most - least + 1))
  }

  chance(probability) {
    return this.fraction() < probability
  }

  pick(choices) {
    return choices[this.between(0, choices.length - 1)]
  }

  /** One of the words of `text`. */
  word(text) {
    return this.pick(text.split(' '))
  }

  /** The result of one of `makers`. */
  either(...makers) {
    return this.pick(makers)()
  }

  /** What `make` gives, or else nothing. */
  maybe(probability, make) {
    return this.chance(probability) ? make() : ''
  }

  several(least, most, make) {
    return Array.from({ length: this.between(least, most) }, (_, index) => make(index))
  }
}
