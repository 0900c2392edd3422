import { spend } from '../limits/bounds'

/** Edits between two names, where swapping two neighbours is one edit. */
function distance(a: string, b: string): number {
  let older: number[] = []
  let previous = Array.from({ length: b.length + 1 }, (_, index) => index)
  for (let i = 1; i <= a.length; i++) {
    const row = [i]
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + Number(a[i - 1] !== b[j - 1]))
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) row[j] = Math.min(row[j], older[j - 2] + 1)
    }
    older = previous
    previous = row
  }
  return previous[b.length]
}

const LONGEST_NAME = 200
/** A template can define any number of names. The search ends after comparing this many pairs of characters. */
const MOST_PAIRS = 4_000_000

/** A sentence that offers the candidate nearest to `name`, with a leading space; empty if none is near. */
export function didYouMean(name: string, candidates: Iterable<string>): string {
  if (name.length > LONGEST_NAME) return ''
  let best: string | undefined
  let bound = Math.max(1, Math.floor((name.length + 1) / 3)) + 1
  let pairs = 0
  for (const candidate of candidates) {
    if (candidate === name || Math.abs(candidate.length - name.length) >= bound) continue
    if ((pairs += name.length * candidate.length) > MOST_PAIRS) break
    const edits = distance(name.toLowerCase(), candidate.toLowerCase())
    if (edits < bound) [best, bound] = [candidate, edits]
  }
  spend(4 * pairs)
  return best === undefined ? '' : ` Did you mean '${best}'?`
}
