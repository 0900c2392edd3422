import { readFileSync } from 'node:fs'
import test from 'ava'
import { Engine, FileSystemLoader, markSafe, MemoryLoader } from 'nuages'
import * as api from 'nuages/widgets'
import { output } from './_render.mjs'

const { input, renderWidget, select, widgets, widgetTemplates } = api
const engineWith = (sources, options) =>
  new Engine({
    loaders: [new MemoryLoader(sources), new FileSystemLoader([widgetTemplates])],
    builtins: [widgets],
    ...options,
  })
const engine = engineWith({}, { useThousandSeparator: true, strict: true })
const htmlOf = (widget, options) => String(renderWidget(engine, widget, options))

/** Takes out what a browser ignores: the order of attributes, and line breaks around tags. */
function canonical(html) {
  const sorted = html.replace(
    /<(\w+)([^>]*)>/g,
    (_, tag, attrs) => `<${tag}${(attrs.match(/ [^ =]+(?:="[^"]*")?/g) ?? []).sort().join('')}>`,
  )
  return html.startsWith('<textarea') ? sorted : sorted.replace(/>\n\s*</g, '><').replaceAll('\n ', ' ')
}

test('the select tag gives the same page for a flat list as the function does', async (t) => {
  const engine = new Engine({ dirs: [widgetTemplates], builtins: [widgets], useThousandSeparator: true, strict: true })
  const page = engine.fromString('{% select "n" choices value=value %}')
  const lists = [[], [[1000, '<a>'], [1000, 'b'], ['x"', 'c']], [{ value: 0, label: 'a' }, { value: '1000', label: 'b' }], [[1, 'a'], { value: 1000, label: 'b' }], { 1000: 'a', g: { 0: 'b' } }]
  for (const choices of lists) {
    for (const value of [1000, '1000', '01000', 'x"', 0, null]) {
      t.is(await output(page, { choices, value }), String(renderWidget(engine, select('n', choices, { value }))))
    }
  }
})

test("each widget gives Django's HTML", (t) => {
  const cases = JSON.parse(readFileSync(new URL('django-widgets.json', import.meta.url), 'utf8'))
  const page = engine.fromString('{% widget w %}')
  for (const { function: name, arguments: args, html } of cases) {
    const w = api[name](...args)
    t.is(canonical(htmlOf(w)), canonical(html), JSON.stringify([name, args]))
    t.is(page.render({ w }), htmlOf(w))
  }
})

test('the tags take keyword arguments, and promises in an async render', async (t) => {
  const template = engineWith({}).fromString(
    '{% input "q" value=missing type="search" data_role="x" attrs=more %}{% select "s" sizes value=2 multiple=True %}' +
      '{% checkbox "c" %}{% textarea "t" rows=2 %}{% radios "r" missing %}{% checkboxes "k" missing %}',
  )
  for (let round = 0; round < 3; round++) {
    t.is(
      await template.renderAsync({ sizes: Promise.resolve([1, 2]), more: { x_y: true } }),
      '<input type="search" name="q" data-role="x" x_y>' +
        '<select name="s" multiple>\n<option value="1">1</option>\n<option value="2" selected>2</option>\n</select>' +
        '<input type="checkbox" name="c"><textarea name="t" cols="40" rows="2">\n</textarea><div>\n</div><div>\n</div>',
    )
  }
})

test('choices come in every usual shape', (t) => {
  const expected = htmlOf(
    select(
      's',
      [
        ['G', [['a', 'A']]],
        ['b', 'b'],
      ],
      { value: 'a' },
    ),
  )
  const shapes = [
    { G: { a: 'A' }, b: 'b' },
    new Map([
      ['G', new Map([['a', 'A']])],
      ['b', 'b'],
    ]),
    new Set([['G', [{ value: 'a', label: 'A' }]], 'b']),
  ]
  for (const choices of shapes) t.is(htmlOf(select('s', choices, { value: 'a' })), expected)
  t.true(htmlOf(select('s', { a: markSafe('&nbsp;') })).includes('>&nbsp;<'))
})

test("a date has the form that its input takes, in the render's zone", (t) => {
  const value = new Date('2024-12-30T23:30:00Z')
  const shown = (type) =>
    /value="(.*)"/.exec(htmlOf(input('d', { type, value }), { timeZone: 'Asia/Tokyo', language: 'de' }))[1]
  t.deepEqual(['date', 'datetime-local', 'time', 'month'].map(shown), [
    '2024-12-31',
    '2024-12-31T08:30:00',
    '08:30:00',
    '2024-12',
  ])
})

test('a project overrides a template by name, or for one widget', (t) => {
  const mine = engineWith({
    'nuages/widgets/select_option.html': '[{{ option.label }}]',
    'one.html': '{{ widget.name }}!',
  })
  t.is(
    mine.fromString('{% select "s" xs %}{% input "q" template="one.html" %}').render({ xs: ['a'] }),
    '<select name="s">\n[a]\n</select>q!',
  )
})

test('bad arguments are named', (t) => {
  t.throws(() => input('a', { 'x onclick': 1 }), { message: /cannot be the name of an attribute/ })
  t.throws(() => input('a', 'value'), { message: /by name, not as a string/ })
  t.throws(() => input(), { message: /name must be a string/ })
  t.throws(() => select('a', 3), { message: /choices must be a list/ })
  t.throws(() => select('a', [[1, 2, 3]]), { message: /\[value, label\]/ })
  t.throws(() => select('a', [{ id: 1 }]), { message: /needs 'value' and 'label'/ })
  t.throws(() => engine.fromString('{% widget 1 %}').render(), { message: /Expected a widget/ })
})
