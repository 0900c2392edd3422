/** The data of a generated case. Each name always has the same type, so that most expressions make sense. */
const PIECES = [
  ...'a b Foo bar BAZ é ß İ Σ 日本 😀 0 12 -3 4.5 1e3 _ - -- , . ! ( ) % %s {} & < > " \' \\ / = <b> </b> &amp; &#65;'.split(' '),
  '<!-- x -->', 'www.example.com', 'http://a.org/x?y=1', 'me@example.org', 'well-known-thing', 'supercalifragilistic',
  ' ', ' ', ' ', ' ', '  ', '\n', '\t', '\r\n', '\u00a0',
]

export const text = (random, most = 6) => random.several(0, most, () => random.pick(PIECES)).join('')

export const integer = (random) =>
  random.either(
    () => random.between(0, 5),
    () => random.between(-9, 30),
    () => random.pick([0, 1, -1, 255, 1000, 1024, 1_234_567, 2 ** 31, -(2 ** 31), 2 ** 53 - 1]),
  )

/** Never whole, since JSON would make that an int. */
export const float = (random) =>
  random.either(
    () => random.between(-20, 20) + random.pick([0.5, 0.25, 0.125, 0.1, 0.675, 0.005]),
    () => random.pick([1e-7, 0.00012345, 1234567.891, 2.675, 1e22, 1.5e300]),
  )

const person = (random) => ({
  name: random.word('ann Ann bob Cy <d> éva'),
  age: random.between(1, 4),
  ...(random.chance(0.6) && { city: random.word('Oslo oslo Lyon') }),
  tags: random.several(0, 2, () => random.word('x y z')),
})

const tree = (random, depth) => random.several(0, depth, () => ({ n: random.between(1, 9), kids: tree(random, depth - 1) }))

export const dataOf = (random) => ({
  s: text(random),
  t: text(random, 14),
  safe: { $safe: text(random) },
  i: integer(random),
  n: random.between(0, 4),
  f: float(random),
  yes: true,
  no: false,
  nil: null,
  ints: random.several(0, 5, () => integer(random)),
  floats: random.several(0, 4, () => float(random)),
  words: random.several(0, 5, () => text(random, 2)),
  d: Object.fromEntries(random.several(0, 4, () => [random.word('a b B c key'), random.chance(0.5) ? integer(random) : text(random, 2)])),
  user: person(random),
  users: random.several(0, 4, () => person(random)),
  tree: tree(random, 3),
})
