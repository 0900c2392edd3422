// A render leaves nothing behind it: no unheard promise, no open iterator and no starved event loop.
import { getEventListeners } from 'node:events'
import { setImmediate, setTimeout as sleep } from 'node:timers/promises'
import test from 'ava'
import { Engine } from 'nuages'
import { inChild } from '../limits/_child.mjs'

const compile = (source, options) => new Engine(options).fromString(source)

const STOPPED = { message: 'stopped' }

/** A signal that fires only if the event loop turns. */
function soon() {
  const controller = new AbortController()
  setTimeout(() => controller.abort(new Error('stopped')), 5)
  return controller.signal
}

async function chunksOf(stream) {
  const chunks = []
  for await (const chunk of stream) chunks.push(chunk)
  return chunks
}

const WAITING_MODES = {
  async: (template, data, options) => template.renderAsync(data, options),
  stream: async (template, data, options) => (await chunksOf(template.renderToStream(data, options))).join(''),
}

const DROPPING = [
  '{{ stats }}',
  '{{ stats|json_script:"s" }}',
  '{{ row|json_script:"s" }}',
  '{{ stats.values|length }}',
  '{% for k, v in stats.items %}{{ v }}{% endfor %}',
  '{% for k, v in row.items %}{{ v }}{% endfor %}',
  '{% if stats == other %}{% endif %}',
  '{{ rows|dictsort:"price"|length }}',
  '{{ dicts|dictsort:"a"|length }}',
  '{% for p in several %}{{ p }}{% endfor %}',
  '{{ several|join:"," }}',
  '{{ lazily|join:"," }}',
  '{% debug %}',
  '{% for k, v in stats.items %}{% endfor %}',
  '{% for p in row.prices %}{{ p }}{% endfor %}',
  '{{ row.prices }}',
  '{{ row.prices|join:"," }}',
  '{% with a=row.price b=total %}{% endwith %}',
  '{% include "empty" with a=row.price %}',
  '{% if row.price is None or row.price == row.cost or row.price in "" %}{% endif %}',
  '{{ 1|default:row.price }}{{ row.price|add:row.cost }}',
  '{{ row.price|add:absent }}',
  '{{ row.price|cut:row.cost }}',
  '{{ row.price|both:row.cost }}',
  '{% pair row.price row.cost %}',
  '{% url "item" row.price row.cost %}',
  '{% widthratio row.price row.cost total %}',
  '{% ifchanged row.price %}{% endifchanged %}',
  '{% cycle row.price 1 as turn silent %}',
  '{% regroup rows by price as groups %}',
  '{% load i18n %}{% blocktranslate %}{{ total }}{{ down }}{% endblocktranslate %}',
  '{{ 1|divisibleby:0 }}{{ row.price }}',
  '{% with a=down %}{% endwith %}',
  '{% if down is None %}{% endif %}',
  '{{ 1|default:down }}',
]

test('a promise that the render started never ends the process', async (t) => {
  const { result } = await inChild(async ({ Engine, Library, MemoryLoader }, sources) => {
    const down = () => Promise.reject(new Error('down'))
    class Row {
      get price() { return down() }
      get cost() { return down() }
      get prices() { return [down(), down()] }
    }
    const dict = () => ({ get a() { return down() }, get b() { return down() } })
    const data = () => ({
      down,
      get total() { return down() },
      stats: dict(),
      other: dict(),
      dicts: [dict(), dict()],
      row: new Row(),
      rows: [new Row(), new Row()],
      several: () => [down(), down()],
      *lazily() { yield down(); yield down() },
    })
    const library = new Library().simpleTag('pair', (a, b) => `${a}${b}`).filter('both', (a, b) => `${a}${b}`)
    const engine = new Engine({ builtins: [library], loaders: [new MemoryLoader({ empty: '' })], urls: { item: '/<a>/<b>/' } })
    const unheard = new Set()
    let current
    process.on('unhandledRejection', () => unheard.add(current))
    const modes = {
      sync: async (template) => template.render(data()),
      async: (template) => template.renderAsync(data()),
      stream: (template) => template.renderToStream(data()).next(),
    }
    for (const source of sources) {
      const template = engine.fromString(source)
      for (const [mode, render] of Object.entries(modes)) {
        current = `${mode} ${source}`
        for (const _ of [1, 2, 3]) await render(template).catch(() => {})
        await new Promise(setImmediate)
      }
    }
    return [...unheard]
  }, [DROPPING])
  t.deepEqual(result, [])
})

function endless(pause) {
  const state = { read: 0, isClosed: false }
  async function* rows() {
    try {
      for (;;) yield (await pause(), ++state.read)
    } finally {
      state.isClosed = true
    }
  }
  return { state, rows: rows() }
}

const DRAINING = [
  '{{ rows|length }}',
  '{{ rows|join:"," }}',
  '{{ rows }}',
  '{{ rows.5 }}',
  '{{ nested|json_script }}',
  '{% if 0 in rows %}{% endif %}',
  '{% for row in rows reversed %}{% endfor %}',
  '{% for row in rows %}{{ forloop.length }}{% endfor %}',
  '{% for row in rows %}{% endfor %}',
]

for (const [mode, render] of Object.entries(WAITING_MODES)) {
  for (const [pace, pause] of Object.entries({ slow: () => sleep(1), 'never waiting': () => {} })) {
    test.serial(`a stopped ${mode} render closes a ${pace} iterable`, async (t) => {
      for (const source of DRAINING) {
        const { state, rows } = endless(pause)
        await t.throwsAsync(render(compile(source), { rows, nested: { rows } }, { signal: soon() }), STOPPED)
        const { read } = state
        await sleep(10)
        t.true(state.isClosed && state.read <= read + 1, source)
      }
    })
  }
}

test('a deadline, or a failure beside it, closes an iterable that is being read whole', async (t) => {
  const late = endless(() => sleep(1))
  await t.throwsAsync(compile('{{ rows|length }}', { limits: { deadline: 30 } }).renderAsync(late), { message: /more than 30 ms/ })
  const beside = endless(() => sleep(1))
  await t.throwsAsync(compile('{{ both }}').renderAsync({ both: [beside.rows, sleep(5).then(() => Promise.reject(new Error('down')))] }))
  await sleep(50)
  // On a busy machine, the deadline can pass before the first row is asked for.
  t.true((late.state.isClosed || late.state.read === 0) && beside.state.isClosed)
})

test('an iterable that two renders read goes on for the one that is left', async (t) => {
  async function* count() {
    for (let number = 1; number <= 5; number++) yield await sleep(2, number)
  }
  const [template, rows, controller] = [compile('{{ rows|join:"" }}'), count(), new AbortController()]
  const [stopped, left] = [template.renderAsync({ rows }, { signal: controller.signal }), template.renderAsync({ rows })]
  controller.abort(new Error('stopped'))
  await t.throwsAsync(stopped)
  t.is(await left, '12345')
})

test('what a stopped render has read is never taken for the whole', async (t) => {
  const [template, { rows }] = [compile('{{ rows|length }}'), endless(() => sleep(1))]
  await t.throwsAsync(template.renderAsync({ rows }, { signal: soon() }))
  await t.throwsAsync(template.renderAsync({ rows }), { message: /closed when an earlier render stopped/ })
})

test('a stopped render calls no more of your code', async (t) => {
  const controller = new AbortController()
  const item = { toString: () => t.fail() }
  const list = [setImmediate().then(() => controller.abort(new Error('stopped'))).then(() => sleep(1, item))]
  await t.throwsAsync(compile('{{ list|join:"" }}').renderAsync({ list }, { signal: controller.signal }))
  await list[0]
  await setImmediate()
})

test('renders that share a signal add one listener to it, and all stop', async (t) => {
  const controller = new AbortController()
  const template = compile('{{ never }}')
  const renders = Array.from({ length: 30 }, () => template.renderAsync({ never: new Promise(() => {}) }, { signal: controller.signal }))
  t.is(getEventListeners(controller.signal, 'abort').length, 1)
  controller.abort(new Error('over'))
  for (const { reason } of await Promise.allSettled(renders)) t.is(reason.message, 'over')
  t.is(getEventListeners(controller.signal, 'abort').length, 0)
})

test.serial('a stream with a fast reader lets the event loop turn', async (t) => {
  const template = compile('{% for a in rows %}{% for b in rows %}{{ text|title }}{% endfor %}{% endfor %}')
  const stream = template.renderToStream({ rows: Array(1000).fill(0), text: 'x'.repeat(100) }, { signal: soon() })
  await t.throwsAsync(chunksOf(stream), STOPPED)
})

class Row {
  calls = 0
  constructor(n) {
    this.n = n
  }
  get price() {
    this.calls++
    return sleep(1, this.n)
  }
  get maker() {
    return Promise.resolve({ rank: Promise.resolve(-this.n) })
  }
}

for (const [mode, render] of Object.entries(WAITING_MODES)) {
  test(`dictsort waits for async getters in ${mode} mode, and runs each once`, async (t) => {
    const sorted = (filter, rows) => render(compile(`{% for row in rows|${filter} %}{{ row.n }}{% endfor %}`), { rows })
    const rows = [2, 3, 1].map((n) => new Row(n))
    t.is(await sorted('dictsort:"price"', rows), '123')
    t.deepEqual(rows.map((row) => row.calls), [1, 1, 1])
    t.is(await sorted('dictsortreversed:"price"', rows.map((row) => Promise.resolve(row))), '321')
    t.is(await sorted('dictsort:"maker.rank"', rows), '321')
    t.is(await sorted('dictsort:"maker.absent"', rows), '')
    t.is(await sorted('dictsort:"price"', [new Row([2, sleep(1, 2)]), new Row([2, sleep(1, 1)])]), '[2, 1][2, 2]')
  })

  test(`json_script waits for getters and toJSON() in ${mode} mode`, async (t) => {
    class Order {
      toJSON() {
        return { total: Promise.resolve(5), rows: [new Row(1)] }
      }
    }
    const json = '{"total": 5, "rows": [{"calls": 0, "n": 1, "price": 1, "maker": {"rank": -1}}]}'
    t.is(await render(compile('{{ order|json_script }}'), { order: new Order() }), `<script type="application/json">${json}</script>`)
  })
}

test('the async getters of a printed dict run once', async (t) => {
  let calls = 0
  const stats = { get a() { return Promise.resolve(++calls) }, get b() { return Promise.resolve(++calls) } }
  t.is(await compile('{{ stats|safe }}').renderAsync({ stats }), "{'a': 1, 'b': 2}")
})

test('a promise that no render can wait for is named as such', async (t) => {
  const list = [{ toString: async () => 'late' }]
  await t.throwsAsync(compile('{{ list|join:"" }}').renderAsync({ list }), { message: /^A promise is where no render can wait for it/ })
})
