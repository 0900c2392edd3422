// Nunjucks templates as a Nuages engine.
import { setTimeout as sleep } from 'node:timers/promises'
import test from 'ava'
import { DjangoTemplates, Engines, html, Library, MemoryLoader } from 'nuages'
import { configure, NunjucksTemplates } from 'nuages/nunjucks'
import { onEach, textAt } from '../adapters/_servers.mjs'
import { folderOf } from '../libraries/_render.mjs'

const engineOf = (templates, options) => new NunjucksTemplates({ loaders: [new MemoryLoader(templates)], ...options })

test('it stands beside other backends, and keeps line ends', (t) => {
  const folder = folderOf(t, { 'n/a/page.njk': '{% include "../part.njk" %}\r\n', 'n/part.njk': '{{ [] and x | shout }}', 'd/page.html': '{{ x }}\r\n' })
  const options = { environment: (env) => env.addFilter('shout', (text) => `${text}!`) }
  const engines = new Engines([{ backend: NunjucksTemplates, dirs: [`${folder}/n`], options }, { backend: DjangoTemplates, dirs: [`${folder}/d`] }])
  t.is(engines.renderToString('a/page.njk', { x: "'" }), '&#39;!\r\n')
  t.is(engines.renderToString('page.html', { x: "'" }), '&#x27;\n')
  t.is(engines.get('nunjucks').environment.render('part.njk', { x: 1 }), '1!')
  t.throws(() => new NunjucksTemplates({ trimBlock: true }), { message: /Did you mean 'trimBlocks'/ })
  t.throws(() => engines.get('nunjucks').fromString('{% include t %}').render({ t: engines.getTemplate('page.html') }), { message: /in another language/ })
})

onEach(test, 'serves Nunjucks templates', async (t, serve) => {
  const contextProcessors = [() => ({ site: 'S' })]
  const engine = engineOf({ 'a.html': '{{ site }}{{ x }}{{ request is defined }}' }, { contextProcessors })
  for (const stream of [false, true]) t.is(await textAt((await serve(engine, ['a.html', { x: '<' }, { stream }])).url), 'S&lt;true')
  t.is(await textAt((await serve(configure(folderOf(t, { 'a.html': '{{ 1 + 1 }}' })).engine, ['a.html'])).url), '2')
})

test('an async render waits wherever it meets a promise', async (t) => {
  const engine = engineOf({
    lib: '{% set top = wait(1) %}{% macro m(a) %}<{{ wait(a) }}{{ caller() if caller }}>{% endmacro %}',
    row: '{{ n }}{{ "." if loop.last else "," }}',
    page: '{% import "lib" as l %}{{ l.top }}{{ l.m(user.name) | upper }}{% call l.m(2) %}{{ user.name }}{% endcall %}{% for n in rows %}{% include "row" %}{% endfor %}',
  })
  engine.environment.addGlobal('wait', (value) => sleep(1, value))
  async function* rows() {
    yield* [1, 2]
  }
  const data = () => ({ user: sleep(1, { name: sleep(1, 'a') }), rows: rows() })
  const template = engine.getTemplate('page')
  for (let count = 0; count < 2; count++) {
    t.is(await template.renderAsync(data()), '1&lt;A&gt;<2a>1,2.')
    let streamed = ''
    for await (const chunk of template.renderToStream(data())) streamed += chunk
    t.is(streamed, '1&lt;A&gt;<2a>1,2.')
  }
  t.throws(() => engine.fromString('{{ user }}').render(data()), { message: /renderAsync/ })
})

test('a stream sends the head of a layout before a block waits', async (t) => {
  const engine = engineOf({ base: '<head>{% block b %}{% endblock %}', page: '{% extends "base" %}{% macro m() %}m{{ never }}{% endmacro %}{% block b %}{{ m() }}{% endblock %}' })
  const stream = engine.getTemplate('page').renderToStream({ never: new Promise(() => {}) })
  t.is(String((await stream.next()).value), '<head>m')
  await stream.return()
})

test("a library's tags are shortcodes, and its filters work", async (t) => {
  const library = new Library()
    .filter('twice', (text) => text + text, { isSafe: true })
    .simpleTag('icon', (name, size = 1) => html`<i class="${name}">${size}</i>`, { params: ['name', 'size'] })
    .simpleTag('plain', (...args) => JSON.stringify(args))
    .simpleTag('rest', (...args) => JSON.stringify(args), { params: ['a', '*more', 'b', '**others'] })
    .simpleTag('named', (a, b = 'hi') => `${a} ${b}`)
    .simpleTag('slow', (value) => sleep(1, value))
    .simpleBlockTag('box', (content, title) => html`<div title="${title}">${content}</div>`)
    .inclusionTag('card', 'card', (title) => ({ title }))
    .simpleTag('count', (context) => void context.set('total', context.get('total') + context.get('n')), { takesContext: true })
  const engine = engineOf({ card: '[{{ title }}{{ hidden }}]' }, { builtins: [library] })
  for (const [source, output] of [
    ['{% icon "a" ~ "<", size=1 + 1 %}{% icon("b") %}', '<i class="a&lt;">2</i><i class="b">1</i>'],
    ['{% plain 1, [2], k=3 %}', '[1,[2],{&quot;k&quot;:3}]'],
    ['{% rest 1, 2, b=3, c=4 %} {% named 37, b="hello" %}', '[1,[2],3,{&quot;c&quot;:4}] 37 hello'],
    ['{% box "<" %}<b>{{ "<" }}</b>{% endbox %}', '<div title="&lt;"><b>&lt;</b></div>'],
    ['{% set hidden = 1 %}{% card "<" %}', '[&lt;]'],
    ['{% set total = 0 %}{% for n in [1, 2] %}{% count %}{% endfor %}{{ total }}', '3'],
    ['{{ "<" | twice }}{{ "<" | safe | twice }}', '&lt;&lt;<<'],
  ]) {
    const template = engine.fromString(source)
    t.deepEqual([template.render(), template.render(), await template.renderAsync()], [output, output, output])
  }
  t.is(await engine.fromString('{% slow 1 %}').renderAsync(), '1')
  t.throws(() => engine.fromString('{% icon sise=1 %}').render(), { message: /Did you mean 'size'/ })
  t.throws(() => engine.fromString('{% late %}'), { message: /Unknown tag 'late'/ })
  library.simpleTag('late', () => 'here')
  t.is(engine.fromString('{% late %}').render(), 'here')
})

test('messages are extracted', (t) => {
  t.like(engineOf({}).extractMessages('\n{{ _("Rain") | upper }}', 'a')[0], { line: 2 })
})
