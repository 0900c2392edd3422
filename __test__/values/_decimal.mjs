class Decimal {
  #text;
  [Symbol.toStringTag] = 'Decimal'

  constructor(text) {
    this.#text = text
    this.constructor = Decimal
  }

  toString() {
    return this.#text
  }
}

/** A number in the shape that decimal.js gives. */
export const decimal = (text) => new Decimal(text)
