// Seeded data for the pages. Each page has several data sets, so that no render repeats the one before it.

const VARIANTS = 8
export const PLAIN = 'amber basil cedar delta ember fjord grove harbor indigo juniper kestrel lagoon meadow nectar'.split(' ')
export const WORLD = 'Zürich São–Paulo 東京 Kraków crème brûlée 北京市 Ærø naïve 서울 — façade Málaga delta'.split(' ')
const MARKED = ['R&D', '<em>', '"quoted"', "it's", 'a>b']

export function randomSource(seed) {
  let state = seed * 7919 + 17
  const below = (bound) => {
    state = (Math.imul(state, 1103515245) + 12345) >>> 0
    return (state >>> 8) % bound
  }
  /** One word in `rarity` needs escaping. */
  const words = (count, rarity, list = PLAIN) =>
    Array.from({ length: count }, () => (below(rarity) ? list[below(list.length)] : MARKED[below(MARKED.length)])).join(' ')
  const times = (count, make) => Array.from({ length: count }, (_, index) => make(index))
  return { below, words, times }
}

/** Data as a server has it: from `JSON.parse`, with the page's `revive` to make its dates and models. */
export const dataSets = ({ make, revive }, size) =>
  Array.from({ length: VARIANTS }, (_, seed) => JSON.parse(JSON.stringify(make(randomSource(seed), size)), revive))
