import { setImmediate as later } from 'node:timers/promises'
import test from 'ava'
import { Jinja2 } from 'nuages'
import { engineWith } from './_render.mjs'

async function* counting(log, count = Infinity) {
  try {
    for (let n = 1; n <= count; n++) yield later(n)
  } finally {
    log.push('closed')
  }
}

test('promises are awaited where they are reached: in data, functions, filters, macros and lists', async (t) => {
  const engine = engineWith({ forms: '{% set v = load(1) %}{% macro m(x) %}[{{ load(x) }}]{% endmacro %}' })
  engine.environment.addGlobal('load', (n) => later(n)).addFilter('slow', (n) => later(2 * n))
  const template = engine.fromString(
    '{% import "forms" as f %}{{ f.v }} {{ user.name|upper }} {{ f.m(2) }}{{ f.m(3)|length }} {{ 2|slow }} {{ list|join("+") }} {{ list }} {{ 6 in list }}',
  )
  for (let pass = 0; pass < 2; pass++) {
    const data = { user: later({ name: later('ann') }), list: [later(5), later(6)] }
    t.is(await template.renderAsync(data), '1 ANN [2]3 4 5+6 [5, 6] True')
  }
})

test('an async render reads the data itself, and not a copy', async (t) => {
  const data = Object.create({ site: 'Shop' })
  data.rows = Object.assign([1], { total: 9 })
  Object.defineProperty(data, 'unused', { enumerable: true, get: () => t.fail() })
  t.is(await new Jinja2().fromString('{{ site }} {{ rows.total }}').renderAsync(data), 'Shop 9')
})

test('a loop reads an async iterable as it goes, and closes it at a break', async (t) => {
  const log = []
  const renderAsync = (source, rows) => new Jinja2().fromString(source).renderAsync({ rows })
  t.is(await renderAsync('{% for n in rows if n is odd %}{{ loop.index }}:{{ n }} {% if n > 3 %}{% break %}{% endif %}{% endfor %}', counting(log)), '1:1 2:3 3:5 ')
  await later()
  t.deepEqual(log, ['closed'])
  t.is(await renderAsync('{% for n in rows %}{{ n }}{{ "," if not loop.last }}{% endfor %}', counting(log, 3)), '1,2,3')
  t.is(await renderAsync('{% for n in rows %}{{ loop.nextitem }}{% endfor %}', counting(log, 3)), '23')
})

test('a stream sends what a macro has printed before it waits', async (t) => {
  let finish
  const slow = new Promise((resolve) => (finish = resolve))
  const template = new Jinja2().fromString('{% macro card() %}<div>{{ caller() }}</div>{% endmacro %}{% call card() %}a{{ slow }}{% endcall %}')
  const chunks = []
  for await (const chunk of template.renderToStream({ slow })) finish(chunks.push(String(chunk)))
  t.deepEqual(chunks, ['<div>a', '1</div>'])
})
