import { EventEmitter } from 'node:events'
import { runInNewContext } from 'node:vm'
import test from 'ava'
import { Engine, Library, markSafe } from 'nuages'
import { engineOf, everyWay } from './_render.mjs'

class Product {
  name = 'lamp'
}

const owners = () => ({
  dict: { a: 1 },
  list: [3, 1, 2],
  text: 'abc',
  safe: markSafe('abc'),
  number: 1.5,
  map: new Map([['a', 1]]),
  set: new Set([1]),
  date: new Date(0),
  pattern: /a/,
  bytes: Buffer.from('ab'),
  emitter: new EventEmitter(),
  error: new Error('a'),
  product: new Product(),
  Product,
  kept: Object.assign(function kept() {}, { doNotCallInTemplates: true }),
  foreign: runInNewContext('[[1], {}]'),
})

const MACHINERY = ['constructor', 'constructor.name', 'prototype', 'caller', 'arguments', 'call', 'bind', 'valueOf']
const METHODS = [
  'toString',
  'toLocaleString',
  'shift',
  'reverse',
  'sort',
  'clear',
  'entries',
  'getTime',
  'eventNames',
  'swap16',
]

test('no lookup reaches machinery or a method of a built-in', async (t) => {
  const paths = [...Object.keys(owners()), 'foreign.0', 'foreign.1', 'forloop', 'dict.items']
  const reads = paths.flatMap((owner) => [...MACHINERY, ...METHODS].map((name) => `${owner}.${name}`))
  // One block for each, since only so much of one body gets inlined lookups.
  const block = (path, index) =>
    `{% block b${index} %}{% for x in "x" %}{% if ${path} is not None %}${path} {% endif %}{% endfor %}{% endblock %}`
  await everyWay(reads.map(block).join(''), {}, async (render, label) => {
    const data = owners()
    t.is(await render(data), '', label)
    t.deepEqual([data.list, data.map.size, `${data.bytes}`], [[3, 1, 2], 1, 'ab'])
  })
})

test("no variable is a global, a reader's local or a property of Object.prototype", async (t) => {
  const names =
    'process globalThis require this constructor toString hasOwnProperty Object r s d w T U L F at t v0 k0 undefined'
  const page = names
    .split(' ')
    .map((name) => `{{ ${name} }}{% with a=${name} %}{{ a }}{% endwith %}`)
    .join('')
  await everyWay(page, {}, async (render, label) => {
    for (const data of [{}, new Product(), new Map()]) t.is(await render(data), '', label)
  })
})

test('no filter argument or tag reaches machinery', async (t) => {
  const page =
    '{{ rows|dictsort:"constructor.name" }}{{ rows|dictsort:"__proto__" }}{{ rows|dictsort:"name.constructor" }}' +
    '{% regroup rows by constructor.name as groups %}{{ groups.0.grouper }} ' +
    '{% if "constructor" in dict or "__proto__" in dict %}in{% endif %}'
  await everyWay(page, {}, async (render) =>
    t.is(await render({ rows: [new Product(), new Product()], dict: {} }), 'None '),
  )
})

test('names of tags, filters, libraries, templates, stores and routes are not looked up on prototypes', (t) => {
  const engine = engineOf({}, { libraries: { shop: new Library() }, cache: { other: new Map() }, urls: { home: '/' } })
  for (const name of ['constructor', '__proto__', 'toString', 'hasOwnProperty']) {
    const sources = [
      `{% ${name} %}`,
      `{{ a|${name} }}`,
      `{% load ${name} %}`,
      `{% load ${name} from shop %}`,
      `{% partial ${name} %}`,
    ]
      .concat(
        `{% include "${name}" %}`,
        `{% url "${name}" %}`,
        `{% load cache %}{% cache 1 a using="${name}" %}{% endcache %}`,
      )
      .concat(`{% load i18n %}{% get_language_info for "${name}" as a %}`, `{% templatetag ${name} %}`)
    for (const source of sources)
      t.throws(() => engine.fromString(source).render(), { message: new RegExp(name) }, source)
  }
  for (const source of ['{{ a.__proto__ }}', '{{ __proto__ }}', '{{ a|add:b.__class__ }}']) {
    t.throws(() => engine.fromString(source), { name: 'TemplateSyntaxError' })
  }
})

test('a template that binds __proto__ changes no prototype, and no data', async (t) => {
  const library = new Library()
  library.simpleTag('inherits', (context) => context.flatten().polluted ?? 'clean', { takesContext: true })
  const page =
    '{% with __proto__=dict %}{% inherits %}{% endwith %}' +
    '{% firstof 1 as __proto__ %}{% firstof 2 as dict %}{% querystring __proto__=1 %}'
  await everyWay(page, { builtins: [library] }, async (render) => {
    const data = { dict: { polluted: true } }
    t.is(await render(data, { request: new Request('http://localhost/') }), 'clean?__proto__=1')
    t.deepEqual(data, { dict: { polluted: true } })
    t.is({}.polluted, undefined)
  })
})

test('a polluted Object.prototype gives a template nothing', async (t) => {
  const template = new Engine().fromString('{{ planted }}{{ dict.planted }}{{ list.planted }}')
  const render = () => template.render({ dict: {}, list: [] })
  for (const _ of [1, 2, 3]) render()
  Object.assign(Object.prototype, { planted: 'here' })
  const output = render()
  delete Object.prototype.planted
  t.is(output, '')
})

const BREAKOUTS = [
  '");throw 1;("',
  "');throw 1;('",
  '`${process.exit()}`',
  '\\',
  '*/throw 1/*',
  '\u2028throw 1',
  '$placed',
  '</script>\0',
]

test('no text, name or file name changes the meaning of generated code', async (t) => {
  for (const text of BREAKOUTS) {
    const literal = `"${text.replace(/["\\]/g, '\\$&')}"`
    const name = text.replace(/[\s"'|,]/g, '')
    const page =
      `${text}{{ ${literal} }}{% with a=${literal} %}{{ a }}{% endwith %}{% include ${literal} %}{{ missing }}` +
      `{% for ${name} in "x" %}{% include "empty" %}{% endfor %}` +
      `{% firstof 1 as ${name} %}{% block ${name} %}{% endblock %}` +
      `{% load cache %}{% cache 1 ${name} %}{% endcache %}` +
      `{% partialdef ${name} %}.{% endpartialdef %}{% partial ${name} %}`
    await everyWay(
      { page, [text]: text, empty: '' },
      { stringIfInvalid: text, autoescape: false },
      async (render, label) => {
        t.is(await render(), `${text.repeat(5)}.`, label)
      },
    )
  }
})

test('data cannot pose as a safe string', async (t) => {
  const safe = markSafe('<b>')
  const poses = [
    JSON.parse(JSON.stringify(safe)),
    structuredClone(safe),
    new String('<b>'),
    Object.setPrototypeOf(new String('<b>'), Object.getPrototypeOf(safe)),
    JSON.parse(
      '{"__html__": "<b>", "__proto__": {"safe": true}, "toString": "<b>", "constructor": {"name": "SafeString"}}',
    ),
  ]
  await everyWay('{{ a }}{{ a|lower }}{{ a|default:"" }}{{ list|join:"" }}{% firstof a %}', {}, async (render) => {
    for (const a of poses) t.notRegex(await render({ a, list: [a] }), /</)
    t.is(await render({ a: safe, list: [safe] }), '<b>'.repeat(5))
  })
})
