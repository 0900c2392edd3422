// The nunjucks package is the specification.
import test from 'ava'
import ours from 'nuages/nunjucks'
import real from 'nunjucks'
import { compare } from './_compare.mjs'
import { fixtures, root } from './_govuk.mjs'
import { generate } from './generator/index.mjs'

const EVERY_MODE = ['sync', 'buffer', 'async', 'async', 'stream', 'stream']

for (const options of [{}, { trimBlocks: true, lstripBlocks: true }]) {
  test(`every example of govuk-frontend, with ${JSON.stringify(options)}`, (t) => {
    const [theirs, env] = [real, ours].map((engine) => engine.configure(root, { ...options }))
    t.true(fixtures.length > 600)
    for (const { title, template, call, data } of fixtures) {
      const source = options.trimBlocks ? call : `{% include "${template}" %}`
      t.is(env.renderString(source, data), theirs.renderString(source, data), title)
    }
    t.is(env.render('govuk/template.njk', { cspNonce: 'a"' }), theirs.render('govuk/template.njk', { cspNonce: 'a"' }))
  })
}

test('generated templates', async (t) => {
  let rendered = 0
  for (let seed = 0; seed < 200; seed++) {
    const { wanted, difference } = (await compare(generate(seed), EVERY_MODE.slice((seed % 3) * 2).slice(0, 2))) ?? {}
    t.is(difference, undefined, `seed ${seed}`)
    if (wanted?.output !== undefined) rendered++
  }
  t.true(rendered > 160, `only ${rendered} cases gave output`)
})

/** Each has the output of Nunjucks, which the test confirms. */
const HABITS = [
  ['not binds as JS does', '{{ not 1 == 2 }} {{ 1 + 2 ~ 3 + 4 }} {{ 2 * 7 // 2 }}', 'false 334 6'],
  ['an empty list is true', '{{ "yes" if [] }}{{ null }}{{ {} }}', 'yes[object Object]'],
  ['a loop sets a variable that has a value', '{% set a = 0 %}{% for i in [1, 2] %}{% set a = a + i %}{% set b = i %}{% endfor %}{{ a }}{{ b }}', '3'],
  ['so does a loop in an include', '{% set a = 0 %}{% include "adds" %}{{ a }}', '3', { adds: '{% for i in [1, 2] %}{% set a = a + i %}{% endfor %}' }],
  ['an include cannot see names unpacked from a list', '{% for a, b in [[1, 2]] %}{% include "ab" %}{% endfor %}{% for a, b in { k: 3 } %}{% include "ab" %}{% endfor %}', '()(k3)', { ab: '({{ a }}{{ b }})' }],
  ["a call's body sees the variables of a macro in its file", '{% macro m(a) %}{{ caller() }}{% endmacro %}{% call m(1) %}{{ a }}{% endcall %}', '1'],
  ['an import with context sets variables', '{% set a = 1 %}{% import "sets" as m with context %}{{ a }}{{ m.a }}', '22', { sets: '{% set a = 2 %}' }],
  ["an inner loop's else goes by its last length", '{% for row in [[1], none] %}{% for i in row %}{{ i }}{% else %}-{% endfor %}{% endfor %}', '1'],
  ['the dash of a set block is ignored', '{% set a -%} b {%- endset %}[{{ a }}]', '[ b]'],
  ['a child prints nothing of its own', 'a{% extends "base" %}{% set t = 1 %}{{ t }}{% block b %}{{ t }}{{ super() }}{% endblock %}', '1<1base>', { base: '{{ t }}<{% block b %}base{% endblock %}>' }],
  ['a chain of parents has one top level', '{% extends "mid" %}{% set a = 1 %}', '3', { mid: '{% extends "base" %}{% set a = 2 %}', base: '{% set a = 3 %}{% for i in [1] %}{% set a = missing %}{% endfor %}{{ a }}' }],
  ['an object can stand for keywords', '{% macro m(a=1) %}{{ a }}{% endmacro %}{{ m({ a: 2, __keywords: true }) }}', '2'],
  ['async loops', '{% asyncEach a in [1, 2] %}{{ a }}{% endeach %}{% asyncAll k, v in { a: 1 } %}{{ k }}{{ v }}{{ loop.last }}{% endall %}', '12a1true'],
  ['a safe string has no items', '{{ "ab" | safe | reject | length }}{{ "ab" | safe | first }}', '0'],
  ['cycler and joiner', '{% set c = cycler(1, 2) %}{% set j = joiner("|") %}{% for i in range(3) %}{{ j() }}{{ c.next() }}{% endfor %}{{ c.current }}', '1|2|11'],
  ['a macro as a callback', '{% macro m(a) %}<{{ a }}>{% endmacro %}{{ [1, 2].map(m) | join | safe }}', '<1><2>'],
  ['other delimiters', '<% if 1 %><$ "{{" $><# c #><% endif %>', '{{', {}, { tags: { blockStart: '<%', blockEnd: '%>', variableStart: '<$', variableEnd: '$>', commentStart: '<#', commentEnd: '#>' } }],
]

for (const [title, page, output, others, options] of HABITS) {
  test(title, async (t) => {
    const testCase = { templates: { page, ...others }, options, dataFor: () => ({}) }
    t.deepEqual(await compare(testCase, EVERY_MODE), { wanted: { output }, difference: undefined })
  })
}
