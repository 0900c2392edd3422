const LONGEST_TEXT = 64
const MOST_TEXTS = 256

/** Keeps what `parse` made of recent short texts. A filter's argument is nearly always one of a few literals. */
export function remember<Parsed>(parse: (text: string) => Parsed): (text: string) => Parsed {
  const known = new Map<string, Parsed>()
  return (text) => {
    let parsed = known.get(text)
    if (parsed !== undefined) return parsed
    parsed = parse(text)
    if (known.size >= MOST_TEXTS) known.clear()
    if (text.length <= LONGEST_TEXT) known.set(text, parsed)
    return parsed
  }
}
