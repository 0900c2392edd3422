/** Makes templates over the data of data.mjs, from a seed. Django cannot answer these: they are compared with themselves. */
import { Random } from '../generator/random.mjs'
import { NAMES } from './data.mjs'

const LOCALS = 'x y z'
const MEMBERS = 'a a b c n price price absent tags label owner items keys values 0 1 length upper'
const LOOP_FIELDS = 'counter first last revcounter length parentloop.counter'
const LITERALS = '1 2 "a" "<" None True'
const FILTERS = `safe safe upper length length default:"d" default_if_none:"n" join:"," first last stringformat:"s" yesno pluralize
  slice:":2" dictsort:"price" dictsort:"a" json_script pprint escape cut:"a" add:1 kind same make_list wordcount safeseq`.split(/\s+/)
const SEQUENCES = 'list words words holes rows functions once again draining set map counted nested row.tags text nothing dict.values'
const PAIRS = 'dict.items dict.items counted.items shadowed.items iterable.items bare.items heir.items map.items row.items x.items pairs iterable'
const CHANGES = 'bump add remove grow shrink rename tick'
const INCLUSION_TAGS = ['plain', 'given', 'whole']
const DEEPEST = 3

class Writer {
  templates = {}
  #blocks = []
  #count = 0
  /** The inclusion tags whose templates are written, so that none renders itself. */
  #tags = []

  constructor(r) {
    this.r = r
  }

  path() {
    const { r } = this
    if (r.chance(0.06)) return `forloop.${r.word(LOOP_FIELDS)}`
    const name = r.chance(0.45) ? r.word(LOCALS) : r.pick(NAMES.filter((name) => name !== 'fail' || r.chance(0.2)))
    return name + r.maybe(0.4, () => `.${r.word(MEMBERS)}`) + r.maybe(0.08, () => `.${r.word(MEMBERS)}`)
  }

  value() {
    const { r } = this
    const filter = () => `|${r.chance(0.12) ? `${r.word('default default_if_none add cut kind')}:${r.pick(NAMES.slice(0, 6).concat('tick', 'counted'))}` : r.pick(FILTERS)}`
    return (r.chance(0.1) ? r.word(LITERALS) : this.path()) + r.maybe(0.35, filter) + r.maybe(0.08, filter)
  }

  condition() {
    const { r } = this
    return r.either(
      () => this.value(),
      () => `not ${this.value()}`,
      () => `${this.value()} ${r.pick(['==', '!=', '<', '>=', 'in', 'is', 'is not', 'and', 'or'])} ${this.value()}`,
    )
  }

  #target(probability = 0.4) {
    return this.r.maybe(probability, () => ` as ${this.r.word(LOCALS)}`)
  }

  #bindings() {
    return this.r.several(1, 2, () => `${this.r.word(LOCALS)}=${this.value()}`).join(' ')
  }

  #include(depth) {
    const { r } = this
    const name = this.add(`t${this.#count++}`, depth + 1, r.chance(0.25) ? r.between(1, 2) : 0)
    const written = r.chance(0.8) ? `"${name}"` : `nothing|default:"${name}"`
    return `{% include ${written}${r.maybe(0.4, () => ` with ${this.#bindings()}`)}${r.maybe(0.15, () => ' only')} %}`
  }

  #inclusion(depth) {
    const name = this.r.pick(INCLUSION_TAGS)
    if (!(name in this.templates)) {
      this.templates[name] = ''
      this.add(name, depth + 1, this.r.chance(0.15) ? 1 : 0)
      this.#tags.push(name)
    }
    return this.#tags.includes(name) ? `{% ${name} ${this.value()} %}` : ''
  }

  #leaf() {
    const { r } = this
    const print = () => `{{ ${this.value()} }}`
    return r.either(
      print, print, print, print, print,
      () => r.word('a , <p> -'),
      () => `{{ ${r.word(LOCALS)} }}`,
      () => `{{ ${r.word(LOCALS)} }}`,
      () => `{{ ${r.word(CHANGES)} }}`,
      () => `{% firstof ${this.value()} ${this.value()}${this.#target(0.6)} %}`,
      () => `{% cycle ${this.value()} ${this.value()}${this.#target()} %}`,
      () => `{% ${r.word('show echo quote')} ${this.value()}${r.maybe(0.3, () => ` k=${this.value()}`)}${this.#target()} %}`,
      () => r.pick([`{% read "${r.word('x y z tick owner forloop')}" %}`, `{% write "${r.word(LOCALS)}" ${this.value()} %}`]),
      () => r.either(
        () => `{% url "tag" ${this.value()} as ${r.word(LOCALS)} %}`,
        () => `{% url "product" id=${r.word('number tick 1')} %}`,
        () => `{% static ${r.word('"a.css" name')} %}`,
        () => `{% querystring page=${this.value()} %}`,
        () => `{% translate ${r.word('"Basket" name')}${this.#target()} %}`,
        () => `{% blocktranslate with y=${this.value()} %}{{ x }} {{ y }}{% endblocktranslate %}`,
        () => `{% blocktranslate count n=${r.word('number tick 1')} %}One cup{% plural %}{{ n }} cups {{ x }}{% endblocktranslate %}`,
        () => `{% regroup ${r.word('rows nested words')} by ${r.word('price a label')} as z %}`,
      ),
      () => (this.inherits ? `{{ block.super${r.maybe(0.2, () => '|upper')} }}` : ''),
    )
  }

  #container(depth) {
    const { r } = this
    const body = () => this.body(depth + 1)
    const around = (name, words = '') => `{% ${name} ${words} %}${body()}{% end${name} %}`
    const loop = (head) => `{% for ${head}${r.maybe(0.15, () => ' reversed')} %}${body()}${r.maybe(0.2, () => `{% empty %}${body()}`)}{% endfor %}`
    return r.either(
      () => loop(`${r.word(LOCALS)} in ${r.word(SEQUENCES)}`),
      () => loop(`${r.word(LOCALS)} in ${r.chance(0.1) && depth === 0 ? 'many' : r.word(SEQUENCES)}`),
      () => loop(`x, y in ${r.word(PAIRS)}`),
      () => `{% if ${this.condition()} %}${body()}${r.maybe(0.5, () => `{% else %}${body()}`)}{% endif %}`,
      () => around('with', this.#bindings()),
      () => this.#include(depth),
      () => this.#include(depth),
      () => this.#inclusion(depth),
      () => this.#block(depth),
      () => r.either(() => around(r.word('wrap frame'), this.value()), () => around('peek'), () => around('twice')),
      () => r.either(
        () => around('ifchanged', r.maybe(0.5, () => this.value())),
        () => around('filter', 'upper'),
        () => around('spaceless'),
        () => around('autoescape', 'off'),
        () => around('language', '"de"'),
        () => around('cache', `500 f${this.#count++} ${r.word('name tick counted words')}`),
        (name = `p${this.#count++}`) => `{% partialdef ${name} %}${body()}{% endpartialdef %}{% partial ${name} %}`,
      ),
    )
  }

  #block(depth) {
    const name = this.#blocks.splice(this.r.between(0, 1), 1)[0]
    return name === undefined ? '' : `{% block ${name} %}${this.body(depth + 1)}{% endblock %}`
  }

  body(depth) {
    const { r } = this
    return r.several(1, 3, () => (depth < DEEPEST && r.chance(0.6 - depth / 8) ? this.#container(depth) : this.#leaf())).join('')
  }

  /** Writes the template `name`, which has so many `ancestors`. */
  add(name, depth, ancestors, isParent = false) {
    const parent = ancestors > 0 && this.add(`t${this.#count++}`, depth, ancestors - 1, true)
    const outer = [this.#blocks, this.inherits]
    this.#blocks = ['a', 'b', 'c']
    this.inherits = ancestors > 0
    const blocks = parent || isParent ? this.#block(depth) + this.#block(depth) : ''
    this.templates[name] = `${parent ? `{% extends "${parent}" %}` : ''}{% load cache i18n static %}${blocks}${this.body(depth)}{{ x }}`
    ;[this.#blocks, this.inherits] = outer
    return name
  }
}

export function generateLive(seed) {
  const r = new Random(seed)
  const writer = new Writer(r)
  writer.add('main', 0, r.chance(0.2) ? r.between(1, 2) : 0)
  const sometimes = (probability, key, value) => (r.chance(probability) ? { [key]: value } : {})
  const options = {
    ...sometimes(0.15, 'stringIfInvalid', '<%s>'),
    ...sometimes(0.05, 'strict', true),
    ...sometimes(0.05, 'debug', true),
    ...sometimes(0.1, 'jsValues', true),
    ...sometimes(0.1, 'useThousandSeparator', true),
    ...sometimes(0.15, 'onIncludeError', () => {}),
    ...sometimes(0.1, 'limits', { deadline: 600_000 }),
  }
  return { templates: writer.templates, options, render: sometimes(0.3, 'language', 'de') }
}
