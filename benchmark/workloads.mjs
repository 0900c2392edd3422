// The pages, and their data. Each has several data sets, so that no render repeats the one before it.

const VARIANTS = 8
const PLAIN = 'amber basil cedar delta ember fjord grove harbor indigo juniper kestrel lagoon meadow nectar'.split(' ')
const WORLD = 'Zürich São–Paulo 東京 Kraków crème brûlée 北京市 Ærø naïve 서울 — façade Málaga delta'.split(' ')
const MARKED = ['R&D', '<em>', '"quoted"', "it's", 'a>b']

function source(seed) {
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

const select = (list) => ({ below, words, times }, rows = 1000) => {
  const chosen = below(rows)
  return { name: 'choice', options: times(rows, (at) => ({ value: at + below(9) * rows, label: words(3, 30, list), selected: at === chosen })) }
}

const widget = ({ below, words, times }, rows = 1000) => {
  const chosen = below(rows)
  const attrs = (at) => ({ ...(at % 4 === 0 && { disabled: at % 3 === 0 }), ...(at === chosen && { selected: true }), ...(at % 2 === 0 && { title: words(2, 30) }) })
  return { name: 'choice', options: times(rows, (at) => ({ template: 'option', value: at + below(9) * rows, label: words(3, 30), attrs: attrs(at) })) }
}

const shop = ({ below, words, times }) => ({
  site: 'Harbor & Grove',
  title: words(2, 30),
  user: { name: words(2, 30), admin: below(2) === 0 },
  links: times(8, (at) => ({ url: `/section/${at}/`, label: words(1, 30), active: at === 2 })),
  products: times(50, (at) => ({
    id: 1000 + at,
    name: words(3, 30),
    summary: words(8 + below(20), 30),
    price: (199 + below(20000)) / 100,
    sale: below(4) === 0,
    stock: below(12),
    added: new Date(1.7e12 + below(9e6) * 1e4),
    tags: times(below(4), () => words(1, 30)),
  })),
})

const reviveDates = (key, value) => (key === 'added' ? new Date(value) : value)

/** Data as a server has it: from `JSON.parse`. */
export function dataSets({ make }, size) {
  return Array.from({ length: VARIANTS }, (_, seed) => {
    const json = JSON.stringify(make(source(seed), size))
    return make === shop ? JSON.parse(json, reviveDates) : JSON.parse(json)
  })
}

export const workloads = [
  { id: 'select', title: 'select, 1,000 options', page: 'select', make: select(PLAIN) },
  { id: 'widget', title: 'select, an include per option', page: 'widget', make: widget },
  {
    id: 'table',
    title: '100 × 100 numbers',
    page: 'table',
    make: ({ below, times }) => ({ rows: times(100, () => times(100, () => below(100000))) }),
  },
  {
    id: 'articles',
    title: '100 long articles',
    page: 'articles',
    make: ({ words, times }) => ({ articles: times(100, () => ({ title: words(5, 30), body: words(260, 30) })) }),
  },
  { id: 'unicode', title: 'select, accents and CJK', page: 'select', make: select(WORLD) },
  { id: 'shop', title: 'shop page', page: 'shop', make: shop },
  {
    id: 'filter',
    title: 'a JS filter on 1,000 rows',
    page: 'prices',
    make: ({ below, words, times }) => ({ rows: times(1000, () => ({ name: words(2, 30), cents: below(100000) })) }),
  },
  { id: 'line', title: 'one line, two variables', page: 'line', make: ({ below, words }) => ({ name: words(2, 8), count: below(50) }) },
]

/** Timed from a new engine to the first page. */
export const coldStart = { id: 'cold', title: 'compile and render the shop page', page: 'shop', make: shop }
