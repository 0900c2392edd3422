/** Random uses of each tag. Every maker takes a `Source` (see index.mjs), its expressions, and the random choices. */
import { ZONES } from './data.mjs'
import { LOCALS } from './expressions.mjs'

const target = (r, probability = 0.4) => r.maybe(probability, () => ` as ${r.word(LOCALS)}`)
const bindings = (e, r) => r.several(1, 2, () => `${r.word(LOCALS)}=${e.value()}`).join(' ')
const values = (e, r, least, most) => r.several(least, most, () => ` ${e.value()}`).join('')
const around = (s, name, words) => `{% ${name} ${words} %}${s.body()}{% end${name} %}`
const branch = (s, r, name) => r.maybe(0.4, () => `{% ${name} %}${s.body()}`)

function loop(s, e, r) {
  const head = r.either(
    () => `${r.word(LOCALS)} in ${e.variable(r.word('list list list rows rows dict query'))}`,
    () => `${r.word(LOCALS)} in ${r.word('"ab" "aab" "<>" absent None')}`,
    () => `${r.word(LOCALS)} in ${r.chance(0.4) ? `${r.word(LOCALS)}|make_list` : e.variable('list')}|slice:":4"`,
    () => `x${r.pick([',', ', ', ' , '])}y in ${r.chance(0.5) ? e.variable('pairs') : `${e.variable('dict')}.items`}`,
  )
  // A long loop fills the tape, and has its includes inlined during the first render.
  if (r.chance(0.02))
    return `{% for x in ${s.constant(r.several(70, 200, (at) => at >> 1))} %}${s.leaf()}${s.leaf()}{% endfor %}`
  return `{% for ${head}${r.maybe(0.2, () => ' reversed')} %}${s.body()}${branch(s, r, 'empty')}{% endfor %}`
}

function condition(s, e, r) {
  const more = r.maybe(0.25, () => `{% elif ${e.condition()} %}${s.body()}`)
  return `{% if ${e.condition()} %}${s.body()}${more}${branch(s, r, 'else')}{% endif %}`
}

function cycle(s, e, r) {
  if (s.cycles.length > 0 && r.chance(0.5)) {
    return r.chance(0.2) ? '{% resetcycle %}' : `{% ${r.word('cycle cycle resetcycle')} ${r.pick(s.cycles)} %}`
  }
  if (r.chance(0.4)) return `{% cycle${values(e, r, 2, 3)} %}`
  s.cycles.push(r.word(LOCALS))
  return `{% cycle${values(e, r, 2, 3)} as ${s.cycles.at(-1)}${r.maybe(0.3, () => ' silent')} %}`
}

function include(s, e, r) {
  const name = s.includable()
  if (name === undefined) return ''
  const written = r.either(
    () => `"${name}"`,
    () => `"${r.chance(0.05) ? 'absent' : `./${name}`}"`,
    () => s.constant(r.chance(0.7) ? name : ['absent', name]),
  )
  return `{% include ${written}${r.maybe(0.4, () => ` with ${bindings(e, r)}`)}${r.maybe(0.2, () => ' only')} %}`
}

function partial(s, _, r) {
  if (s.partials.length > 0 && r.chance(0.6)) return `{% partial ${r.pick(s.partials)} %}`
  const body = s.body()
  // It is listed only now, so that it cannot call itself.
  const name = `p${s.partials.length}`
  s.partials.push(name)
  const call = r.maybe(0.5, () => `{% partial ${name} %}`)
  const definition = `{% partialdef ${name}${r.maybe(0.4, () => ' inline')} %}${body}{% endpartialdef %}`
  return r.chance(0.5) ? call + definition : definition + call
}

function regroup(s, e, r) {
  const groups = `{% regroup ${e.variable('rows')} by ${r.word('kind key a name|length absent')} as z %}`
  return groups + r.pick(['', '{{ z }}', `{% for x, y in z %}{{ x }}{{ y|length }}{% endfor %}`]) + s.body()
}

function url(_, e, r) {
  const call = r.either(
    () => r.word('"home" "home" "absent"'),
    () => `"product" ${r.maybe(0.5, () => 'id=')}${e.operand('small')}`,
    () => `"${r.word('tag file file')}" ${e.value()}`,
    () => `"search" term=${e.operand('text')} page=1`,
  )
  return `{% url ${call}${target(r, 0.85)} %}`
}

function blockTranslation(_, e, r) {
  const piece = () => r.pick(['{{ x }}', '{{ y }}', '{{ name }}', ' 5% ', '<b>', '\n  ', 'tea'])
  const message = r.chance(0.4)
    ? r.pick(['We sell {{ name }}.', 'Order', '100% leaf'])
    : r.several(0, 4, piece).join('')
  const options =
    r.maybe(0.6, () => ` with name=${e.value()}`) +
    r.maybe(0.2, () => ' context "verb"') +
    r.maybe(0.3, () => ' trimmed') +
    r.maybe(0.2, () => ` asvar ${r.word(LOCALS)}`)
  if (r.chance(0.6)) return `{% blocktranslate${options} %}${message}{% endblocktranslate %}`
  const count = r.chance(0.9) ? e.operand('small') : e.operand('number')
  return `{% blocktrans count n=${count}${options} %}One cup{% plural %}{{ n }} cups{% endblocktrans %}`
}

function translation(_, e, r) {
  const known = () => `"${r.pick(['Basket', 'Order', 'Salt & pepper', '100% leaf', 'Kettle'])}"`
  // Django's translations are lazy objects, which only the filters of text take for strings.
  const filter = r.maybe(0.3, () => `|${r.word('upper lower escape safe title linebreaksbr cut:"a" truncatechars:5')}`)
  if (r.chance(0.25)) return `{{ _(${known()})${filter} }}`
  const message = (r.chance(0.6) ? known() : e.operand('text')) + filter
  return `{% translate ${message}${r.pick(['', '', ' noop', ' context "verb"'])}${target(r)} %}`
}

const languageFacts = (s, _, r) =>
  r.either(
    () => `{% get_current_${r.word('language language_bidi timezone')} as ${r.word(LOCALS)} %}`,
    () => `{% get_language_info for "${s.language()}" as info %}{{ info.${r.word('code name name_local bidi')} }}`,
    () => `{{ "${s.language()}"|language_${r.word('name name_local name_translated bidi')} }}`,
  )

const querystring = (_, e, r) => {
  const changes = r.several(0, 2, (index) => ` ${r.word(index === 0 ? 'q page a' : 'tag b')}=${e.value()}`).join('')
  return `{% querystring${r.maybe(0.3, () => ` ${e.variable(r.word('dict query'))}`)}${changes}${target(r)} %}`
}

const secret = (_, e, r) =>
  `{% with csrf_token=${e.value()} csp_nonce=${e.value()} %}{% ${r.word('csrf_token csp_nonce_attr')} %}{% endwith %}`

/** Pairs of a weight and a maker. */
const weighted = (rows) => rows.flatMap(([weight, make]) => Array(weight).fill(make))

export const LEAVES = weighted([
  [10, (s) => s.text()],
  [8, (_, e) => `{{ ${e.chain(0, 2)} }}`],
  [10, (_, e, r) => `{{ ${r.word(LOCALS)} }}`],
  [3, (_, e) => `{{ ${e.operand('any')} }}`],
  [6, cycle],
  [6, include],
  [4, (s, _, r) => (s.isInBlock || r.chance(0.05) ? s.superCall() : '')],
  [3, (_, e, r) => `{% firstof${values(e, r, 1, 3)}${target(r, 0.6)} %}`],
  [1, (_, e, r) => `{% widthratio ${e.operand('number')} ${e.operand('number')} ${e.operand('small')}${target(r)} %}`],
  [1, (_, e, r) => `{% now ${e.format()}${target(r)} %}`],
  [1, (_, e, r) => `{% static ${r.chance(0.5) ? '"css/a b.css"' : e.operand('text')}${target(r)} %}`],
  [1, (_, e, r) => `{% get_${r.word('static media')}_prefix${target(r)} %}`],
  [1, (_, e, r) => `{% ${r.pick(['lorem', 'lorem 1 w', 'lorem 1 p', 'lorem 0', 'templatetag openblock'])} %}`],
  [1, secret],
  [
    1,
    (_, e, r) =>
      r.pick(['{# {{ x }} #}', '{% comment "a" %}{% if %}{% endcomment %}', '{% verbatim %}{{ x }}{% endverbatim %}']),
  ],
  [1, url],
  [1, querystring],
  [2, translation],
  [2, blockTranslation],
  [1, languageFacts],
])

export const CONTAINERS = weighted([
  [10, loop],
  [6, condition],
  [4, (s, e, r) => around(s, 'with', r.chance(0.85) ? bindings(e, r) : `${e.value()} as ${r.word(LOCALS)}`)],
  [4, (s, e, r) => `{% ifchanged${values(e, r, 0, 2)} %}${s.body()}${branch(s, r, 'else')}{% endifchanged %}`],
  [4, (s) => s.block()],
  [3, partial],
  [1, regroup],
  [2, (s, _, r) => around(s, 'autoescape', r.word('on off off'))],
  [
    2,
    (s, e, r) =>
      around(s, 'filter', `${r.word('upper lower force_escape title')}${e.filters('text', r.between(0, 1))}`),
  ],
  [1, (s) => around(s, 'spaceless', '')],
  [1, (s, _, r) => around(s, r.word('localize localtime'), r.word('on off off'))],
  [1, (s, _, r) => around(s, 'timezone', r.chance(0.1) ? 'None' : `"${r.word(ZONES)}"`)],
  [1, (s, _, r) => around(s, 'language', r.chance(0.1) ? 'None' : `"${s.language()}"`)],
  [1, (s, e, r) => around(s, 'cache', `${r.word('500 500 None 0')} ${r.word('f g')}${values(e, r, 0, 1)}`)],
])
