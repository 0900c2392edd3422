/**
 * Makes a case from a seed: one template, or a small site of a page, its parents, three includes and a file of macros.
 * It leaves out what makes Nunjucks write JS that fails, such as an include in the `else` of a loop.
 */
import { Random } from '../../cases/generator/random.mjs'
import { dataMaker } from './data.mjs'
import { Expressions, LOCALS } from './expressions.mjs'

const TEXTS = ['x', ' ', '\n', '\r\n', '  \n  ', '<p>', ' a b ', '\t', '}', '% ', 'é\u00a0', '\n\n  ', '\\']

class Tags {
  #blocks = new Set()
  #macros = 0

  /** `includes` are the templates that this one may include. */
  constructor(random, includes) {
    this.random = random
    this.includes = includes
    this.values = new Expressions(random)
  }

  #dash() {
    return this.random.maybe(0.15, () => '-')
  }

  tag(contents) {
    return `{%${this.#dash()} ${contents} ${this.#dash()}%}`
  }

  print(expression) {
    return `{{${this.#dash()} ${expression} ${this.#dash()}}}`
  }

  /** `place` says what may stand here: `loads` templates, `blocks`, `super` and `caller`. */
  body(depth, place) {
    return this.random.several(1, 4, () => this.#node(depth, place)).join('')
  }

  #node(depth, place) {
    const { random, values } = this
    const simple = [
      () => random.pick(TEXTS),
      () => random.pick(TEXTS),
      () => this.print(values.any(random.between(0, 3))),
      () => this.print(values.any(1)),
      () => `[${this.print(random.word(LOCALS))}]`,
      () => this.tag(`set ${this.#targets()} = ${values.any(random.between(0, 2))}`),
      () => this.print(values.call(0)),
      () => random.either(() => `{#${this.#dash()} {{ note }} ${this.#dash()}#}`, () => this.#raw(), () => this.print(`list.push(${random.between(0, 9)}) if list.length < 6`), () => this.print('loop | dump')),
      ...(place.super ? [() => this.print(`super()${random.maybe(0.3, () => ' | upper')}`)] : []),
      ...(place.caller ? [() => this.print(`caller(${values.arguments(0)}) if caller`)] : []),
      ...(place.caller && place.loads && this.includes.length > 0 ? [() => this.tag('include "calls"')] : []),
      ...(place.loads && this.includes.length > 0 ? [() => this.#include()] : []),
    ]
    if (depth <= 0 || random.chance(0.5)) return random.either(...simple)
    const inner = (changes) => this.body(depth - 1, { ...place, ...changes })
    return random.either(
      () => this.#if(inner),
      () => this.#for(inner),
      () => this.#for(inner),
      () => this.#switch(inner),
      () => `${this.tag(`set ${this.#targets()}`)}${inner({ blocks: false, super: false })}${this.tag('endset')}`,
      () => `${this.tag(`filter ${random.pick(['upper', 'trim', 'safe', 'replace("x", "<y>")'])}`)}${inner()}${this.tag('endfilter')}`,
      () => `${this.tag(`call${random.maybe(0.4, () => `(${this.#parameters()})`)} ${values.call(0)}`)}${inner({ blocks: false, caller: false })}${this.tag('endcall')}`,
      () => (place.blocks ? this.block(depth - 1, place) : inner()),
    )
  }

  #targets() {
    return this.random.several(1, this.random.chance(0.1) ? 2 : 1, () => this.random.word(LOCALS)).join(', ')
  }

  #raw() {
    const name = this.random.word('raw verbatim')
    return `${this.tag(name)}${this.random.pick(['\n {{ a }} ', '{% if %}', `{% ${name} %}{#{% end${name} %}`])}{% end${name} %}`
  }

  #include() {
    const name = this.random.pick(this.includes)
    return this.tag(`include ${this.random.pick([`"${name}"`, `"${name}"`, `"./${name}"`, `("${name}" if a else "no") ignore missing`])}`)
  }

  #if(inner) {
    const { random, values } = this
    const others = random.several(0, 1, () => this.tag(`${random.word('elif elseif')} ${values.any(1)}`) + inner())
    return this.tag(`if ${values.any(2)}`) + inner() + others.join('') + random.maybe(0.5, () => this.tag('else') + inner()) + this.tag('endif')
  }

  #for(inner) {
    const { random, values } = this
    const [names, items] = random.chance(0.7)
      ? [random.word(LOCALS), random.either(() => values.list(1), () => values.list(0), () => random.word('set map x.tags absent obj s.slice(0,3) n'))]
      : [random.pick(['x, y', 'a, z', 'y, b']), random.either(() => values.object(1), () => random.word('pairs map obj|dictsort absent safe'))]
    const otherwise = random.maybe(0.3, () => this.tag('else') + inner({ loads: false, blocks: false }))
    return this.tag(`for ${names} in ${items}`) + inner() + otherwise + this.tag('endfor')
  }

  #switch(inner) {
    const { random, values } = this
    const plain = () => inner({ loads: false, blocks: false, super: false })
    const cases = random.several(1, 3, () => this.tag(`case ${random.word('0 1 2 m a')}`) + random.maybe(0.7, plain))
    return this.tag(`switch ${random.either(() => 'm', () => values.atom())}`) + cases.join('') + random.maybe(0.6, () => this.tag('default') + plain()) + this.tag('endswitch')
  }

  #parameters() {
    const { random, values } = this
    const names = new Set(random.several(0, 3, () => random.word(LOCALS)))
    return Array.from(names, (name) => name + random.maybe(0.4, () => `=${values.atom()}`)).join(', ')
  }

  block(depth, place) {
    const name = this.random.word('head main side foot')
    if (this.#blocks.has(name)) return ''
    this.#blocks.add(name)
    const body = this.body(depth, { ...place, caller: false, super: place.hasParent && this.random.chance(0.5) })
    return this.tag(`block ${name}`) + body + this.tag(`endblock ${this.random.maybe(0.3, () => name)}`)
  }

  /** It can call only the macros before it. */
  macro(prefix) {
    const name = `${prefix}${this.#macros++}`
    const source = this.tag(`macro ${name}(${this.#parameters()})`) + this.body(2, { loads: true, caller: true }) + this.tag('endmacro')
    this.values.macros.push(name)
    return source + this.random.pick(TEXTS)
  }

  imports() {
    const { random, values } = this
    const context = random.pick(['', '', ' with context', ' without context'])
    if (random.chance(0.5)) {
      values.macros.push('lib.lib0', 'lib.lib1')
      return this.tag(`import "macros" as lib${context}`) + random.maybe(0.3, () => this.print('lib.x ~ lib._p ~ lib | length'))
    }
    values.macros.push('lib0', 'other')
    return this.tag(`from "macros" import lib0, lib1 as other${context}`)
  }

  /** What usually stands at the head of a template. */
  head(prefix) {
    const { random } = this
    const sets = random.several(0, 2, () => this.tag(`set ${random.word(LOCALS)} = ${this.values.any(1)}`))
    return sets.join('') + random.maybe(0.4, () => this.imports()) + random.several(0, 2, () => this.macro(prefix)).join('')
  }
}

function site(random) {
  const write = (includes, make) => make(new Tags(random, includes))
  const child = (parent) => (tags) => {
    const place = { loads: true, blocks: true, hasParent: true }
    const extension = random.chance(0.85) ? tags.tag(`extends "${parent}"`) : tags.tag('if m') + tags.tag(`extends "${parent}"`) + tags.tag('endif')
    return extension + tags.head(parent) + random.several(1, 3, () => tags.block(2, place)).join('\n') + random.maybe(0.2, () => tags.body(1, { loads: true }))
  }
  const allBlocks = (tags) => Array.from({ length: 12 }, () => tags.block(1, { loads: true, blocks: true })).join('|')
  const templates = {
    leaf: write([], (tags) => tags.body(1, {})),
    calls: write([], (tags) => tags.body(1, { caller: true })),
    part: write(['leaf'], (tags) => tags.head('part') + tags.body(2, { loads: true, blocks: true })),
    macros: write(['leaf'], (tags) => random.maybe(0.4, () => tags.body(1, {})) + tags.macro('lib') + tags.macro('lib')),
  }
  const includes = ['leaf', 'part']
  if (random.chance(0.3)) {
    templates.base = write(includes, (tags) => tags.head('root') + tags.body(2, { loads: true, blocks: true }) + allBlocks(tags))
    templates.middle = write(includes, child('base'))
    templates.page = write(includes, child(random.word('base middle')))
  } else {
    templates.page = write(includes, (tags) => tags.head('own') + tags.body(3, { loads: true, blocks: true }))
  }
  return templates
}

/** Most cases are one short template, where a single error hides little. */
function single(random) {
  const tags = new Tags(random, [])
  return { page: random.maybe(0.25, () => tags.macro('own')) + tags.body(random.between(0, 1), { blocks: true }) }
}

export function generate(seed) {
  const random = new Random(seed)
  const templates = random.chance(0.15) ? site(random) : single(random)
  const options = { autoescape: random.chance(0.85), trimBlocks: random.chance(0.3), lstripBlocks: random.chance(0.3), throwOnUndefined: random.chance(0.03) }
  return { templates, options, dataFor: dataMaker(random) }
}
