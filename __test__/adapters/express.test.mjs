import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { promisify } from 'node:util'
import test from 'ava'
import cookieParser from 'cookie-parser'
import { doubleCsrf } from 'csrf-csrf'
import express5 from 'express'
import express4 from 'express4'
import { Engine } from 'nuages'
import * as processors from 'nuages/context-processors'
import { install, viewEngine } from 'nuages/express'
import { postBack } from './_forms.mjs'
import { engineOf, listen, textAt } from './_servers.mjs'

function viewsFolder(t) {
  const folder = mkdtempSync(join(tmpdir(), 'nuages-'))
  t.teardown(() => rmSync(folder, { recursive: true }))
  mkdirSync(join(folder, 'shop'))
  writeFileSync(join(folder, 'base.html'), '[{% block a %}{% endblock %}]')
  writeFileSync(
    join(folder, 'shop/item.html'),
    '{% extends "../base.html" %}{% block a %}{{ x }} {{ site }}{% endblock %}',
  )
  return folder
}

for (const [version, express] of [
  ['4', express4],
  ['5', express5],
]) {
  test(`Express ${version}: callbacks, app.render, app.locals and the default extension`, async (t) => {
    const app = express().set('view engine', 'html')
    install(app, engineOf({ 'a.html': '{{ site }}{% partialdef v1.0 inline %}{{ x }}{% endpartialdef %}' }))
    app.locals.site = 'S'
    app.get('/', (req, res) => res.render('a', (_, html) => res.send(`${html}!`)))
    app.get('/part', (req, res) => res.render('a#v1.0', { x: 1 }, (_, html) => res.send(`${html}!`)))
    app.get('/missing', (req, res) => res.render('b', (error) => res.send(error.name)))
    app.get('/xml', (req, res) => res.type('xml').render('a'))
    const url = await listen(t, app)
    t.is(await textAt(url), 'S!')
    t.is(await textAt(`${url}/part`), '1!')
    t.is(await textAt(`${url}/missing`), 'TemplateDoesNotExist')
    t.regex((await fetch(`${url}/xml`)).headers.get('content-type'), /xml/)
    t.is(await promisify(app.render).call(app, 'a', { x: 2 }), 'S2')
  })

  test(`Express ${version}: mounted applications keep their path, locals and own engine`, async (t) => {
    const app = express().set('view engine', 'html')
    install(app, engineOf({ 'a.html': '{{ request.path }} {{ site }}' }, { contextProcessors: [processors.request] }))
    const heir = express().get('/x', (req, res) => res.render('a'))
    heir.locals.site = 'heir'
    const other = express().set('views', viewsFolder(t)).set('view engine', 'html')
    other.engine('html', (path, data, done) => done(null, 'other')).get('/', (req, res) => res.render('base'))
    const url = await listen(t, app.use('/heir', heir).use('/other', other))
    t.is(await textAt(`${url}/heir/x`), '/heir/x heir')
    t.is(await textAt(`${url}/other`), 'other')
  })

  test(`Express ${version}: app.engine takes no configuration from the data`, async (t) => {
    const folder = viewsFolder(t)
    const app = express()
      .set('views', [join(folder, 'absent'), folder])
      .set('view engine', 'html')
    app.engine('html', viewEngine(new Engine({ dirs: [folder] })))
    app.locals.site = 'S'
    const data = { x: Promise.resolve('<'), autoescape: false, settings: { views: join(folder, 'shop') } }
    app.get('/', (req, res) => res.render('shop/item', data))
    t.is(await textAt(await listen(t, app)), '[&lt; S]')
  })

  test(`Express ${version}: csrf-csrf accepts the printed token`, async (t) => {
    const { doubleCsrfProtection } = doubleCsrf({
      getSecret: () => 'secret',
      getSessionIdentifier: () => 'session',
      getCsrfTokenFromRequest: (req) => req.body.csrfmiddlewaretoken,
    })
    const app = express()
      .set('env', 'test')
      .use(cookieParser(), express.urlencoded({ extended: false }), doubleCsrfProtection)
    install(
      app,
      engineOf({ 'a.html': '{% csrf_token %}{{ request.POST.note }}' }, { contextProcessors: [processors.request] }),
    )
    app.all('/', (req, res) => res.render('a.html'))
    const { accepted, forged } = await postBack(await listen(t, app))
    t.regex(await accepted.text(), />hello$/)
    t.is(forged.status, 403)
  })
}

test('install refuses what it cannot use', (t) => {
  t.throws(() => install(express5(), {}), { message: /needs an Engine/ })
  t.throws(() => install({}, engineOf({})), { message: /takes an Express application/ })
  t.throws(() => install(express5(), engineOf({}), { csrfToken: 'fixed' }), {
    message: /'csrfToken' must be a function/,
  })
})
