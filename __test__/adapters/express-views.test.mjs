// Express's contract for views: other engines, the `views` setting, index files and mounted applications.
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { promisify } from 'node:util'
import test from 'ava'
import ejs from 'ejs'
import express5 from 'express'
import express4 from 'express4'
import { __express, BaseEngine, DjangoTemplates, Engine, Engines, Jinja2, Library, markSafe } from 'nuages'
import { install, viewEngine } from 'nuages/express'
import { NunjucksTemplates } from 'nuages/nunjucks'
import { folderOf } from '../libraries/_render.mjs'
import { engineOf, listen, textAt } from './_servers.mjs'

const SITE = {
  'base.html': '[{% block a %}{% endblock %}]',
  'new.html': '{% extends "base.html" %}{% block a %}{{ x }}{% endblock %}',
  'users/index.html': 'users {% partialdef row inline %}{{ x }}{% endpartialdef %}',
  'old.pug': 'p= x',
  'old.ejs': '<%= x %>!',
  'old.hbs': '{{x}} secret source',
  'old.own': 'own',
  'note.txt': 'note {{ x }}',
}

/** Serves `app`, on which any path renders the view of its query. */
async function serve(t, app) {
  app.use((req, res) => res.render(req.query.view, { x: '<' }))
  app.use((error, req, res, _next) => res.status(500).send(`failed: ${error.message}`))
  const url = await listen(t, app)
  return (view, path = '/') => textAt(`${url}${path}?view=${encodeURIComponent(view)}`)
}

const rendered = (app, ...args) => promisify(app.render).call(app, ...args)

for (const [version, express] of [['Express 4', express4], ['Express 5', express5]]) {
  test(`${version}: a file of another view engine goes to that engine, and is never served as source`, async (t) => {
    const folder = folderOf(t, SITE)
    const app = express().set('views', folder).set('view engine', 'pug')
    app.engine('own', (path, data, done) => done(null, `mine ${data.x}`))
    install(app, new Engine({ dirs: [folder] }))
    app.get('/list', (req, res) => res.render(['old.pug', 'new.html']))
    app.get('/options', (req, res) => res.render('old.pug', { x: 1 }, { stream: true }))
    const page = await serve(t, app)
    t.deepEqual(await Promise.all(['old.pug', 'old', 'old.ejs', 'old.own', 'new.html', 'note.txt'].map((view) => page(view))), [
      '<p>&lt;</p>', '<p>&lt;</p>', '&lt;!', 'mine <', '[&lt;]', 'note &lt;',
    ])
    t.regex(await page('old.hbs'), /^failed: Cannot find module 'hbs'/)
    t.regex(await page('', '/list'), /^failed: 'old.pug' is for another view engine/)
    t.is(await page('', '/options'), '<p>1</p>')
    t.is(await rendered(app, 'old.pug', { x: 1 }), '<p>1</p>')
  })

  test(`${version}: two engines can have HTML files, each in its folder`, async (t) => {
    const app = express().set('views', folderOf(t, { 'old.html': '<%= x %>!' })).engine('html', ejs.renderFile)
    install(app, new Engine({ dirs: [folderOf(t, SITE)] }))
    const page = await serve(t, app)
    t.deepEqual([await page('old.html'), await page('new.html')], ['&lt;!', '[&lt;]'])
  })

  test(`${version}: a name finds the index of its folder`, async (t) => {
    for (const app of [express().set('view engine', 'html'), express()]) {
      install(app, engineOf({ ...SITE, 'both.html': 'file', 'both/index.html': 'index' }))
      const page = await serve(t, app)
      t.deepEqual([await page('users'), await page('users/'), await page('users#row'), await page('both')], ['users &lt;', 'users &lt;', '&lt;', 'file'])
      t.regex(await page('absent'), /'absent\.html' does not exist[^]*'absent\/index\.html' does not exist/)
      t.is(await rendered(app, 'users', { x: 1 }), 'users 1')
    }
  })

  test(`${version}: a type gets the charset that Express gives a string`, async (t) => {
    const app = express()
    install(app, engineOf({ 'a.html': 'é' }))
    app.use((req, res) => {
      res.setHeader('Content-Type', req.query.type)
      if (req.query.how === 'send') res.send('é')
      else res.render('a.html', {}, { stream: req.query.how === 'stream' })
    })
    const url = await listen(t, app)
    for (const type of ['application/xml', 'image/svg+xml', 'text/plain; charset=latin1']) {
      const typeBy = async (how) => (await fetch(`${url}?${new URLSearchParams({ type, how })}`)).headers.get('content-type')
      const expected = await typeBy('send')
      t.regex(expected, /; charset=utf-8$/)
      t.deepEqual([await typeBy('whole'), await typeBy('stream')], [expected, expected])
    }
  })

  test(`${version}: app.render works in an application that is mounted before, after or further down`, async (t) => {
    const child = () => express().get('/', (req, res) => req.app.render('a.html', { x: 1 }, (error, html) => res.send(error?.message ?? html)))
    const [app, after] = [express(), child()]
    app.use('/before', child())
    install(app, engineOf({ 'a.html': 'page {{ x }}' }))
    app.use('/after', after).use('/outer', express().use('/inner', child()))
    t.is(await rendered(after, 'a.html', { x: 2 }), 'page 2')
    const url = await listen(t, app)
    for (const path of ['/before', '/after', '/outer/inner']) t.is(await textAt(url + path), 'page 1', path)
  })

  test(`${version}: the views setting is enough, and each application keeps its own`, async (t) => {
    const engine = new Engine({ builtins: [new Library().filter('twice', (text) => text + text)] })
    const siteOf = (mark) => folderOf(t, { ...SITE, 'base.html': `${mark}{{ x|twice }}{% block a %}{% endblock %}` })
    const [first, second] = [express(), express()]
    for (const app of [first, second]) install(app, engine)
    const folder = siteOf('first')
    first.set('views', folder)
    second.set('views', [join(folder, 'absent'), siteOf('second')])
    const admin = express().set('views', folderOf(t, { 'base.html': 'admin{% block a %}{% endblock %}' }))
    first.use('/admin', admin.use((req, res) => res.render('new.html', { x: 1 })))
    const [inFirst, inSecond] = [await serve(t, first), await serve(t, second)]
    t.deepEqual([await inFirst('new.html'), await inSecond('new.html')], ['first&lt;&lt;&lt;', 'second&lt;&lt;&lt;'])
    t.is(await inFirst('', '/admin'), 'admin1')
    t.throws(() => engine.getTemplate('new.html'), { name: 'TemplateDoesNotExist' })
    writeFileSync(join(folder, 'new.html'), 'edited')
    engine.reset()
    t.is(await inFirst('new.html'), 'edited')
  })

  const SET_UPS = {
    __express: (app) => app.engine('html', __express),
    'viewEngine()': (app) => app.engine('html', viewEngine()),
    'install(app)': (app) => install(app),
  }
  for (const [name, setUp] of Object.entries(SET_UPS)) {
    test(`${version}: ${name} needs no engine, and reloads unless views are cached`, async (t) => {
      for (const isCached of [false, true]) {
        const outer = folderOf(t, { 'secret.html': 'secret', 'views/bad.html': '{% nope %}', 'views/base.html': SITE['base.html'], 'views/a/new.html': SITE['new.html'] })
        const app = express().set('views', join(outer, 'views')).set('view engine', 'html').set('view cache', isCached)
        setUp(app)
        const page = await serve(t, app)
        t.is(await page('a/new'), '[&lt;]')
        writeFileSync(join(outer, 'views/base.html'), 'edited')
        t.is(await page('a/new'), isCached ? '[&lt;]' : 'edited')
        t.regex(await page('../secret'), /^failed: .*does not exist/)
        t.regex(await page('bad'), /^failed: /)
      }
    })
  }

  test(`${version}: a template or a safe string can be the view`, async (t) => {
    const engine = engineOf(SITE)
    const app = express().set('view engine', 'html').enable('view cache')
    install(app, engine)
    app.locals.x = 'local'
    t.is(await rendered(app, engine.fromString('a {{ x }}')), 'a local')
    t.is(await rendered(app, engine.fromString('b {{ x }}'), { x: 1 }), 'b 1')
    t.is(await rendered(app, markSafe('users'), {}), 'users local')
  })
}

test("a view engine's package is found by the extension, but only for a file that exists", async (t) => {
  // Express requires from its own folder, so a copy of its View goes beside the packages.
  const folder = folderOf(t, {
    'node_modules/tpl/index.js': 'exports.__express = (path, data, done) => done(null, "from tpl")',
    'node_modules/unasked/index.js': 'globalThis.wasLoaded = true',
    'views/a.tpl': 'source',
    'views/a.django': '{{ x }}',
    'views/a.nuages': '{{ x }}',
  })
  const require = createRequire(import.meta.url)
  symlinkSync(join(require.resolve('nuages/package.json'), '..'), join(folder, 'node_modules/nuages'), 'junction')
  mkdirSync(join(folder, 'lib'))
  writeFileSync(join(folder, 'lib/view.js'), readFileSync(require.resolve('express/lib/view.js'), 'utf8').replace("require('debug')", '(() => () => {})'))
  const appOf = () => express5().set('view', require(join(folder, 'lib/view.js'))).set('views', join(folder, 'views'))
  const app = appOf()
  install(app, new Engine())
  const page = await serve(t, app)
  t.deepEqual([await page('a.tpl'), await page('a.django'), await page('a.nuages')], ['from tpl', '&lt;', '&lt;'])
  t.regex(await page('a.unasked'), /does not exist/)
  t.is(globalThis.wasLoaded, undefined)
  t.is(await rendered(appOf().set('view engine', 'nuages'), 'a', { x: 1 }), '1')
})

test("a backend of the user's keeps its files, whatever their extension", async (t) => {
  class Ejs extends BaseEngine {
    compile = (source) => ({ render: (data) => `backend ${ejs.render(source, data)}` })
  }
  const folder = folderOf(t, SITE)
  const engines = new Engines([{ backend: Ejs, dirs: [folderOf(t, { 'mine.ejs': '<%= x %>' })] }, { backend: DjangoTemplates }, { backend: Jinja2, dirs: [folderOf(t, { 'j.html': '{{ 1 + 1 }}' })] }])
  const app = express5().set('views', folder)
  install(app, engines)
  const page = await serve(t, app)
  t.deepEqual(await Promise.all(['mine.ejs', 'old.ejs', 'new.html', 'j.html'].map((view) => page(view))), ['backend &lt;', '&lt;!', '[&lt;]', '2'])
})

test('with no callback, a view engine gives a promise, which may be dropped', async (t) => {
  const folder = folderOf(t, { ...SITE, 'a/up.html': SITE['new.html'].replace('base', '../base') })
  const render = viewEngine(new Engine({ dirs: [folder] }))
  t.is(await render(join(folder, 'a/up.html'), { x: 1 }), '[1]')
  t.is(await render(join(folder, 'base.html')), '[]')
  t.is(await promisify(render)(join(folder, 'base.html')), '[]')
  t.is(await __express(join(folder, 'new.html'), { x: 1, settings: { views: '/' } }), '[1]')
  void render(join(folder, 'absent.html'), {})
  await t.throwsAsync(render(join(folder, 'absent.html'), {}), { name: 'TemplateDoesNotExist' })
  await t.throwsAsync(render(), { message: /takes the path of a file/ })
})

test("the templates of the views setting share a Jinja2 or Nunjucks engine's environment", async (t) => {
  for (const Backend of [Jinja2, NunjucksTemplates]) {
    const engine = new Backend({ environment: (environment) => environment.addFilter('twice', (text) => text + text) })
    const files = { 'a.html': '{% include "part.html" %}', 'part.html': '{{ x|twice }}', 'b.html': '{{ late }}', 'c.hbs': '{{ 1 + 1 }}' }
    const app = express5().set('views', folderOf(t, files))
    install(app.engine('hbs', viewEngine(engine)), engine)
    t.is(await rendered(app, 'a.html', { x: 'a' }), 'aa')
    engine.environment.addGlobal('late', 'added')
    t.deepEqual([await rendered(app, 'b.html', {}), await rendered(app, 'c.hbs', {})], ['added', '2'])
  }
})
