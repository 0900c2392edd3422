import { once } from 'node:events'
import { createRequire } from 'node:module'
import { text } from 'node:stream/consumers'
import test from 'ava'
import { parseJson } from '../../dist/cli/json.js'
import { folderWith, utf16 } from '../loaders/_files.mjs'
import { nuages, start } from './_run.mjs'

const require = createRequire(import.meta.url)
const printed = (out) => ({ out, error: '', code: 0 })

test('a file is rendered with its data and its neighbours', async (t) => {
  const at = folderWith(t, {
    'site/page.html': '{% include "part.html" %}',
    'site/part.html': 'Hi {{ name }}\n',
    'data.json': utf16('{\r\n"name": "Zoë"}'),
  })
  t.deepEqual(await nuages(at, 'render site/page.html --data data.json'), printed('Hi Zoë\n'))
  t.deepEqual(await nuages(at, 'render site/page.html --data -', '\ufeff{"name": "<"}'), printed('Hi &lt;\n'))
  t.deepEqual(await nuages(at, 'render - --data data.json', '{{ name|upper }}'), printed('ZOË'))
})

test('--dir is searched first, and never hides the file that was named', async (t) => {
  const at = folderWith(t, {
    'page.html': '{% extends "page.html" %}{% block a %}own {{ block.super }}{% endblock %}',
    'theme/page.html': '{% block a %}theme{% endblock %}',
    'theme/shop/item.html': '{% include "../page.html" %}',
  })
  t.deepEqual(await nuages(at, 'render page.html --dir theme'), printed('own theme'))
  t.deepEqual(await nuages(at, 'render theme/shop/item.html --dir theme'), printed('theme'))
  t.deepEqual(await nuages(at, 'render shop/item.html --dir theme'), printed('theme'))
})

test('big integers, floats and the order of keys reach the page', async (t) => {
  const at = folderWith(t, {
    'a.html': '{{ id }} {{ price }} {% for key in years %}{{ key }} {% endfor %}{{ years.2024 }}',
  })
  const data = '{"id": 12345678901234567891, "price": 2.0, "years": {"2025": 1, "all": 3, "2024": 2}, "0": 0}'
  t.deepEqual(await nuages(at, 'render a.html --data -', data), printed('12345678901234567891 2.0 2025 all 2024 2'))
})

test('--config takes options, an engine or several', async (t) => {
  const load = `const { DjangoTemplates, Engines, Jinja2 } = require(${JSON.stringify(require.resolve('nuages'))})\n`
  const at = folderWith(t, {
    'options.mjs': "export default { stringIfInvalid: '?' }; setInterval(() => {}, 1000)",
    'engines.cjs': `${load}module.exports = new Engines([{ backend: DjangoTemplates }, { backend: Jinja2, dirs: ['j'] }])`,
    'a.html': '{{ x }}',
    'sum.html': '{{ 1 + 1 }}',
    'j/b.html': '{{ 2 * 3 }}',
  })
  t.deepEqual(await nuages(at, 'render a.html --config options.mjs'), printed('?'))
  t.deepEqual(await nuages(at, 'render j/b.html --config engines.cjs'), printed('6'))
  t.deepEqual(await nuages(at, 'render sum.html --config engines.cjs --using jinja2'), printed('2'))
})

test('a fault is printed without a stack, and the exit code is 1', async (t) => {
  const at = folderWith(t, {
    'a.html': 'a',
    'bad.html': 'a\n{{ x|uper }}',
    'old.html': Buffer.from([0xe9]),
    'list.json': '[]',
    'comma.json': '{\n"a": 1,\n}',
    'typo.mjs': 'export default { dir: [] }',
  })
  for (const [line, message] of Object.entries({
    'render bad.html': /^TemplateSyntaxError: .*'upper'[^]*bad.html:2:/,
    'render none.html': /Cannot read none.html: there is no such file/,
    'render old.html': /old.html, line 1: .*fileCharset/,
    'render a.html --data comma.json': /comma.json, line 3, column 1: .*key in double quotes/,
    'render a.html --data list.json': /must hold an object/,
    'render a.html --dir none': /none is not a directory/,
    'render a.html --config typo.mjs': /typo.mjs: .*Did you mean 'dirs'/,
    'render a.html --dta x': /Did you mean '--data'/,
    'render a.html --time-zone Mars/Base': /Mars\/Base/,
    render: /Usage: nuages render/,
    rendr: /Did you mean 'render'/,
  })) {
    const { out, error, code } = await nuages(at, line)
    t.deepEqual([out, code], ['', 1], line)
    t.regex(error, message)
    t.notRegex(error, /^ {4}at /m)
  }
  t.deepEqual(await nuages(at, 'render old.html --file-charset latin-1'), printed('é'))
})

test('--help and --version', async (t) => {
  const at = folderWith(t)
  t.regex((await nuages(at, '--help')).out, /^ {2}render /m)
  t.regex((await nuages(at, 'render --help')).out, /--data FILE[^]*--config FILE/)
  t.deepEqual(await nuages(at, '--version'), printed(`${require('nuages/package.json').version}\n`))
})

test('a large page arrives whole, and a closed pipe is no fault', async (t) => {
  const at = folderWith(t, { 'a.html': 'x'.repeat(2_000_000) })
  t.is((await nuages(at, 'render a.html')).out.length, 2_000_000)
  const child = start(at, 'render a.html')
  child.stdout.destroy()
  t.deepEqual(await Promise.all([text(child.stderr), once(child, 'close')]), ['', [0, null]])
})

test('the JSON reader accepts exactly what JSON.parse does, under every small edit', (t) => {
  const sample = '{"a": [1, -2.5e-3, true, null], "__proto__": {"b\\n\\u00e9": ""}}'
  const outcome = (parse, json) => {
    try {
      return JSON.stringify(parse(json), (_, value) => value?.valueOf?.() ?? value)
    } catch (error) {
      return parse === JSON.parse || /line \d+, column \d+/.test(error.message) ? 'refused' : error
    }
  }
  for (let at = 0; at <= sample.length; at++) {
    for (const edit of ['', ...',:"\\[]{}0.e- \n\t']) {
      const json = sample.slice(0, at) + edit + sample.slice(at + 1)
      t.is(
        outcome((given) => parseJson(given, 'data'), json),
        outcome(JSON.parse, json),
        json,
      )
    }
  }
  t.throws(() => parseJson('['.repeat(100_000), 'data'), { message: /levels of nesting/ })
})
