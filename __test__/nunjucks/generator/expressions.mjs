import { VARIABLES } from './data.mjs'

/** Names that templates set. Some are in the data too. */
export const LOCALS = 'a b x y z _p'

const STRINGS = ['""', '"a"', "'<i>'", '" "', '"name"', '"rain"', "'it\\'s'", '"1"', '"a\\nb"', '"%}"', '"é\\\\"', '","']
const OPERATORS = '+ + - * / // % ** ~ ~ == != === !== < > <= >= and or and or'
const PLAIN_TESTS = 'defined undefined null none odd even number string mapping callable escaped truthy falsy'
const ANY_FILTERS = ['safe', 'escape', 'e', 'forceescape', 'dump', 'dump(2)', 'length', 'int', 'int(7)', 'int(base=16)', 'float', 'float(1)', 'abs', 'round', 'round(1)', 'round(0, "floor")', 'round(-1, "ceil")', 'center(9)', 'replace("a", "<>")', 'replace("", "-")', 'replace(1, 2, 1)', 'reverse', 'sort', 'own', 'own(1, k=2)']
const TEXT_FILTERS = ['upper', 'lower', 'title', 'capitalize', 'trim', 'indent', 'indent(2, true)', 'nl2br', 'striptags', 'striptags(true)', 'truncate(5)', 'truncate(7, true, "<")', 'urlize', 'urlize(9, true)', 'urlencode', 'string', 'safe', 'e', 'center', 'replace(r/[a-e]/g, "[$&]")', 'replace(r/R/i, "")', 'replace(" ", "_", 1)']
const LIST_FILTERS = ['sort', 'sort(true)', 'sort(case_sensitive=true)', 'reverse', 'list', 'select', 'reject', 'select("odd")', 'reject("gt", 1)', 'batch(2)', 'batch(3, "-")', 'slice(2)', 'slice(3, "-")']
const ROW_FILTERS = ['selectattr("on")', 'rejectattr("tags")', 'sort(attribute="name")', 'sort(true, true, "id")', 'reverse']
const TEXT_METHODS = ['toUpperCase()', 'trim()', 'slice(1, -1)', 'replace("a", "$&$&")', 'padStart(6, ".")', 'repeat(2)', 'charAt(0)', 'toString()']

export class Expressions {
  /** The macros that may be called here. */
  macros = []

  constructor(random) {
    this.random = random
  }

  name() {
    const { random } = this
    return random.word(random.chance(0.55) ? LOCALS : VARIABLES)
  }

  text(depth) {
    const { random } = this
    if (depth <= 0) return random.either(() => random.word('s t safe user.name user.loud obj.inner.name'), () => random.pick(STRINGS))
    return random.either(
      () => `${this.text(depth - 1)} | ${random.pick(TEXT_FILTERS)}`,
      () => `${this.text(depth - 1)} | ${random.pick(TEXT_FILTERS)}`,
      () => `(${this.text(depth - 1)}).${random.pick(TEXT_METHODS)}`,
      () => `(${this.any(depth - 1)} ~ ${this.any(depth - 1)} ~ "") | string`,
      () => `${this.list(depth - 1)} | join${random.pick(['', '(", ")', '("<")'])}`,
      () => random.pick(['rows | join("/", "name")', 'obj | urlencode', 'when.toISOString()', 'n.toFixed(1)', 'user.greet()']),
      () => this.call(depth - 1),
    )
  }

  list(depth) {
    const { random } = this
    if (depth <= 0) return random.word('list nums rows pairs range(m) range(1,7,2) range(3,0,-1) []')
    return random.either(
      () => `[${random.several(1, 3, () => this.any(depth - 1)).join(', ')}]`,
      () => `${this.list(depth - 1)} | ${random.pick(LIST_FILTERS)}`,
      () => `rows | ${random.pick(ROW_FILTERS)}`,
      () => random.pick(['obj | dictsort', 'obj | dictsort(true, "value")', 'obj | list', 's.split(" ")', 's | list', 'list.concat(nums)', 'nums.slice(1)']),
      () => this.list(0),
    )
  }

  object(depth) {
    const { random } = this
    const pairs = () => random.several(0, 3, () => `${random.pick(['k', 'name', '"a b"', "'1'"])}: ${this.any(depth - 1)}`)
    return random.either(() => `{ ${pairs().join(', ')} }`, () => random.pick(['obj', 'user', 'rows | groupby("id")', 'obj.inner']))
  }

  arguments(depth) {
    const { random } = this
    const keywords = random.chance(0.35) ? random.several(1, 2, () => `${random.word(LOCALS)}=${this.any(depth)}`) : []
    return [...random.several(0, 3, () => this.any(depth)), ...keywords].join(', ')
  }

  call(depth) {
    const { random, macros } = this
    return `${macros.length > 0 && random.chance(0.85) ? random.pick(macros) : 'fn'}(${this.arguments(depth)})`
  }

  atom() {
    const { random } = this
    return random.either(
      () => this.name(),
      () => this.name(),
      () => this.name(),
      () => random.word('0 1 2 3 10 1.5 007 2. true false none null'),
      () => random.pick(STRINGS),
      () => `${this.name()}${random.word('.name .length .id .tags .val .inner.name .size [0] [1] ["name"] [m] .no.more')}`,
      () => `loop.${random.word('index index0 first last length revindex revindex0')}`,
    )
  }

  any(depth) {
    const { random } = this
    if (depth <= 0 || random.chance(0.2)) return this.atom()
    const inner = () => this.any(depth - 1)
    const operand = () => (random.chance(0.3) ? `(${inner()})` : random.maybe(0.1, () => random.word('- +')) + this.atom())
    const run = () => operand() + random.several(1, 3, () => ` ${random.word(OPERATORS)} ${operand()}`).join('')
    return random.either(
      run,
      run,
      () => `(not ${random.either(run, operand)})`,
      () => `(${run()} if ${operand()}${random.maybe(0.7, () => ` else ${operand()}`)})`,
      () => `(${random.maybe(0.2, () => 'not ')}${random.either(run, operand)} is ${random.maybe(0.3, () => 'not ')}${random.word(`${PLAIN_TESTS} divisibleby(2) gt(1) le(n) sameas(a) ne(b) own`)})`,
      () => `(${operand()} ${random.pick(['in', 'not in'])} ${random.either(() => this.list(depth - 1), () => this.text(0), () => this.object(depth))})`,
      () => `${operand()} | ${random.pick(ANY_FILTERS)}`,
      () => `${operand()} | ${random.word('default d')}(${inner()}${random.maybe(0.5, () => ', true')})`,
      () => this.text(depth),
      () => this.text(depth),
      () => this.list(depth),
      () => `${this.list(depth - 1)} | ${random.word('first last length sum dump')}`,
      () => `${this.object(depth)} | ${random.word('dump length')}`,
      () => random.either(() => `(${inner()}, ${inner()})`, () => `list.includes(${inner()})`, () => `r/^[a-z]/i.test(${inner()})`, () => `${this.text(depth - 1)} | wordcount`),
      // Any filter on any value, which is often an error.
      () => (random.chance(0.15) ? `${operand()} | ${random.pick([...TEXT_FILTERS, ...LIST_FILTERS, 'first', 'last', 'join', 'sum', 'dictsort'])}` : inner()),
    )
  }
}
