import test from 'ava'
import { Context, Engine, Jinja2, markSafe } from 'nuages'
import { engineWith, render } from './_render.mjs'

/** The first render has compact code, and the second has inlined code. */
const twice = (t, template, expected, ...rest) => t.deepEqual([template.render(...rest), template.render(...rest)], [expected, expected])

test("autoescape may depend on a template's name", (t) => {
  const sources = { 'a.html': '{{ x }}{% include "b.txt" %}', 'b.txt': '{{ x }}{{ x|e }}' }
  const engine = engineWith(sources, { autoescape: (name) => name?.endsWith('.html') === true })
  twice(t, engine.getTemplate('a.html'), '&lt;<&lt;', { x: '<' })
  twice(t, engine.fromString('{{ x }}'), '<', { x: '<' })
  t.throws(() => render('', {}, { autoescape: () => 'yes' }), { message: /must return true or false/ })
})

test("a render's own autoescape reaches its includes, and leaves the escape filter at work", async (t) => {
  const sources = { page: '{{ x }}{{ x|e }}{% include "part" %}', part: '{{ x ~ x }}' }
  const [on, off] = [true, false].map((autoescape) => engineWith(sources, { autoescape }).getTemplate('page'))
  twice(t, on, '"&#34;""', { x: '"' }, { autoescape: false })
  twice(t, on, '"&#34;""', new Context({ x: '"' }, { autoescape: false }))
  twice(t, on, '&#34;'.repeat(4), { x: '"' })
  t.is(await off.renderAsync({ x: '"' }, { autoescape: true }), '&#34;'.repeat(4))
})

test('finalize sees each printed value, and no text of the template', (t) => {
  const engine = new Jinja2({ finalize: (value) => value ?? '-' })
  twice(t, engine.fromString('{{ a }} {{ none }} {{ 1.0 }} {{ b }} {{ [1] }} None'), '- - 1.0 <i> [1] None', { b: markSafe('<i>') })
})

test('newlineSequence changes the line ends of the template, and not those of the data', (t) => {
  t.is(render('a\n{{ x }}\r{{ "b c"|wordwrap(1) }}', { x: '\n' }, { newlineSequence: '\r\n' }), 'a\r\n\n\r\nb\r\nc')
  t.throws(() => new Jinja2({ newlineSequence: ' ' }), { message: /must be one of/ })
})

test('a filter or a global that is added late is used, in place of a built-in one too', (t) => {
  const engine = engineWith({ page: '{{ site }} {{ x|default(1) }} {{ _("Hi") }}{% if x %}{{ x|later }}{% endif %}' })
  twice(t, engine.getTemplate('page'), ' 1 Hi')
  engine.environment.addGlobal('site', 'shop').addGlobal('_', () => 'Yo').addFilter('later', () => '!').addFilter('default', () => 'own')
  twice(t, engine.getTemplate('page'), 'shop own Yo!', { x: 1 })
})

test('values that the renderer formats read as they do elsewhere', (t) => {
  const forms = ["'%.2f'|format(n)", "'%.0f' % n", 's|truncate(9)', "s|truncate(5, true, '…', 0)", "d.strftime('<%a %A %-d %d %b %B %m %y %Y %H %-I %M %S %p')"]
  const values = [
    { n: 2.675, s: 'é<b> 日本語 and 😀 more', d: new Date('2005-03-04T00:06:07Z') },
    { n: -0.001, s: markSafe('<i>safe</i> and long text'), d: new Date('2026-11-30T12:00:59Z') },
    { n: 10n ** 22n, s: 'short', d: new Date('1901-01-01T23:00:00Z') },
    { n: 2.5, s: 'no-spaces-in-this-text', d: { strftime: (format) => format } },
  ]
  for (const form of forms) {
    const template = new Jinja2().fromString(`{{ ${form} }}`)
    template.render(values[0])
    for (const data of values) t.is(template.render(data), render(`{% set v = ${form} %}{{ v }}`, data), form)
  }
})

test('an include takes a template of the same engine, and no other', (t) => {
  const engine = new Jinja2()
  t.is(engine.fromString('{% include part %}').render({ part: engine.fromString('{{ 1 + 1 }}') }), '2')
  t.throws(() => engine.fromString('{% include part %}').render({ part: new Engine().fromString('') }), { message: /another engine/ })
})

test('a long template keeps its variables across the readers that it is split into', (t) => {
  const source = Array.from({ length: 600 }, (_, at) => `{% set v${at + 1} = v${at} + 1 %}{{ row.name }}`).join('')
  twice(t, new Jinja2().fromString(`${source}{{ v600 }}`), `${'a'.repeat(600)}600`, { v0: 0, row: { name: 'a' } })
})

test('a report of 200,000 rows by 12 columns is within the default limits', (t) => {
  const rows = Array(200_000).fill(Array.from({ length: 12 }, (_, at) => (at % 2 ? at : 'a')))
  const source = '{% for row in rows %}<tr class="{{ loop.cycle("a", "b") }}">{% for cell in row %}<td>{% if cell %}{{ cell }}{% endif %}</td>{% endfor %}</tr>{% endfor %}'
  t.is(new Jinja2().fromString(source).renderToBuffer({ rows }).length, 200_000 * 140)
})
