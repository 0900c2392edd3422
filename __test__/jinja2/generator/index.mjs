/** Seeded Jinja2 cases: templates, data and options. `scripts/jinja2/compare.mjs` has Jinja2 answer them. */
import { Random } from '../../cases/generator/random.mjs'
import { dataOf } from './data.mjs'
import { Expressions } from './expressions.mjs'

const lines = (forms) => forms.trim().split(/\s*\n\s*/)

/** `…` is a body, `⋯` the body of a loop, and `∴` the body of a macro or a block. `¤` is a variable that templates set. */
const SIMPLE = lines(`
  {{ «any» }}
  {{ «any» }}
  {{ «str» }}
  {{ «str» }}
  {{ ¤ }}{{ ¤ is defined }}
  {{ x }},{{ y }},{{ z }}
  {% set ¤ = «any» %}
  {% set ¤ = «small» %}
  {% set ¤, ¤ = «any», «any» %}
  {% set ns = namespace(v=«int») %}{% for k in «ints» %}{% set ns.v = ns.v + k %}{% endfor %}{{ ns.v }}
  {% set l = «ints»|list %}{% do l.«append(1)|extend([2, 3])|insert(1, 9)|reverse()|sort()|clear()|pop()» %}{{ l }}
  {% set e = dict(«dict») %}{% do e.«update(a=1)|setdefault('q', 2)|pop('a', 0)|update({1: 2})» %}{{ e }}
  {% set c = cycler(«any», «any») %}{% set j = joiner(«str») %}{% for k in range(«small») %}{{ j() }}{{ c.next() }}{% endfor %}{{ c.current }}
  {% trans v=«any» %}A {{ v }} & 5% {{ s }}{% endtrans %}
  {% trans trimmed count=«int» %} one\u0020 {{ count }} {% pluralize %} {{ count }} many {% endtrans %}
  {% raw %} {{ raw }} {% endraw %}
  {# a comment #}
  {% print «any» %}`)

const NESTING = lines(`
  {% if «any» %}…{% endif %}
  {% if «bool» %}…{% elif «any» %}…{% else %}…{% endif %}
  {% for ¤ in «list» %}⋯{% endfor %}
  {% for ¤ in «ints» %}⋯{% else %}…{% endfor %}
  {% for x in «ints» if x is «odd|even|ne(1)» %}⋯{% else %}…{% endfor %}
  {% for ¤, ¤ in «dict».items() %}⋯{% endfor %}
  {% for ¤ in «s|d|missing|users» %}⋯{% endfor %}
  {% for node in tree recursive %}{{ loop.depth }}{{ node.n }}⋯({{ loop(node.kids) }}){% else %}-{% endfor %}
  {% with ¤ = «any», z = x %}…{% endwith %}
  {% set ¤ %}…{% endset %}{{ ¤ }}
  {% set ¤ | «upper|trim|length» %}…{% endset %}{{ ¤ }}
  {% filter «upper|trim|e|indent(2)|replace('a', '<')|lower» %}…{% endfilter %}
  {% autoescape «true|false» %}{{ «str» }}{% set ¤ = «any» %}{{ «any» }}{% endautoescape %}
  {% macro m(x, y=«any») %}∴{% endmacro %}…{{ m(«any») }}{{ m(y=«any», x=1)|«trim|length|upper» }}{{ m() ~ '<' }}
  {% macro v(x=z) %}{{ varargs }}{{ kwargs }}∴{% endmacro %}{{ v(«any», «any», q=«any») }}{{ v(*«ints», **{'w': 1}) }}
  {% macro w(z) %}[{{ caller(«any») }}∴]{% endmacro %}{% call(¤) w(«any») %}∴{% endcall %}`)

const IN_LOOP = lines(`
  {{ loop.«index|index0|revindex|revindex0|first|last|length|depth|previtem|nextitem» }}
  {{ loop.«index|first|last» }}
  {{ loop.cycle('a', '<') }}{{ loop.changed(x) }}
  {% if «bool» %}{% «break|continue» %}{% endif %}`)

const ACROSS = lines(`
  {% include 'part' %}
  {% include «'part'|['gone', 'part']|'gone' ignore missing|('pa' ~ 'rt')» %}
  {% import 'forms' as forms «|with context» %}{{ forms.field(«any») }}{{ forms.x }}{{ forms.field('a')|length }}
  {% from 'forms' import field, x as y «|with context» %}{{ field(y=«any») }}{{ y }}`)

const TEXTS = ['a', ' ', '\n', '  \n  ', '<p>', 'é', ' b\n', '\r\n', '&', '}']

class Templates {
  #blocks = []

  constructor(random) {
    this.random = random
    this.expressions = new Expressions(random)
  }

  #dashed(form) {
    const { random } = this
    return form
      .replace(/\{[{%](?= )/g, (open) => open + random.maybe(0.06, () => random.word(open === '{%' ? '- +' : '-')))
      .replace(/(?<= )[}%]\}/g, (close) => random.maybe(0.06, () => '-') + close)
  }

  #statement(place) {
    const { random } = this
    const { depth, isInLoop, loads, blocks } = place
    if (blocks && depth > 0 && random.chance(0.2)) return this.block(place)
    const kinds = [SIMPLE, SIMPLE, ...(depth > 0 ? [NESTING, NESTING] : []), ...(isInLoop ? [IN_LOOP, IN_LOOP] : []), ...(loads ? [ACROSS] : [])]
    const form = this.#dashed(random.pick(random.pick(kinds))).replaceAll('¤', () => random.word('x y z'))
    const inner = { ...place, depth: depth - 1 }
    const bodies = { '…': inner, '⋯': { ...inner, isInLoop: true }, '∴': { ...inner, isInLoop: false, blocks: false } }
    const filled = form.split(/([…⋯∴])/).map((piece) => (piece in bodies ? this.body(bodies[piece]) : this.expressions.fill(piece, random.between(0, 2))))
    return filled.join('')
  }

  block(place) {
    const { random } = this
    const name = random.word('a b c')
    if (this.#blocks.includes(name)) return ''
    this.#blocks.push(name)
    const inherited = random.maybe(place.hasParent ? 0.5 : 0, () => random.pick(['{{ super() }}', '{{ super()|upper }}']))
    const body = this.body({ ...place, depth: place.depth - 1, isInLoop: false, hasParent: false })
    return `{% block ${name}${random.maybe(0.3, () => ' scoped')} %}${inherited}${body}{% endblock %}`
  }

  body(place, most = 2) {
    const { random } = this
    return random.several(1, most, () => random.maybe(0.5, () => random.pick(TEXTS)) + this.#statement(place)).join('')
  }

  whole(make) {
    this.#blocks = []
    return make()
  }
}

function optionsOf(random) {
  return {
    autoescape: random.chance(0.7),
    undefined: random.word('lenient lenient lenient lenient lenient lenient chainable strict'),
    trimBlocks: random.chance(0.2),
    lstripBlocks: random.chance(0.2),
    keepTrailingNewline: random.chance(0.2),
    newlineSequence: random.chance(0.1) ? '\r\n' : '\n',
  }
}

export function generate(seed) {
  const random = new Random(seed)
  const maker = new Templates(random)
  const templates = {}
  const shape = random.word('expression expression expression page page including child')
  if (shape === 'expression') templates.page = maker.expressions.fill('{{ «any» }}|{{ «str» }}', 3)
  else if (shape === 'child') {
    const place = { depth: 2, blocks: true }
    const child = (parent) => `{% extends ${parent} %}${maker.body({ depth: 0 }, 1)}${random.several(1, 2, () => maker.block({ ...place, hasParent: true })).join(' ')}`
    templates.base = maker.whole(() => `${maker.body(place, 2)}${maker.block(place)}${maker.block(place)}${random.maybe(0.2, () => '{{ self.a() }}')}`)
    templates.middle = maker.whole(() => child("'base'"))
    templates.page = maker.whole(() => child(random.pick(["'base'", "'middle'", "'middle' if yes else 'gone'"])))
  } else {
    templates.page = maker.body({ depth: 2, loads: shape === 'including' })
    if (shape === 'including') {
      // Inside a macro or a capture, Jinja2 prints such an include in the wrong place.
      templates.page += random.maybe(0.2, () => "{% include 'part' without context %}")
      // An imported template sees the data only `with context`, so these read little of it.
      templates.part = `{{ x }}{{ s }}{{ loop is defined }}${random.maybe(0.7, () => maker.body({ depth: 1 }, 2))}`
      templates.forms = `{% set x = 'own' %}{% macro field(y='-') %}<{{ y }}{{ x }}{{ z }}{{ s }}>{% endmacro %}`
    }
  }
  const context = { ...dataOf(random), ...(random.chance(0.5) && { x: 'X' }), ...(random.chance(0.3) && { y: 7, z: [1] }) }
  return { seed, templates, context, options: optionsOf(random) }
}
