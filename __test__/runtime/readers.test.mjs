// What the compiler's own machinery must not change: inlining, splitting, lending locals, and full tapes.
import test from 'ava'
import { Engine, MemoryLoader } from 'nuages'
import { awaitedOutput, engineOf, output } from '../libraries/_render.mjs'

const page = (templates, data, options) => output(engineOf(templates, options).getTemplate('page'), data)

test('a failure that if swallows leaves the scope as it was', async (t) => {
  const swallowed = '{% if x|default:absent %}{% endif %}'
  t.is(await page({ page: `{% for x in "a" %}${swallowed}{% endfor %}[{{ x }}]` }), '[]')
  t.is(await page({ page: '{% firstof 1 as z %}{% include "part" only %}{{ z }}', part: swallowed }), '1')
  const child = '{% extends "base" %}{% block b %}{% for x in "a" %}{% if not block.super %}{% endif %}{% endfor %}[{{ x }}]{% endblock %}'
  t.is(await page({ page: child, base: '{% block b %}{{ 1|default:absent }}{% endblock %}' }), '[]')
})

test('an inlined include gives way to a template that it has not seen', (t) => {
  const names = [...'abcdefg']
  const parts = Object.fromEntries(names.map((name) => [name, `${name}{{ forloop.counter }}`]))
  const template = engineOf({ ...parts, page: '{% for name in names %}{% include name %}{% endfor %}' }).getTemplate('page')
  for (let round = 0; round < 300; round++) {
    const shown = names.slice(0, 1 + Math.floor(round / 40))
    t.is(template.render({ names: shown }), shown.map((name, index) => name + (index + 1)).join(''))
  }
})

test('an inlined include shows a change to its template', (t) => {
  const loader = new MemoryLoader({ page: '{% include "part" %}', part: 'old' })
  const template = new Engine({ loaders: [loader] }).getTemplate('page')
  const renders = () => Array.from({ length: 4 }, () => template.render()).join()
  t.is(renders(), 'old,old,old,old')
  loader.set('part', 'new')
  t.is(renders(), 'new,new,new,new')
})

test('each way to include an ifchanged has its own memory', async (t) => {
  const templates = {
    page: '{% for x in list %}{% include "outer" %}{% include "outer" %}{% endfor %}',
    outer: '{% include "inner" %}',
    inner: '{% ifchanged x %}{{ x }}{% endifchanged %}',
  }
  t.is(await page(templates, { list: [1, 1, 2] }), '1122')
})

test('a long template keeps its variables and its places when it is split', async (t) => {
  const many = '{{ x }}{{ forloop.counter }}{% if x %},{% endif %}'.repeat(300)
  t.is(await page({ page: `{% for x in "ab" %}${many}{% endfor %}` }), 'a1,'.repeat(300) + 'b2,'.repeat(300))
  const setting = Array.from({ length: 300 }, (_, index) => `{{ n }}{% firstof ${index + 1} as n %}`).join('')
  const counted = Array.from({ length: 300 }, (_, index) => index + 1).join('')
  t.is(await page({ page: `${setting}{{ n }}` }), counted)
  t.is(await page({ page: `{% with a=1 %}${setting}{{ n }}{% endwith %}{{ n }}` }), counted)

  const failing = engineOf({ page: `${'{{ a.b }}\n'.repeat(400)}{{ a|default:absent }}` }).getTemplate('page')
  for (let round = 0; round < 3; round++) {
    t.deepEqual(t.throws(() => failing.render()).templateStack.map(({ line }) => line), [401])
  }
})

test('more names than fit in locals still nest', async (t) => {
  const opening = Array.from({ length: 50 }, (_, index) => `{% with n${index}=${index} last=${index} %}`).join('')
  const templates = { page: `${opening}{{ n0 }} {{ last }} {% include "part" %}${'{% endwith %}'.repeat(50)}`, part: '{{ n49 }} {{ last }}' }
  t.is(await page(templates), '0 49 49 49')
})

test('no mix of branches overruns the tape', async (t) => {
  const run = '{{ n|center:n|ljust:n|rjust:n }}'.repeat(40)
  const templates = { page: `{% for n in list %}{% if n %}${run}{% elif 1 %}{% endif %}${run}{% endfor %}` }
  t.is(await page(templates, { list: Array.from({ length: 50 }, () => 1) }), '1'.repeat(4000))
})

test('output widens wherever the first wide character comes', async (t) => {
  const seeded = (index) => ['é<', 'a', '—', '😀&', 'x'.repeat(4095) + '😀', ''][(index * index + 1) % 6]
  for (const start of [0, 1, 2, 3, 1500]) {
    const list = [...Array.from({ length: start }, () => 'é'), ...Array.from({ length: 12 }, (_, index) => seeded(start + index))]
    const expected = list.map((text) => `ñ${text.replace('&', '&amp;').replace('<', '&lt;')}`).join('')
    t.is(await page({ page: '{% for text in list %}ñ{{ text }}{% endfor %}' }, { list }), expected)
    t.is(await page({ page: '{% for text in list %}ñ{{ text|cut:"?" }}{% endfor %}' }, { list }), expected)
  }
})

test('a filter that is skipped prints what it would have', async (t) => {
  const data = { list: ['<', 1234, -5, 1e9, 1.5, null] }
  const templates = { page: '{% load l10n %}{% for x in list %}{{ x|stringformat:"s" }} {{ x|safe }} {{ x|unlocalize }};{% endfor %}' }
  const expected = '&lt; < &lt;;1234 1234 1234;-5 -5 -5;1000000000 1000000000 1000000000;1.5 1.5 1.5;None None None;'
  t.is(await page(templates, data), expected)
  t.is(await page(templates, data, { useThousandSeparator: true, language: 'de' }), expected)
})

test('the last day of 9999 can be shown', async (t) => {
  t.is(await page({ page: '{{ never|date:"Y-m-d H:i" }}' }, { never: new Date('9999-12-31T23:59:59Z') }), '9999-12-31 23:59')
})

test('promises inside a value are awaited where it is printed or compared', async (t) => {
  const template = engineOf({}).fromString('{{ list }} {{ list|upper|length }} {% if 1 in list %}in{% endif %}')
  t.is(await awaitedOutput(template, { list: [Promise.resolve(1)] }), '[1] 3 in')
})

test('long runs of values come out alike in every width', async (t) => {
  const escaped = (text) => text.replaceAll('<', '&lt;')
  for (const letter of ['a', 'é', 'Ā']) {
    for (const [before, printed] of [['', ''], ['é', 'é'], ['€', '€'], ['{{ "abc"|truncatechars:2 }}', 'a…']]) {
      const words = Array.from({ length: 70 }, (_, length) => `${letter.repeat(length)}${length % 3 ? '' : '<'}`)
      const source = `{% for word in words %}[{{ word }}|${before}{{ word|cut:"x" }}{{ word|safe }}]{% endfor %}`
      const template = new Engine().fromString(source)
      const expected = words.map((word) => `[${escaped(word)}|${printed}${escaped(word)}${word}]`).join('')
      t.is(await output(template, { words }), expected)
      t.is(template.renderToBuffer({ words }).toString(), expected)
    }
  }
})

test('an attribute of None is missing, whatever was read before it', async (t) => {
  t.is(await page({ page: '{{ a.name }}[{{ b.name }}]' }, { a: { name: () => 'called' }, b: null }), 'called[]')
})
