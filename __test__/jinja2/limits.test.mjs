// A failure here may be a crash, which takes only this file's process with it.
import { once } from 'node:events'
import { createRequire } from 'node:module'
import { Worker } from 'node:worker_threads'
import test from 'ava'
import { Jinja2, TemplateLimitError, TemplateSyntaxError } from 'nuages'
import { engineWith, render } from './_render.mjs'

const repeated = (times, start, step, end = '') =>
  `{% set ns = namespace(x=${start}) %}{% for i in range(${times}) %}{% set ns.x = ${step} %}{% endfor %}${end}`

const RUNAWAYS = {
  depth: [
    '{% macro m() %}{{ m() }}{% endmacro %}{{ m() }}',
    '{% include "self" %}',
    '{% block a %}{{ self.a() }}{% endblock %}',
    '{% for x in [1] recursive %}{{ loop([1]) }}{% endfor %}',
    '{% set ns = namespace() %}{% set ns.x = ns %}{{ ns }}',
    '{% set a = [] %}{% set b = [] %}{% do a.append(a) %}{% do b.append(b) %}{{ a == b }}',
    '{% set a = [] %}{% do a.append(a) %}{{ a|tojson }}',
    '{% set a = [] %}{% do a.append(a) %}{{ take(a) }}',
    '{{ [ring, other]|sort }}',
    repeated(1000, '()', '(ns.x,)', '{{ ns.x }}'),
  ],
  steps: [
    '{% for a in range(9999) %}{% for b in range(9999) %}{% endfor %}{% endfor %}',
    '{% for a in range(10 ** 18) %}{% continue %}{% endfor %}',
    '{% set l = [1] %}{% for a in l %}{% do l.append(1), l|sum %}{% endfor %}',
    '{% macro m(n) %}{% if n %}{{ m(n - 1) }}{{ m(n - 1) }}{% endif %}{% endmacro %}{{ m(60) }}',
    repeated(9999, '3', '7 ** 5000 // ns.x'),
  ],
  outputSize: [
    '{{ range(10 ** 18)|list }}',
    '{% macro m(s) %}{{ m(s ~ s) }}{% endmacro %}{{ m("ab") }}',
    '{{ "%2000000000d" % 1 }}',
    '{{ "%.2000000000f" % 1 }}',
    '{{ 9 ** (9 ** 9) }}',
    '{{ [0] * 10 ** 9 }}',
    repeated(100, '[1]', '[ns.x, ns.x]', '{{ ns.x }}'),
    '{% for i in range(9999) %}{{ "x" * 1000 }}{% endfor %}',
    '{{ "a"|center(2000000000) }}',
    '{{ "{:99999999999}".format(1) }}',
    '{{ "a\nb"|indent(10 ** 12) }}',
    '{{ lipsum(10 ** 9) }}',
    repeated(100, '"ab"', 'ns.x ~ ns.x'),
  ],
}

for (const [limit, sources] of Object.entries(RUNAWAYS)) {
  for (const source of sources) {
    test(`limits.${limit} stops ${JSON.stringify(source)}`, (t) => {
      const engine = engineWith({ self: source }, { limits: { steps: 300_000, outputSize: 1_000_000 } })
      const [ring, other] = [[], []].map((list) => (list.push(list), list))
      const take = () => t.fail()
      t.is(
        t.throws(() => engine.renderToString('self', { ring, other, take }), { instanceOf: TemplateLimitError }).limit,
        limit,
      )
      t.is(engine.fromString('{{ 1 + 1 }}').render(), '2')
    })
  }
}

test('an endless generator is stopped', (t) => {
  function* endless() {
    for (;;) yield 1
  }
  t.throws(() => render('{% for x in endless() %}{% endfor %}', { endless }), { instanceOf: TemplateLimitError })
})

test('values that are nested very deeply are freed without recursion', (t) => {
  for (const step of ['[ns.x]', 'namespace(a=ns.x)', 'cycler(ns.x)', '[[1, ns.x]]|groupby(0)|first']) {
    t.is(render(repeated(30_000, '1', step, 'done')), 'done', step)
  }
})

test('source that is nested too deeply is a syntax error', (t) => {
  const many = (text) => text.repeat(50_000)
  const sources = [
    `{{ ${many('not ')}x }}`,
    `{{ 1${many('+x')} }}`,
    `{{ a${many('.b()')} }}`,
    `{% set ${many('(')} %}`,
    many('{% if a %}'),
  ]
  for (const source of sources) t.throws(() => render(source), { instanceOf: TemplateSyntaxError })
  t.is(render(`{% if a %}${'{% elif a %}'.repeat(5000)}{% else %}none{% endif %}`), 'none')
  t.is(render(`{{ [${many('-1,')}]|length }}`), '50000')
})

test('a template outlives any number of dropped ones', (t) => {
  const engine = engineWith({ page: '{% include "part" %}', part: '{{ n|twice }}' })
  engine.environment.addFilter('twice', (n) => 2 * n)
  const page = engine.getTemplate('page')
  for (let n = 0; n < 2000; n++) if (engine.fromString(`${n}`).render() !== `${n}`) t.fail()
  t.is(page.render({ n: 2 }), '4')
})

test('a worker may be terminated in mid-render', async (t) => {
  const script = `
    const { parentPort, workerData } = require('node:worker_threads')
    const engine = new (require(workerData).Jinja2)({ limits: { steps: Infinity } })
    const template = engine.fromString('{{ begin() }}{% for i in range(10 ** 12) %}{{ item.text }}{% endfor %}')
    template.render({ begin: () => parentPort.postMessage(0), item: { text: '' } })`
  const worker = new Worker(script, { eval: true, workerData: createRequire(import.meta.url).resolve('nuages') })
  await once(worker, 'message')
  await worker.terminate()
  t.is(new Jinja2().fromString('{{ 1 }}').render(), '1')
})
