/** A loop of 1,000 passes is far below the limit here. Only the work in its body can reach that. */
import test from 'ava'
import { engineOf, everyWay, range } from './_render.mjs'

const SIZE = 20_000
const long = (last) => 'a'.repeat(SIZE) + last
const pairs = range(SIZE).map((index) => [`k${index}`, index])
let attempts = 0
const data = {
  passes: range(1000),
  list: range(SIZE),
  listToo: range(SIZE),
  blanks: Array(SIZE).fill(''),
  rows: range(SIZE).map((id) => ({ id })),
  empty: {},
  set: new Set(range(SIZE)),
  dict: Object.fromEntries(pairs),
  map: new Map(pairs),
  query: new URLSearchParams(pairs),
  text: long('b'),
  textToo: long('c'),
  clouds: '🌧'.repeat(SIZE),
  // A list that was seen before would be answered from the engine's cache.
  last: () => ['empty', String(attempts++)],
  names: range(10).map((index) => `missing${index}`),
}
const tested = (condition) => `{% if ${condition} %}{% endif %}`
const many = (make) => range(3000).map(make).join('')

const BODIES = {
  'in a list': tested('-1 in list'),
  'in a string': tested('"z" in text'),
  'equal lists': tested('list == listToo'),
  'equal strings': tested('text == textToo'),
  'ordered strings': tested('text < textToo'),
  'the length of a dict': tested('dict|length'),
  'the length of a string': tested('clouds|length'),
  'the items of a Map': tested('map.items'),
  'a key of a query string': tested('query.k1'),
  'an index into a Set': tested('set.19999'),
  'an index into a string': tested('text.19999'),
  'a copy': tested('list.copy'),
  'a method of a string': tested('text.upper'),
  'a split': tested('text.split'),
  dictsort: tested('rows|dictsort:"id"|first'),
  'a join of nothing': tested('blanks|join:""'),
  'a string as a number': tested('text|pluralize'),
  'a Rust filter for its value': tested('text|wordcount'),
  'a Rust filter on the tape': '{{ text|wordcount }}',
  'an operator that fails': tested('1|add:missing == 1'),
  'a filter that fails': tested('text|divisibleby:2 == 1'),
  'a list of missing templates': '{% include names|add:last %}',
  'a failing include': '{% include "missing" %}',
  'a key for the cache': '{% cache 5 name text %}{% endcache %}',
  'a query string': '{% querystring empty key=text as made %}',
  'a URL': '{% static text as made %}',
  'a translation': '{% translate text as made %}',
  'a language': '{% language text %}{% endlanguage %}',
  ifchanged: '{% cycle list listToo as turn silent %}{% ifchanged turn %}{% endifchanged %}',
  'captured output': '{% filter length %}{{ text }}{% endfilter %}',
  'many tags': many(() => '{{ missing }}'),
  'one long tag': `{% firstof ${many(() => 'missing.a.b.c ')}%}`,
  'many branches': `{% if a %}${many(() => '{% elif a %}')}{% endif %}`,
  'a long include': '{% include "long" %}'.repeat(10),
}

for (const [title, body] of Object.entries(BODIES)) {
  test(`a loop is charged for ${title}`, async (t) => {
    const page = `{% load cache i18n static %}{% for pass in passes %}${body}{% endfor %}`
    const templates = { page, long: '{{ a }}'.repeat(300), empty: '' }
    const options = { limits: { steps: 100_000 }, onIncludeError: title === 'a failing include' ? () => {} : undefined }
    await everyWay(templates, options, async (render, label) => {
      const error = await t.throwsAsync(render(data), undefined, label)
      t.is(error.limit, 'steps', label)
    })
  })
}

test('a loop with a light body stays below the same limit', async (t) => {
  const page =
    '{% for pass in passes %}{% if pass in few and pass|add:1 > 1 %}{{ pass|ljust:2 }}{% endif %}{% endfor %}'
  await everyWay(page, { limits: { steps: 100_000 } }, async (render) =>
    t.is(await render({ ...data, few: [1, 2] }), '1 2 '),
  )
})

test('a search for a long part finds it, or not, as a short one does', async (t) => {
  const part = `${'ab'.repeat(200)}c${'ab'.repeat(200)}`
  await everyWay('{% if part in text %}yes{% else %}no{% endif %}', {}, async (render) => {
    t.is(await render({ part, text: `ab${part.slice(0, -1)}${'ab'.repeat(300)}${part}x` }), 'yes')
    t.is(await render({ part, text: `${part.slice(0, -1)}x${part.slice(1)}` }), 'no')
  })
})

test('the default allows a table of a million cells, and 100,000 included rows with filters', (t) => {
  const engine = engineOf({
    table: '{% for row in rows %}{% for cell in rows %}<td>{{ cell|add:row }}{% endfor %}{% endfor %}',
    list: '{% for item in items %}{% include "item" %}{% endfor %}',
    item: '{% if item.id in chosen %}*{% endif %}{{ item.name|title }} {{ item.day.year }} {{ item.tags|join:"," }};',
  })
  t.true(engine.renderToString('table', { rows: range(1000) }).endsWith('<td>1998'))
  const items = range(100_000).map((id) => ({ id, name: 'a lamp', day: new Date(0), tags: ['a', 'b'] }))
  t.true(engine.renderToString('list', { items, chosen: range(100) }).endsWith(';A Lamp 1970 a,b;'))
})

test("a large dict's keys are listed once for its truth, which still follows its contents", (t) => {
  const target = Object.fromEntries(pairs)
  let listings = 0
  const dict = new Proxy(target, { ownKeys: () => (listings++, Object.keys(target)) })
  const template = engineOf({}).fromString('{% for pass in passes %}{% if dict %}x{% endif %}{% endfor %}')
  t.is(template.render({ dict, passes: range(100) }), 'x'.repeat(100))
  t.is(listings, 1)
  delete target.k0
  t.is(template.render({ dict, passes: [1] }), 'x')
  for (const [key] of pairs) delete target[key]
  t.is(template.render({ dict, passes: [1] }), '')
})
