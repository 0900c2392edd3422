import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import test from 'ava'
import { minifySync } from 'rolldown/utils'
import { formatCode } from '../../dist/cli/inspect/format.js'
import { folderWith } from '../loaders/_files.mjs'
import { nuages } from './_run.mjs'

const require = createRequire(import.meta.url)
const { Engine } = require('nuages')
const { generate } = require('../../dist/runtime/compiled/link.js')
const { barePlan } = require('../../dist/runtime/compiled/plan.js')
const { runnableOf } = require('../../dist/runtime/compiled/runnable.js')

test('the listing names its tier and mode, and only a mode that waits has generators', async (t) => {
  const at = folderWith(t, { 'page.html': 'Hi\n{{ name|upper }}!' })
  const [plain, stream] = await Promise.all([nuages(at, 'inspect page.html'), nuages(at, 'inspect page.html --tier compact --mode stream')])
  t.regex(plain.out, /^\/\/ page\.html: inlined tier, sync mode\n/)
  t.regex(plain.out, /at = \d+; \/\/ page\.html:2 \{\{ name\|upper \}\}\n/)
  t.regex(plain.out, /\/\/ +\d+ {2}before "Hi\\n" {2}filters upper {2}after "!"\n/)
  t.notRegex(plain.out, /function\*/)
  t.regex(stream.out, /^\/\/ page\.html: compact tier, stream mode\n[^]*function\*/)
})

test('parents, includes and inclusion tags are inlined with no render, unless the engine reloads them', async (t) => {
  const config = (more) => `const { Library } = require(${JSON.stringify(require.resolve('nuages'))})
module.exports = { builtins: [new Library().inclusionTag('badge', 'badge.html', () => process.exit(3))], ${more} }`
  const at = folderWith(t, {
    'page.html': '{% extends "base.html" %}{% block a %}{% include "./row.html" %}{% include "absent.html" %}{% endblock %}',
    'base.html': '<main>{% block a %}{% endblock %}',
    'row.html': '<li>{% badge %}{% if more %}{% include "row.html" %}{% endif %}',
    'badge.html': '<b>',
    'warm.cjs': config(''),
    'debug.cjs': config('debug: true'),
  })
  const programOf = async (line) => (await nuages(at, line)).out.split('// Program')[1]
  t.regex(await programOf('inspect page.html --config warm.cjs'), /<main>[^]*<li>[^]*<b>/)
  t.notRegex(await programOf('inspect page.html --config debug.cjs'), /<main>|<li>|<b>/)
})

test('--data shows the template that a variable names', async (t) => {
  const at = folderWith(t, { 'page.html': '{% include part %}', 'row.html': '<li>{{ x }}</li>', 'data.json': '{"part": "row.html"}' })
  t.notRegex((await nuages(at, 'inspect page.html')).out, /<li>/)
  t.regex((await nuages(at, 'inspect page.html --data data.json')).out, /L\[1\] is row\.html[^]*before "<li>"/)
  t.notRegex((await nuages(at, 'inspect page.html --data data.json --tier compact')).out, /<li>/)
})

test('a fault is explained, and nothing is listed', async (t) => {
  const at = folderWith(t, { 'page.html': '{% iff a %}' })
  const faults = {
    'inspect page.html --tier hot': /--tier is one of inlined, lean, compact, not 'hot'/,
    'inspect page.html --mode toString': /--mode is one of sync, async, stream/,
    'inspect page.html': /Unknown tag 'iff'/,
    'inspect absent.html': /no such file/,
    inspect: /Give one template/,
  }
  for (const [line, message] of Object.entries(faults)) {
    const { out, error, code } = await nuages(at, line)
    t.deepEqual([out, code], ['', 1], line)
    t.regex(error, message)
  }
})

function meaningOf(code) {
  const { code: minified, errors } = minifySync('readers.js', `function* f(){${code}}`, { compress: false, mangle: false })
  if (errors.length > 0) throw new Error(`${errors[0].message} in ${code}`)
  // Empty statements are left out of a listing.
  return minified.replace(/([;{}]);+/g, '$1').replace(/;+\}/g, '}')
}

test('formatting keeps the meaning of awkward code', (t) => {
  const code = 'a=b- -c+ +d- --e;f++ +g;x=/[/;{]"/g.test(y)/2;l:{if(a)(b);else{break l}}do{t=1 .x}while(a?.[0]?.5:{k:1});u=()=>{v};yield*w'
  t.is(meaningOf(formatCode(code)), meaningOf(code))
})

test('formatting keeps the meaning of every tag, in each tier and mode', (t) => {
  const reference = readFileSync(new URL('../../docs/language/tags.md', import.meta.url), 'utf8')
  const examples = Array.from(reference.matchAll(/^(\{[%{].*) → /gm), ([, source]) => source)
  t.true(examples.length > 40)
  const engine = new Engine()
  for (const source of examples) {
    const loaded = source.replace(/^(\{% extends .*?%\})?/, '$1{% load static cache i18n l10n tz %}')
    const plan = barePlan(runnableOf.get(engine.fromString(loaded)).holder)
    for (const [mode, tier] of [[0, 0], [0, 1], [0, 2], [1, 2], [2, 2]]) {
      const { code } = generate(plan, mode, tier).compiled
      t.is(meaningOf(formatCode(code)), meaningOf(code), source)
    }
  }
})
