import { setImmediate as turn } from 'node:timers/promises'
import test from 'ava'
import { Engine, Library, Loader } from 'nuages'
import { everyAsyncWay, everyWay, range } from '../limits/_render.mjs'

const later = (value) => turn(value)

async function* slowly(...items) {
  for (const item of items) yield later(item)
}

class Account {
  get owner() {
    return later({ name: later('<Ada>') })
  }

  async balance() {
    return later(12)
  }
}

const library = new Library()
library.filter('twice', async (value) => later(value + value))
library.simpleTag('greet', async (name) => later(`<${name}>`))
library.inclusionTag('card', 'row', async (x) => later({ x: later(x) }))

const data = () => ({
  word: later('a<'),
  account: new Account(),
  list: [later(1), later(2)],
  pairs: [later(['a', later(1)])],
  dict: { a: later(1), b: [later(2)] },
  rows: [later({ kind: later('x') }), later({ kind: later('x') })],
  groups: [{ key: [later(1)] }, { key: [later(1)] }],
  lists: [[later(1)], [later(1)], [later(2)]],
  names: [later('missing'), later('row')],
  name: later('row'),
  source: slowly('p', 'q', 'r'),
  none: slowly(),
  thenable: new Proxy({}, { get: (_, key) => (key === 'then' ? (resolve) => resolve(7) : undefined) }),
})

const CASES = [
  ['{{ word }} {{ word|upper }} {{ "b"|add:word }} {{ thenable }}', 'a&lt; A&lt; ba&lt; 7'],
  ['{{ account.owner.name }} {{ account.balance }}', '&lt;Ada&gt; 12'],
  ['{{ word|twice|upper }} {% greet word %} {% greet 1 as made %}{{ made|length }}', 'A&lt;A&lt; &lt;a&lt;&gt; 3'],
  ['{% card 5 %}{% include name with x=word %}', '(5)(a&lt;)'],
  ['{% include names with x=1 %}', '(1)'],
  ['{% if account.balance > 10 and word %}rich{% endif %}', 'rich'],
  ['{% for n in list %}{{ n }}{% endfor %}{% for k, v in pairs %}{{ k }}{{ v }}{% endfor %}', '12a1'],
  ['{% for k, v in dict.items %}{{ k }}{{ v }}{% endfor %}', 'a1b[2]'],
  [
    '{{ list }} {{ list|upper }} {{ list|join:"-" }} {{ list|last }} {{ dict|safe }}',
    "[1, 2] [1, 2] 1-2 2 {'a': 1, 'b': [2]}",
  ],
  ['{% if 1 in list and list == list|slice:":" %}!{% endif %}', '!'],
  ['{% querystring dict c=list %}', '?a=1&amp;b=2&amp;c=1&amp;c=2'],
  ['{% firstof list as made %}{{ made }} {% cycle list 1 %}', '[1, 2] [1, 2]'],
  ['{% load i18n %}{% blocktranslate %}{{ list }} {{ word }}{% endblocktranslate %}', '[1, 2] a&lt;'],
  ['{% load cache %}{% cache 0 name list %}{{ word }}{% endcache %}', 'a&lt;'],
  ['{% for each in lists %}{% ifchanged each %}{{ each }}{% endifchanged %}{% endfor %}', '[1][2]'],
  ['{% regroup rows by kind as made %}{{ made|length }}{{ made.0.grouper }}', '1x'],
  ['{% regroup groups by key as made %}{{ made|length }}', '1'],
  ['{% filter upper %}{{ word }}{% spaceless %} {{ account.balance }} {% endspaceless %}{% endfilter %}', 'A&LT;12'],
  ['{% extends "base" %}{% block b %}{{ block.super|upper }}{{ block.super }}{% endblock %}', 'A&amp;LT;a&lt;'],
  ['{% for x in source %}{{ forloop.counter }}{{ x }}{% if not forloop.last %},{% endif %}{% endfor %}', '1p,2q,3r'],
  ['{% for x in source %}{{ forloop.revcounter }}{% endfor %}', '321'],
  ['{% for x in source reversed %}{{ x }}{% endfor %}', 'rqp'],
  ['{% for x in none %}{{ x }}{% empty %}none{% endfor %}', 'none'],
  ['{{ source|length }}{% for x in source %}{{ x }}{% endfor %}', '3pqr'],
  ['{{ source.0 }}{{ source.2 }} {{ source|safe }}', "pr ['p', 'q', 'r']"],
  ['{% if "q" in source %}yes{% endif %}', 'yes'],
]
const OTHERS = { row: '({{ x }})', base: '{% block b %}{{ word }}{% endblock %}' }

for (const [page, expected] of CASES) {
  test(`awaits in ${page}`, async (t) => {
    await everyAsyncWay({ ...OTHERS, page }, { builtins: [library] }, async (render, label) => {
      t.is(await render(data()), expected, label)
    })
  })
}

test('only what the template reaches is awaited', async (t) => {
  const untouched = new Proxy({}, { get: (_, key) => (key === 'then' ? () => t.fail() : undefined) })
  const page =
    '{% if no %}{{ untouched }}{% endif %}{% if 1 or untouched %}{{ dict.a }}{{ list.0 }}{{ list|length }}{% endif %}'
  await everyAsyncWay(page, {}, async (render) => {
    t.is(await render({ untouched, dict: { a: later(1), untouched }, list: [later(2), untouched] }), '122')
  })
})

test('loaders and context processors may be async', async (t) => {
  const sources = { page: '{% extends "base" %}', base: '{% include "row" %}{% include "row" %}', row: '{{ user }}' }
  class Remote extends Loader {
    read(name) {
      return later(sources[name])
    }
  }
  for (const debug of [false, true]) {
    const engine = new Engine({
      debug,
      loaders: [new Remote()],
      contextProcessors: [() => later({ user: later('Ada') })],
    })
    const template = await engine.getTemplateAsync('page')
    const render = () => template.renderAsync({}, { request: new Request('http://localhost/') })
    t.deepEqual([await render(), await render(), await render()], Array(3).fill('AdaAda'))
  }
})

test('concurrent renders keep their own state, language and zone', async (t) => {
  const template = new Engine().fromString(
    '{% for x in source %}{% cycle "a" "b" %}{% ifchanged %}{{ id }}{% endifchanged %} ' +
      '{{ x|floatformat:1 }} {{ noon|time:"H" }};{% endfor %}',
  )
  const places = [
    ['de', 'Europe/Berlin', '1,5 13'],
    ['en', 'Asia/Tokyo', '1.5 21'],
    ['fr', 'UTC', '1,5 12'],
  ]
  await Promise.all(
    range(60).map(async (id) => {
      const [language, timeZone, shown] = places[id % 3]
      const given = { id, source: slowly(1.5, 1.5), noon: () => later(new Date('2024-01-01T12:00Z')) }
      t.is(await template.renderAsync(given, { language, timeZone }), `a${id} ${shown};b ${shown};`)
    }),
  )
})

test('a rejection is the error of the render, with its place', async (t) => {
  await everyAsyncWay('a\n {{ list|join:"" }}', {}, async (render) => {
    const error = new Error('down')
    const list = [
      later().then(() => Promise.reject(error)),
      turn()
        .then(turn)
        .then(() => Promise.reject(new Error('too'))),
    ]
    t.is(await t.throwsAsync(render({ list })), error)
    t.like(error, { templateName: 'page', line: 2, column: 2 })
  })
})

const MET_IN_SYNC = [
  '{{ word }}',
  '{{ word.a }}',
  '{% if word %}{% endif %}',
  '{% if not word %}{% endif %}',
  '{{ list }}',
].concat(
  '{% for x in source %}{% endfor %}',
  '{{ 1|twice }}',
  '{% greet 1 %}',
  '{{ word|upper }}',
  '{% include name %}',
)

for (const tag of MET_IN_SYNC) {
  test(`a sync render names the place and the remedy for ${tag}`, async (t) => {
    const check = async (render, label) => {
      const error = await t.throwsAsync(render(data()), { message: /Use renderAsync\(\)/ }, label)
      t.like(error, { templateName: 'page', line: 2 })
    }
    await everyWay(`\n${tag}`, { builtins: [library], onIncludeError: () => t.fail() }, check, ['render'])
  })
}

test('an endless async generator ends at a limit, and is closed', async (t) => {
  for (const page of [
    '{% for x in source %}{% endfor %}',
    '{{ source|length }}',
    '{% for x in source %}{{ forloop.length }}{% endfor %}',
  ]) {
    await everyAsyncWay(page, { limits: { steps: 10_000, valueSize: 10_000 } }, async (render) => {
      let isClosed = false
      async function* source() {
        try {
          for (;;) yield 1
        } finally {
          isClosed = true
        }
      }
      await t.throwsAsync(render({ source }), { name: 'TemplateLimitError' })
      await turn()
      t.true(isClosed, page)
    })
  }
})
