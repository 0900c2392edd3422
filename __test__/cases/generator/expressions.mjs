/** Random variables, literals, filter chains and conditions. Most of them fit their types. */
import { MAKERS, text, ZONES } from './data.mjs'

/** The names that tags bind. They are few, so that scopes collide. */
export const LOCALS = 'x y z'

const MEMBERS = {
  text: '0 1 upper lower title strip split splitlines isdigit isalpha capitalize swapcase',
  number: 'real',
  date: 'year month day hour minute microsecond isoformat weekday date time',
  list: '0 1 2 0.0 9',
  dict: 'a b name items keys values key 0 1 a.a',
  query: 'a b key keys urlencode',
  object: 'name kind key a b b.0 label absent',
  rows: '0 0.name 1.kind 0.a 2.key',
  pairs: '0 0.0 1.1',
}
const ANY_MEMBER = '0 1 a name kind key upper year grouper list absent'
const LOOP_MEMBERS = 'counter counter0 revcounter revcounter0 first last length parentloop.counter parentloop.last'
const NAMED_FORMATS =
  'DATE_FORMAT DATETIME_FORMAT TIME_FORMAT SHORT_DATE_FORMAT SHORT_DATETIME_FORMAT YEAR_MONTH_FORMAT MONTH_DAY_FORMAT'
const STRAY_ARGUMENTS = 'None True 2.7 "3" "x" ""'
const TIME_CODES = 'aAefgGhHiOPsTuZ :'
const DATE_CODES = `${TIME_CODES}bcdDEFIjlLmMnNorStUwWyYz -/<\\`

/** Each row: the names, the type that they take, the type that they give, and the kind of their argument. */
const FILTERS = [
  ['addslashes capfirst escape escapejs force_escape iriencode linebreaks linebreaksbr linenumbers', 'text', 'text'],
  ['lower phone2numeric safe slugify striptags title upper urlize', 'text', 'text'],
  ['center ljust rjust truncatechars truncatechars_html truncatewords truncatewords_html', 'text', 'text', 'small'],
  ['urlizetrunc wordwrap', 'text', 'text', 'positive'],
  ['cut', 'text', 'text', 'piece'],
  ['urlencode', 'text', 'text', 'piece?'],
  ['length wordcount', 'text', 'small'],
  ['make_list', 'text', 'list'],
  ['add', 'text', 'text', 'text'],
  ['slice', 'text', 'text', 'slice'],
  ['first last', 'text', 'text'],
  ['apnumber filesizeformat intcomma intword localize ordinal unlocalize', 'number', 'text'],
  ['floatformat floatformat', 'number', 'text', 'places?'],
  ['stringformat', 'number', 'text', 'percent'],
  ['pluralize', 'number', 'text', 'choices?'],
  ['add', 'number', 'number', 'number'],
  ['divisibleby get_digit', 'small', 'small', 'positive'],
  ['date date naturalday', 'date', 'text', 'date?'],
  ['time', 'date', 'text', 'time?'],
  ['timesince timeuntil', 'date', 'text', 'moment?'],
  ['naturaltime localize unlocalize', 'date', 'text'],
  ['localtime utc', 'date', 'date'],
  ['timezone', 'date', 'date', 'zone'],
  ['first last', 'list', 'any'],
  ['length', 'list', 'small'],
  ['join', 'list', 'text', 'text'],
  ['escapeseq safeseq', 'list', 'list'],
  ['unordered_list', 'list', 'text'],
  ['slice', 'list', 'list', 'slice'],
  ['add', 'list', 'list', 'list'],
  ['dictsort dictsortreversed', 'rows', 'rows', 'field'],
  ['dictsort dictsortreversed', 'pairs', 'pairs', 'column'],
  ['default default_if_none', 'any', 'any', 'any'],
  ['yesno', 'any', 'text', 'choices?'],
  ['json_script', 'any', 'text', 'text?'],
  ['stringformat', 'any', 'text', 'percent'],
  ['pprint', 'any', 'text'],
].flatMap(([names, takes, gives, argument]) => names.split(' ').map((name) => ({ name, takes, gives, argument })))

export class Expressions {
  /** Gains a value for each variable, when it is first used. */
  data = {}

  /** Django hides a missing argument under `block.super`, so a case has either those or variables as arguments. */
  constructor(random, hasSuper) {
    this.r = random
    this.hasSuper = hasSuper
  }

  quoted(content) {
    const quote = this.r.word(`" '`)
    return (
      quote +
      content
        .replace(/\n|[%}]\}/g, '')
        .replaceAll('\\', '\\\\')
        .replaceAll(quote, `\\${quote}`) +
      quote
    )
  }

  variable(type) {
    const name = type + this.r.between(1, 2)
    if (!(name in this.data)) this.data[name] = MAKERS[type](this.r)
    return name
  }

  /** A variable or a literal, with no filter. */
  operand(type) {
    const { r } = this
    if (type === 'any') return r.chance(0.5) ? this.#untyped() : this.operand(r.pick(Object.keys(MAKERS).slice(0, -1)))
    if (type === 'text' && r.chance(0.25)) return this.quoted(text(r, 4))
    if (type === 'small' && r.chance(0.7)) return String(MAKERS.small(r))
    if (type === 'number' && r.chance(0.2))
      return r.word('0 1 -7 1000 1.0 2.50 -0.0 .5 1e3 12345678901234567890 +2 1_000')
    return this.variable(type)
  }

  #untyped() {
    const { r } = this
    const type = r.pick(Object.keys(MEMBERS))
    return r.either(
      () => r.word(LOCALS),
      () => r.word(LOCALS) + r.maybe(0.4, () => `.${r.word(ANY_MEMBER)}`),
      () => `${this.variable(type)}.${r.word(MEMBERS[type])}`,
      () => `forloop.${r.word(LOOP_MEMBERS)}`,
      () => (r.chance(0.5) ? this.variable('any') : r.word('None True False absent absent.a')),
    )
  }

  format(codes = DATE_CODES) {
    const { r } = this
    return this.quoted(r.chance(0.2) ? r.word(NAMED_FORMATS) : r.several(0, 5, () => r.pick(codes)).join(''))
  }

  #argument(kind) {
    const { r } = this
    const bound = () => r.maybe(0.6, () => r.between(-4, 5))
    const special = {
      piece: () => this.quoted(r.pick([' ', 'a', ';', '&', '/', '', '<b>', 'é', ':/?'])),
      slice: () => `"${r.several(1, 3, bound).join(':')}"`,
      places: () => (r.chance(0.4) ? r.between(-4, 6) : `"${bound()}${r.pick(['', 'g', 'u', 'gu'])}"`),
      percent: () => {
        const flags = r.maybe(0.4, () => r.pick(['0', '-', '+', ' ', '#', '+0'])) + r.maybe(0.4, () => r.between(1, 12))
        return `"${flags}${r.maybe(0.3, () => `.${r.between(0, 8)}`)}${r.word('s s d d i f f e E g G x X o r a s%% d<')}"`
      },
      choices: () => this.quoted(r.word('es y,ies a,b,c <y>,<n> a,b,c,d ,')),
      date: () => this.format(),
      time: () => this.format(TIME_CODES),
      moment: () => this.variable('date'),
      zone: () => `"${r.word(`${ZONES} Nowhere`)}"`,
      positive: () => r.between(1, 12),
      column: () => r.between(-1, 1),
      any: () => (r.chance(0.3) ? this.operand('any') : this.variable(r.pick(Object.keys(MAKERS)))),
      field: () => `"${r.word('name kind key a absent name.0')}"`,
    }
    return special[kind]?.() ?? this.operand(kind)
  }

  /** `|one|two:argument`, for a value of `type`. */
  filters(type, count) {
    const { r } = this
    if (count === 0) return ''
    const fitting = FILTERS.filter(({ takes }) => takes === type || takes === 'any')
    const { name, gives, argument } = r.pick(r.chance(type === 'any' ? 0.6 : 0.1) ? FILTERS : fitting)
    const following = this.filters(gives, count - 1)
    // The repr of a converted datetime tells Python's two UTCs apart.
    const rest = gives === 'date' && /pprint|stringformat/.test(following) ? '' : following
    if (argument === undefined || (argument.endsWith('?') && r.chance(0.3))) return `|${name}${rest}`
    // A width or a precision from any number could ask for gigabytes.
    const stray = () => (r.chance(0.5) ? r.word(STRAY_ARGUMENTS) : this.variable(r.word('flag small list date')))
    const written = r.chance(0.05) ? stray() : this.#argument(argument.replace('?', ''))
    // Python takes a list of small integers here as bytes.
    if (name === 'urlencode' && written.startsWith('list')) return `|${name}${rest}`
    return `|${name}:${this.hasSuper && /^[a-z]/.test(written) ? r.word('2 "3"') : written}${rest}`
  }

  chain(least = 1, most = 3) {
    const type = this.r.word('text text text number number small date date list rows pairs dict any any any')
    return this.operand(type) + this.filters(type, this.r.between(least, most))
  }

  /** What a tag takes. */
  value() {
    return this.r.chance(0.7) ? this.operand('any') : this.chain(1, 2)
  }

  condition() {
    const { r } = this
    const comparison = () => {
      const type = r.word('text small number date list any any')
      const operator = r.pick(['==', '!=', '<', '>', '<=', '>=', 'in', 'not in'])
      const right = operator.endsWith('in') ? r.word('list text dict any') : type
      return `${this.operand(type)} ${operator} ${r.chance(0.8) ? this.operand(right) : this.value()}`
    }
    // Whether two equal values are one object is up to Python's memory manager.
    const identity = () => `${this.value()} ${r.pick(['is', 'is not'])} ${r.word('None True False')}`
    const term = () => r.maybe(0.2, () => 'not ') + r.either(() => this.value(), comparison, comparison, identity)
    return term() + r.several(0, 2, () => r.maybe(0.4, () => ` ${r.word('and or or ==')} ${term()}`)).join('')
  }
}
