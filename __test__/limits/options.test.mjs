import test from 'ava'
import { Engine, Library, TemplateLimitError } from 'nuages'
import { engineOf, everyWay, range, streamed } from './_render.mjs'

const nested = (depth) => `${'{% if 1 %}'.repeat(depth)}x${'{% endif %}'.repeat(depth)}`
const deep = (depth) => range(depth - 1).reduce((inner) => [inner], [])
const RECURSION = '{% if n %}{% include "page" with n=n|add:-1 %}{% endif %}'

/** A limit, its value, then a template and data just within it, and just past it. */
const EDGES = [
  ['templateSize', 10, ['x'.repeat(10)], ['x'.repeat(11)]],
  ['nesting', 5, [nested(5)], [nested(6)]],
  ['nesting', 300, [nested(300)], [nested(301)]],
  ['depth', 5, [RECURSION, { n: 5 }], [RECURSION, { n: 6 }]],
  ['depth', 1000, [RECURSION, { n: 1000 }], [RECURSION, { n: 1001 }]],
  ['dataDepth', 5, ['{{ a }}', { a: deep(5) }], ['{{ a }}', { a: deep(6) }]],
  ['dataDepth', 1000, ['{{ a }}', { a: deep(1000) }], ['{{ a }}', { a: deep(1001) }]],
  ['valueSize', 100, ['{{ 1|ljust:100 }}'], ['{{ 1|ljust:101 }}']],
  ['outputSize', 100, ['{{ a }}', { a: '<'.repeat(25) }], ['{{ a }}.', { a: '<'.repeat(25) }]],
  [
    'steps',
    100,
    ['{% for a in b %}{% endfor %}', { b: range(100) }],
    ['{% for a in b %}{% endfor %}', { b: range(101) }],
  ],
]

for (const [limit, value, within, past] of EDGES) {
  test(`limits.${limit} of ${value} allows that much and no more`, async (t) => {
    const options = { limits: { [limit]: value } }
    await everyWay(within[0], options, (render, label) => t.notThrowsAsync(render(within[1]), label))
    await everyWay(past[0], options, async (render, label) => {
      const error = await t.throwsAsync(render(past[1]), { instanceOf: TemplateLimitError }, label)
      t.like(error, { limit, templateName: 'page', line: 1 }, label)
      t.true(error.message.includes(`(limits.${limit})\n  in page:1:`), error.message)
    })
  })
}

test('limits are checked when the engine is made', (t) => {
  t.throws(() => new Engine({ limits: { step: 1 } }), { message: /Did you mean 'steps'/ })
  for (const steps of [0, -1, NaN, '5']) t.throws(() => new Engine({ limits: { steps } }), { instanceOf: TypeError })
  t.throws(() => new Engine({ limits: { nesting: 301 } }), { message: 'limits.nesting can be at most 300.' })
  t.is(new Engine({ limits: { steps: Infinity, outputSize: Infinity } }).fromString('a').render(), 'a')
})

test('the deadline stops loops, slow filters and waits', async (t) => {
  const library = new Library()
  library.filter('slow', () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2))
  const options = { builtins: [library], limits: { deadline: 10, steps: Infinity } }
  const stops = async (rendering) => t.is((await t.throwsAsync(rendering)).limit, 'deadline')
  for (const body of ['{% for b in many %}{% endfor %}', '{% if a|slow %}{% endif %}']) {
    await everyWay(`{% for a in many %}${body}{% endfor %}`, options, (render) =>
      stops(render({ many: range(40_000) })),
    )
  }
  const waiting = new Engine(options).fromString('{{ never }}')
  await stops(waiting.renderAsync({ never: new Promise(() => {}) }))
  await stops(streamed(waiting.renderToStream({ never: new Promise(() => {}) })))
})

test('a stream may send more than outputSize, up to streamSize', async (t) => {
  const engine = new Engine({ limits: { outputSize: 200_000, streamSize: 1_000_000 } })
  const template = engine.fromString(`{% for a in rows %}${'x'.repeat(100)}{% endfor %}`)
  t.is((await streamed(template.renderToStream({ rows: range(10_000) }))).length, 1_000_000)
  t.is((await t.throwsAsync(streamed(template.renderToStream({ rows: range(10_001) })))).limit, 'streamSize')
})

test('neither an operator nor onIncludeError hides a limit', async (t) => {
  const templates = { page: '{% include "inner" %}', inner: '{% if 1|ljust:2000000000 == 1 %}{% endif %}' }
  await everyWay(templates, { onIncludeError: () => t.fail() }, async (render) => {
    t.like(await t.throwsAsync(render()), { limit: 'valueSize', templateName: 'inner' })
  })
})

test('an engine keeps its own limits when it renders inside another', (t) => {
  const inner = new Engine({ limits: { dataDepth: 2 } }).fromString('{{ a }}')
  const outer = new Engine().fromString('{{ tryInner }} {{ a }}')
  const tryInner = () => t.throws(() => inner.render({ a: deep(3) })).limit
  t.is(outer.render({ a: deep(3), tryInner }), 'dataDepth [[[]]]')
})

test('an engine keeps no more than 64 Mi characters of templates', (t) => {
  const source = 'x'.repeat(4_000_000)
  const engine = engineOf(Object.fromEntries(range(20).map((name) => [name, source])))
  const templates = range(20).map((name) => engine.getTemplate(String(name)))
  t.is(engine.getTemplate('19'), templates[19])
  t.not(engine.getTemplate('0'), templates[0])
})

test('an inheritance cycle is a missing template, as in Django', (t) => {
  const engine = engineOf({ a: '{% extends "b" %}', b: '{% extends "a" %}', self: '{% extends "self" %}' })
  for (const name of ['a', 'self', 'a', 'self']) {
    t.throws(() => engine.renderToString(name), { name: 'TemplateDoesNotExist', message: /Skipped to avoid recursion/ })
  }
})

test('cyclic data prints as in Python', async (t) => {
  const [list, dict] = [[1], {}]
  list.push(list)
  dict.self = dict
  await everyWay('{{ list }} {{ dict|safe }} {% if list == list %}same{% endif %}', {}, async (render) => {
    t.is(await render({ list, dict }), "[1, [...]] {'self': {...}} same")
  })
})

test('multilineTags lets a tag span lines', async (t) => {
  const page = '{% if a\n  and b %}{{\n a|add:b\n}}{# one\ntwo #}{%\nendif\n%}'
  await everyWay(page, { multilineTags: true }, async (render) => t.is(await render({ a: 1, b: 2 }), '3'))
  await everyWay(page, {}, async (render) => t.is(await render({ a: 1, b: 2 }), page))
  const error = t.throws(() => new Engine({ multilineTags: true }).fromString('{{\na\n}}\n{% nope\n%}'))
  t.is(error.line, 4)
})

test('underscoreNames allows the listed names and no others', async (t) => {
  const options = { underscoreNames: ['_id'] }
  const page = '{{ _id }}{{ doc._id }}{{ 1|add:doc._id }}{% for row in rows|dictsort:"_id" %}{{ row._id }}{% endfor %}'
  await everyWay(page, options, async (render) => {
    t.is(await render({ _id: 1, doc: { _id: 2 }, rows: [{ _id: 5 }, { _id: 4 }] }), '12345')
  })
  t.throws(() => new Engine().fromString('{{ doc._id }}'), { name: 'TemplateSyntaxError' })
  t.throws(() => new Engine(options).fromString('{{ doc._idea }}'), { name: 'TemplateSyntaxError' })
  t.throws(() => new Engine({ underscoreNames: ['__proto__'] }), { instanceOf: TypeError })
})
