const TEXTS = ['', ' ', 'rain', 'Light Rain and FOG', ' <b>a & b</b> ', `it's "x" \\ y`, 'one\ntwo\r\n\n\n three', 'é ß İ ﬁ', '12', '-3.5px', '0', 'a,b,c', 'see www.a.org, (http://b.c/d) or e@f.com.', '<!-- c --><p\nid="x">hi</p><', '$& $1']

export const VARIABLES = 'a b c s t n m list nums rows pairs obj user none_ absent safe map set when'

class User {
  constructor(name) {
    this.name = name
  }

  get loud() {
    return this.name.toUpperCase()
  }

  greet(whom = 'you') {
    return `<${this.name} greets ${whom}>`
  }
}

/** A function that makes the data afresh for an engine, since templates may change it. */
export function dataMaker(random) {
  const number = () => random.pick([0, 1, 2, 3, 7, -1, -4, 2.5, -0.25, 1000, 1e21, 2 ** 31, NaN])
  const scalar = () => random.either(number, () => random.pick(TEXTS), () => random.pick(TEXTS), () => random.pick([true, false, null, undefined]))
  const row = () => ({ id: random.between(0, 3), name: random.pick(TEXTS), on: random.chance(0.5), ...(random.chance(0.6) && { tags: random.several(0, 2, scalar) }) })
  const plain = {
    a: scalar(),
    b: scalar(),
    c: scalar(),
    s: random.pick(TEXTS),
    t: random.pick(TEXTS),
    n: number(),
    m: random.between(0, 4),
    list: random.several(0, 4, scalar),
    nums: random.several(0, 5, number),
    rows: random.several(0, 3, row),
    pairs: random.several(0, 3, () => random.several(1, 3, scalar)),
    obj: { name: scalar(), B: scalar(), 2: scalar(), inner: row() },
    none_: null,
    map: new Map(random.several(0, 2, () => [scalar(), scalar()])),
    set: new Set(random.several(0, 3, scalar)),
    when: new Date(random.between(0, 2e12)),
  }
  return ({ runtime }) => ({
    ...structuredClone(plain),
    user: new User(plain.s),
    safe: new runtime.SafeString(plain.t),
  })
}
