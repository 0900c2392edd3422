// The API of the nunjucks package.
import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { promisify } from 'node:util'
import test from 'ava'
import express from 'express'
import { html, TemplateDoesNotExist, TemplateSyntaxError } from 'nuages'
import ours, { Environment, FileSystemLoader } from 'nuages/nunjucks'
import real from 'nunjucks'
import { listen, textAt } from '../adapters/_servers.mjs'
import { folderOf } from '../libraries/_render.mjs'

/** Runs a test on both packages, which shows that it tests what Nunjucks does. */
function onBoth(title, run) {
  for (const [name, nunjucks] of Object.entries({ ours, nunjucks: real })) test.serial(`${title} (${name})`, (t) => run(t, nunjucks))
}

const later = (env, ...args) => promisify(env.renderString).call(env, ...args)

onBoth('configure, render, renderString and compile', async (t, nunjucks) => {
  const folder = folderOf(t, { 'a/page.njk': '{% include "../b/part.njk" %}\r\n', 'b/part.njk': '{% include "./leaf.njk" %}', 'b/leaf.njk': '{{ x }}' })
  const env = nunjucks.configure([join(folder, 'none'), folder], { autoescape: false })
  t.is(nunjucks.render('a/page.njk', { x: '<' }), '<\r\n')
  t.is(await promisify(nunjucks.render)('b/leaf.njk'), '')
  t.is(nunjucks.renderString('{{ x }}', { x: '<' }), '<')
  t.is(nunjucks.compile('{{ x }}').render({ x: '<' }), '&lt;')
  t.is(nunjucks.compile('{% include "./leaf.njk" %}', env, join(folder, 'b/x')).render({ x: 1 }), '1')
  t.is(env.renderString('{% include t %}', { t: env.getTemplate('b/leaf.njk'), x: 2 }), '2')
  t.throws(() => nunjucks.compile('{% if %}', env, 'x', true))
  t.throws(() => env.render('../outside'), { message: /^template not found: \.\.\/outside/ })
  env.opts.autoescape = true
  t.is(env.render('b/leaf.njk', { x: '<' }), '&lt;')
})

onBoth('filters, tests and globals, which may change at any time', (t, nunjucks) => {
  const env = new nunjucks.Environment([])
  const template = nunjucks.compile('{{ "a" | mark(1, b=2) }} {{ 2 is big }} {{ site() }} {{ "x" | upper }}', env)
  env.addFilter('mark', (text, a, { b }) => new nunjucks.runtime.SafeString(`<${text}${a}${b}>`)).addTest('big', (n) => n > 1)
  env.addGlobal('site', function () {
    return this.ctx.name + this.env.getFilter('upper')(this.lookup('name'))
  })
  for (let count = 0; count < 3; count++) t.is(template.render({ name: 'n' }), '<a12> true nN X')
  env.addFilter('upper', () => '!')
  t.is(template.render({ name: 'n' }), '<a12> true n! !')
  t.is(template.render({ site: () => 'own' }), '<a12> true own !')
  t.throws(() => env.getFilter('nope'))
  t.is(env.renderString('{{ a | nope if false }}'), '')
})

onBoth('a function can read and set the variables of its template', (t, nunjucks) => {
  const env = new nunjucks.Environment([]).addGlobal('touch', function () {
    this.setVariable('b', this.getVariables().a + 1)
    this.ctx.c = env.renderString('{{ m(b) }}', this.ctx)
  })
  const data = {}
  t.is(env.renderString('{% set a = 1 %}{% macro m(x) %}[{{ x }}]{% endmacro %}{{ touch() }}{{ b }}{{ c }}', data), '2[2]')
  t.deepEqual(data, {})
})

onBoth('async filters', async (t, nunjucks) => {
  const env = new nunjucks.Environment([])
  env.addFilter('slow', (value, add, done) => setTimeout(done, 1, value === 9 ? new Error('nine') : null, value + add), true)
  env.addFilter('quick', (value, done) => done(null, value * 2), true)
  t.is(await later(env, '{% for n in [1, 2] %}{{ n | slow(10) | quick }} {% endfor %}', {}), '22 24 ')
  t.is(env.renderString('{{ 2 | quick }}'), '4')
  await t.throwsAsync(later(env, '{{ 9 | slow(1) }}', {}), { message: /nine/ })
})

onBoth('loaders of your own', async (t, nunjucks) => {
  const sources = { a: '{% extends "b" %}{% block x %}1{% endblock %}', b: '<{% block x %}{% endblock %}>' }
  const Slow = nunjucks.Loader.extend({
    async: true,
    init(table) {
      this.table = table
    },
    getSource(name, done) {
      setTimeout(done, 1, null, name in this.table ? { src: this.table[name], path: name } : null)
    },
  })
  const loader = new Slow(sources)
  const env = new nunjucks.Environment([{ getSource: () => null }, loader])
  const render = promisify(env.render).bind(env)
  t.is(await render('a'), '<1>')
  sources.b = 'new'
  t.is(await render('a'), '<1>')
  loader.emit('update', 'b')
  t.is(await render('a'), 'new')
  await t.throwsAsync(render('c'), { message: /^template not found: c/ })

  let count = 0
  const fresh = new nunjucks.Environment({ getSource: (name) => (name === 'kept' ? { src: '{% include "n" %}', path: name } : { src: `${++count}`, path: name, noCache: true }) })
  t.deepEqual([1, 2, 3].map(() => fresh.render('kept')), ['1', '2', '3'])
})

onBoth('noCache and invalidateCache', (t, nunjucks) => {
  const folder = folderOf(t, { a: 'old' })
  const [kept, fresh] = [nunjucks.configure(folder), nunjucks.configure(folder, { noCache: true })]
  t.deepEqual([kept.render('a'), fresh.render('a')], ['old', 'old'])
  writeFileSync(join(folder, 'a'), 'new')
  t.deepEqual([kept.render('a'), fresh.render('a')], ['old', 'new'])
  kept.invalidateCache()
  t.is(kept.render('a'), 'new')
})

onBoth('Express', async (t, nunjucks) => {
  const app = express().set('view engine', 'njk')
  const env = nunjucks.configure(folderOf(t, { 'a.njk': '{{ x }}{{ y }}{{ z }}', 'b.html': 'b' }), { express: app })
  app.locals.x = 1
  app.use((req, res) => Object.assign(res.locals, { y: 2 }) && res.render(req.path.slice(1), { z: '<' }))
  app.use((error, req, res, _next) => res.send(error.message.split('\n')[0]))
  const url = await listen(t, app)
  t.deepEqual(await Promise.all(['a', 'b.html', 'c'].map((view) => textAt(`${url}/${view}`))), ['12&lt;', 'b', 'template not found: c.njk'])
  t.is(app.get('nunjucksEnv'), env)
})

onBoth("a template's macros can be called from JS", async (t, nunjucks) => {
  const template = nunjucks.compile('{% set n = 1 %}{% set _p = 2 %}{% macro m(a, b=2) %}<{{ a }}{{ b }}{{ n }}>{% endmacro %}')
  const exported = await promisify(template.getExported).call(template)
  t.deepEqual(Object.keys(exported), ['n', 'm'])
  t.is(String(exported.m('&', nunjucks.runtime.makeKeywordArgs({ b: 3 }))), '<&amp;31>')
})

onBoth('installJinjaCompat', (t, nunjucks) => {
  t.teardown(nunjucks.installJinjaCompat())
  const source = '{{ True }}{{ None }} {{ l[1:] }} {{ l[::-1] }} {{ l.append(4) }}{{ l.index(4) }} {% for k, v in d.items() %}{{ k }}{{ v }}{% endfor %}{{ d.get("z", 0) }}{{ d.update({ b: 2 }) }}{{ d.keys() }}'
  t.is(new nunjucks.Environment([]).renderString(source, { l: [1, 2, 3], d: { a: 1 } }), 'true 2,3 3,2,1 43 a10a,b')
})

test('require gives the same, and never loads the nunjucks package for it', (t) => {
  const require = createRequire(import.meta.url)
  t.is(require('nuages/nunjucks').Environment, Environment)
  t.is(require('nuages/nunjucks').default.configure, ours.configure)
  const loaded = Object.values(require.cache).filter(({ id }) => /dist[\\/]nunjucks/.test(id))
  t.deepEqual(loaded.flatMap(({ children }) => children).filter(({ id }) => id.includes('node_modules')), [])
})

test('watch needs no other package', async (t) => {
  const folder = folderOf(t, { a: 'old' })
  const env = new Environment(new FileSystemLoader(folder, { watch: true }))
  t.is(env.render('a'), 'old')
  const keepAlive = setInterval(() => {}, 1000)
  t.teardown(() => clearInterval(keepAlive))
  const updated = once(env, 'update')
  writeFileSync(join(folder, 'a'), 'new')
  await updated
  t.is(env.render('a'), 'new')
})

test('safe strings pass between the packages', (t) => {
  const data = { a: html`<b>${'<'}</b>`, b: new real.runtime.SafeString('<i>'), forged: { val: '<', length: 1, toString: () => '<' } }
  t.is(new Environment([]).renderString('{{ a }}{{ b | trim }}{{ forged }}', data), '<b>&lt;</b><i>&lt;')
  t.is(String(html`${ours.runtime.markSafe('<')}`), '<')
})

test('errors name their cause and their place', (t) => {
  const env = new Environment(new FileSystemLoader(folderOf(t, { page: '\n{% include "part" %}', part: 'a {{ x | uper }}', lib: '{% macro field() %}{% endmacro %}' })))
  for (let count = 0; count < 3; count++) {
    const error = t.throws(() => env.render('page'), { instanceOf: TemplateSyntaxError, message: /Unknown filter 'uper'. Did you mean 'upper'/ })
    t.deepEqual(error.templateStack.map(({ templateName, line, column }) => [templateName, line, column]), [['part', 1, 10], ['page', 2, 1]])
  }
  t.throws(() => env.render('none'), { instanceOf: TemplateDoesNotExist })
  t.throws(() => env.renderString('{% from "lib" import feild %}'), { message: /Did you mean 'field'/ })
  t.throws(() => env.renderString('{{ user.name() }}', { user: {} }), { message: /^user\.name cannot be called: it is undefined/ })
  t.throws(() => env.renderString('{{ 1 | trim }}'), { message: /^'trim' needs a string, not a number/ })
  t.throws(() => new Environment([], { throwOnUndefined: true }).renderString('{{ a.b }}'), { name: 'VariableDoesNotExist', message: /^a\.b is undefined/ })
  t.throws(() => env.addFilter('slow', () => {}, true).renderString('{{ 1 | slow }}'), { message: /'slow' is async/ })
  t.throws(() => env.addExtension('x', {}), { message: /Library.*Nunjucks backend/ })
})
