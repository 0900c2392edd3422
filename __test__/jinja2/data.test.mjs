import test from 'ava'
import { conditionalEscape, Jinja2, Loader, markSafe, TemplateDoesNotExist } from 'nuages'
import { Temporal } from 'temporal-polyfill'
import { engineWith, render } from './_render.mjs'

class User {
  #first = 'Ann'
  get name() {
    return this.#first
  }
  greet(word, { mark = '' } = {}) {
    return `${word} ${this.#first}${mark}`
  }
  toString() {
    return '<Ann>'
  }
}

test('class instances have fields, getters, methods and their own text', (t) => {
  const source = "{{ u.name }} {{ u['name'] }} {{ u.greet('Hi', mark='!') }} {% set f = u.greet %}{{ f('Yo') }} {{ u }}"
  t.is(render(source, { u: new User() }), 'Ann Ann Hi Ann! Yo Ann &lt;Ann&gt;')
  t.is(render("{{ name }} {{ greet('Hi') }}", new User()), 'Ann Hi Ann')
  const [a, b] = [new User(), new User()]
  t.is(
    render('{{ a == a }} {{ a == b }} {{ b in [a] }} {{ b in all }}', { a, b, all: [a, b] }),
    'True False False True',
  )
})

test('Maps, Sets, generators and typed arrays are dicts and lists', (t) => {
  const data = new Map(
    Object.entries({
      map: new Map([
        [2, 'b'],
        ['k', null],
        [1, 'a'],
      ]),
      set: new Set([1, 2]),
      once: [4, 5].values(),
      typed: Uint8Array.of(7, 8),
      query: new URLSearchParams('q=a&q=b'),
    }),
  )
  t.is(
    render('{% for k, v in map.items() %}{{ k }}{{ v }}{% endfor %} {{ map[1] }} {{ map.k }}', data),
    '2bkNone1a a None',
  )
  t.is(render("{{ set|sum }} {{ once|length }}{{ once|join }} {{ typed[-1] }} {{ query.get('q') }}", data), '3 245 8 b')
})

test('dates print and format in UTC', (t) => {
  const data = {
    d: new Date('2026-03-04T05:06:07.5Z'),
    later: new Date('2027-01-01'),
    day: Temporal.PlainDate.from('2026-03-04'),
  }
  t.is(
    render('{{ d }} {{ d.year }} {{ day.isoformat() }} {{ d < later }}', data),
    '2026-03-04 05:06:07.500000+00:00 2026 2026-03-04 True',
  )
  t.is(render("{{ d.strftime('%a %-d %B %Y %H:%M:%S.%f %Z %%') }}", data), 'Wed 4 March 2026 05:06:07.500000 UTC %')
  t.is(render('{{ d|tojson }}', data), '"2026-03-04T05:06:07.500Z"')
})

test('text of any size and any script crosses both ways', (t) => {
  const environment = (env) => env.addFilter('same', (value) => value)
  for (const text of ['é😀', 'é'.repeat(70), 'x'.repeat(65_520), 'é'.repeat(200_000)]) {
    t.is(render('{{ text|same }}{{ [text]|same|first }}', { text }, { environment }), text + text)
  }
  t.is(render('{{ text }} {{ big + 1 }}', { text: 'a\ud800', big: 2n ** 70n }), `a\ud800 ${2n ** 70n + 1n}`)
})

test('objects keep their identity through a long loop', (t) => {
  const rows = Array.from({ length: 20_000 }, (_, id) => ({ id, parent: { id: id * 2 } }))
  const source = '{% set first = rows[1] %}{% for row in rows %}{{ row.parent.id - row.id }},{% endfor %}{{ first.id }}'
  t.is(render(source, { rows }), `${rows.map(({ id }) => id).join()},1`)
})

test('only what the template reads is touched', (t) => {
  const order = {
    id: 1,
    get total() {
      throw new Error('read')
    },
  }
  t.is(render('{% for o in orders %}{{ o.id if o else o.total }}{% endfor %}', { orders: [order] }), '1')
})

test("a template cannot reach JS's machinery or change the data", (t) => {
  const data = { list: [1], user: new User(), fn: () => 1, User, drop: Object.assign(() => 1, { altersData: true }) }
  const paths = [
    'constructor',
    '__proto__',
    'user.constructor',
    "user['__proto__']",
    'fn.call',
    'User.prototype',
    'list.push',
    "user|attr('constructor')",
    'process',
  ]
  for (const path of paths) t.is(render(`{{ (${path}) is defined }}`, data), 'False', path)
  t.throws(() => render('{{ list.pop() }}', data), { message: /would change the caller's data/ })
  t.throws(() => render('{{ drop() }}', data), { message: /altersData/ })
  t.throws(() => render('{{ User() }}', data), { message: /cannot call a class/ })
  t.deepEqual(data.list, [1])
  t.is(render("{{ keys({'__proto__': 1}) }}", { keys: (dict) => Object.keys(dict).join() }), '__proto__')
})

test('only a SafeString is safe', (t) => {
  const data = { safe: markSafe('<b>'), widget: { toString: () => markSafe('<i>') }, posing: new String('<u>') }
  t.is(render('{{ safe }}{{ widget }}{{ posing }}', data), '<b><i>&lt;u&gt;')
})

test('the environment adds filters, tests and globals', (t) => {
  const engine = new Jinja2({
    environment(env) {
      env.addFilter('kind', (value) => typeof value).addTest('above', (value, floor) => value > floor)
      env.addFilter('bold', (value) => markSafe(`<b>${conditionalEscape(value)}</b>`), { safeStrings: true })
      env.addGlobal('site', 'shop').addGlobal('link', (name, query) => `${name}?${new URLSearchParams(query)}`)
    },
  })
  const template = engine.fromString(
    "{{ '<'|safe|kind }} {{ '<'|bold|bold }} {{ [1, 5]|select('above', 2)|list }} {{ link(site, p=2) }}",
  )
  t.is(template.render(), 'string <b><b>&lt;</b></b> [5] shop?p=2')
  engine.environment.addFilter('kind', () => 'new')
  t.is(template.render({ site: 'own' }), 'new <b><b>&lt;</b></b> [5] own?p=2')
})

test('a filter may render', (t) => {
  const engine = engineWith({ inner: '[{{ x.n }}]' })
  engine.environment.addFilter('inner', (x) => engine.renderToString('inner', { x }))
  t.is(
    engine.fromString('{% for x in xs %}{{ x|inner }}{{ x.n }}{% endfor %}').render({ xs: [{ n: 1 }, { n: 2 }] }),
    '[1]1[2]2',
  )
})

test('a request brings itself, the processors and a CSRF token that waits to be used', (t) => {
  let asked = 0
  const request = Object.assign(new Request('http://shop.test/'), { csrfToken: () => `"${++asked}` })
  const sources = { forms: '{% macro form() %}{{ csrf_input }}{% endmacro %}' }
  const engine = engineWith(sources, { contextProcessors: [(given) => ({ method: given.method })] })
  const page = (body) => engine.fromString(`{% from 'forms' import form %}${body}`).render({}, { request })
  t.is(page('{{ request.url }} {{ method }}'), 'http://shop.test/ GET')
  t.is(asked, 0)
  t.is(page('{{ form() }}{{ csrf_token|length }}'), '<input type="hidden" name="csrfmiddlewaretoken" value="&quot;1">2')
  t.is(render('[{{ csrf_input }}]'), '[]')
})

test('renderAsync awaits the data and the templates that it loads', async (t) => {
  class Slow extends Loader {
    read = async (name) => ({ base: '<{% include "part" %}>', part: '{{ user.name }}{{ rows|sum }}' })[name]
  }
  const engine = new Jinja2({ loaders: [new Slow()], debug: true })
  const rows = (async function* () {
    yield* [1, 2]
  })()
  const template = engine.fromString('{% extends "base" %}{% if false %}{% include "none" %}{% endif %}')
  t.is(await template.renderAsync({ user: Promise.resolve({ name: 'Ann' }), rows }), '<Ann3>')
  await t.throwsAsync(engine.fromString('{% include "none" %}').renderAsync(), { instanceOf: TemplateDoesNotExist })
  t.throws(() => render('{{ user }}', { user: Promise.resolve(1) }), { message: /renderAsync/ })
})
