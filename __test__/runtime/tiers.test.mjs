// The right values for cases in which the first render and later ones, or two modes, could differ.
import { runInNewContext } from 'node:vm'
import test from 'ava'
import { Engine, Library, markSafe, MemoryLoader } from 'nuages'
import { MODES, RENDERERS } from '../cases/_run.mjs'

/** The distinct outcomes of three renders in each mode, each with new data. */
async function outcomes(sources, makeData, { modes = MODES, ...options } = {}) {
  const template = new Engine({ loaders: [new MemoryLoader(sources)], ...options }).getTemplate('page')
  const found = new Set()
  for (const mode of [...modes, ...modes, ...modes]) {
    try {
      found.add(await RENDERERS[mode](template, makeData()))
    } catch (error) {
      found.add(error.limit ?? error.message)
    }
  }
  return [...found]
}

test('a loop over the items of an unusual dict', async (t) => {
  const page = '{% for k, v in d.items %}{{ k }}={{ v }};{{ bump }}{% endfor %}'
  t.deepEqual(await outcomes({ page }, () => ({ d: { a: 1, items: undefined } })), [''])
  t.deepEqual(await outcomes({ page }, () => ({ d: { a: 1, *[Symbol.iterator]() {} } })), [''])
  const changing = (d = { a: 1, b: 1 }) => ({ d, bump: () => void d.b++ })
  t.deepEqual(await outcomes({ page }, changing), ['a=1;b=2;'])
})

test('a printed dict or iterable is read once', async (t) => {
  const counting = (reads = 0) => ({ d: { get n() { return ++reads } } })
  const page = '{% load i18n %}{{ d|safe }} {% firstof d as text %}{{ text|length }} {{ d|upper|length }} {{ d.n }}'
  t.deepEqual(await outcomes({ page }, counting), ["{'n': 1} 18 8 4"])
  const draining = (queue = [1, 2]) => ({ rows: { *[Symbol.iterator]() { yield* queue.splice(0) } } })
  t.deepEqual(await outcomes({ page: '{{ rows }}' }, draining), ['[1, 2]'])
})

test('a filter that changes nothing leaves any text as it is', async (t) => {
  const page = '{{ v|safe }}{{ v|stringformat:"s" }}'
  t.deepEqual(await outcomes({ page }, () => ({ v: 'x\ud83d' }), { modes: ['sync', 'async'] }), ['x\ud83dx\ud83d'])
  t.deepEqual(await outcomes({ page }, () => ({ v: 'abc' }), { limits: { valueSize: 2 } }), ['abcabc'])
})

test('a deep tree of two templates passes the default limits', async (t) => {
  const sources = { page: '<{% include "children" %}>', children: '{% for node in node.children %}{% include "page" %}{% endfor %}' }
  const node = Array.from({ length: 199 }).reduce((child) => ({ children: [child] }), {})
  t.deepEqual(await outcomes(sources, () => ({ node })), ['<'.repeat(200) + '>'.repeat(200)])
})

test('the deadline is checked between any two uses of your code', async (t) => {
  let calls = 0
  const slow = () => {
    calls++
    for (const end = performance.now() + 4; performance.now() < end; );
    return ''
  }
  class Model {
    get field() { return slow() }
    method() { return (slow(), this) }
    toString() { return slow() }
  }
  const forty = (make) => Array.from({ length: 40 }, (_, index) => make(index))
  const data = () => ({
    slow,
    model: new Model(),
    models: forty(() => new Model()),
    dict: Object.defineProperties({}, forty(() => ({ get: slow, enumerable: true }))),
    *lazily() { for (const _ of forty(String)) yield slow() },
  })
  const builtins = [new Library().filter('slow', () => slow()).simpleTag('slow', slow).tag('low', () => slow)]
  const pages = [
    ...['{{ slow }}', '{{ model.field }}', '{{ model }}', '{% slow %}', '{% low %}'].map((tag) => tag.repeat(40)),
    `{{ model${'.method'.repeat(40)} }}`,
    `{{ 1${'|slow'.repeat(40)} }}`,
    `{% firstof${' model.field'.repeat(40)} %}`,
    ...['models|join:""', 'models|dictsort:"field"', 'dict', 'lazily|length'].map((value) => `{{ ${value} }}`),
  ]
  for (const page of pages) {
    calls = 0
    t.deepEqual(await outcomes({ page }, data, { builtins, limits: { deadline: 10 }, modes: ['sync', 'async'] }), ['deadline'], page)
    t.true(calls <= 6 * 3, `${calls} calls in ${page}`)
  }
})

test('static text counts towards the size of a chunk', async (t) => {
  const text = 'x'.repeat(2000)
  const sources = {
    loop: `{% for row in rows %}${text}{% endfor %}`,
    includes: '{% for row in rows %}{% include "text" %}{% endfor %}',
    straight: `{{ rows.0 }}${text}`.repeat(300),
    text,
  }
  const engine = new Engine({ loaders: [new MemoryLoader(sources)], limits: { outputSize: 40_000, streamSize: Infinity } })
  for (const name of ['loop', 'loop', 'includes', 'includes', 'straight', 'straight']) {
    let sent = 0
    for await (const chunk of engine.getTemplate(name).renderToStream({ rows: Array(300).fill('') })) sent += chunk.length
    t.is(sent, 600_000, name)
  }
})

test('a dict with `items` or `then` of its own is not taken for its entries', async (t) => {
  const page = '{% for k, v in d.items %}{{ k }}={{ v }};{% endfor %}{{ d.reads }}'
  t.deepEqual(await outcomes({ page }, () => ({ d: { reads: 0, get items() { return [['n', ++this.reads]] } } })), ['n=1;1'])
  t.deepEqual(await outcomes({ page }, () => ({ d: Object.create({ items: [['a', 1]] }) })), ['a=1;'])
  // oxlint-disable-next-line unicorn/no-thenable
  t.deepEqual(await outcomes({ page }, () => ({ d: { then: 'later' } })), ['then=later;'])
})

test('a filter that is called again gives the answer for its own input, argument and settings', async (t) => {
  const page = `{% load i18n %}{% for s in texts %}{% with a=s|cut:"a" b=s|cut:s %}{{ a }}{{ b }};{% endwith %}{% endfor %}\
{% for code in codes %}{% language code %}{% with n=price|floatformat:1 %}{{ n }};{% endwith %}{% endlanguage %}{% endfor %}`
  const data = { texts: ['ab', 'ab', 'ac'], codes: ['en', 'de'], price: '1.5' }
  t.deepEqual(await outcomes({ page }, () => data), ['b;b;c;1.5;1,5;'])
})

test('text before a choice is written once, whichever way the choice goes', async (t) => {
  const page = '{% for n in ns %}<{% if n == 1 %}a{% elif n %}{% firstof no n %}{% endif %}>{% endfor %}{% for n in ns %}[{% firstof n "-" %}]{% endfor %}'
  t.deepEqual(await outcomes({ page }, () => ({ ns: [0, 1, 2] })), ['<><a><2>[-][1][2]'])
})

test('text that a filter cuts off does not count as output', async (t) => {
  const page = '{% for text in texts %}{{ text|truncatechars:2 }}{% endfor %}'
  t.deepEqual(await outcomes({ page }, () => ({ texts: Array(100).fill('a'.repeat(1000)) }), { limits: { outputSize: 1000 } }), ['a…'.repeat(100)])
})

test('the truth of an object does not depend on whether the template looks into it', async (t) => {
  class Model {
    method() {}
  }
  class Amount {
    constructor(text) {
      this.text = text
    }
    toFixed() {}
    toExponential() {}
    cmp() {}
    toString() {
      return this.text
    }
  }
  const withItems = (items) => Object.assign(new Model(), { [Symbol.iterator]: () => items.values() })
  const pairs = {
    dict: [{ a: 1 }, {}],
    'dict with no prototype': [Object.assign(Object.create(null), { a: 1 }), Object.create(null)],
    'dict of another realm': runInNewContext('[{ a: 1 }, {}]'),
    'dict made from a dict': [Object.assign(Object.create({}), { a: 1 }), Object.create({ a: 1 })],
    'model, and one with an iterator of its own': [new Model(), withItems([])],
    'tagged dict': ['1', '0.0'].map((text) => ({ [Symbol.toStringTag]: 'Decimal', toString: () => text })),
    "library's number": [new Amount('2'), new Amount('0')],
    'date and list': [new Date(0), []],
    Map: [new Map([[1, 2]]), new Map()],
    'safe string': [markSafe('a'), markSafe('')],
  }
  for (const [kind, values] of Object.entries(pairs)) {
    for (const use of ['', '{{ v.absent }}']) {
      const page = `{% for v in values %}{% if v %}yes${use}{% else %}no{% endif %};{% endfor %}`
      t.deepEqual(await outcomes({ page }, () => ({ values })), ['yes;no;'], kind)
    }
  }
  const floats = '{% with v=0.0 w=1.0 %}{% if v %}{{ v.real }}{% endif %};{% if w %}{{ w.absent }}yes{% endif %}{% endwith %}'
  t.deepEqual(await outcomes({ page: floats }, () => ({})), [';yes'])
})
