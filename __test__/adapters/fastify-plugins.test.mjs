import fastifyView from '@fastify/view'
import test from 'ava'
import ejs from 'ejs'
import Fastify from 'fastify'
import { Engine } from 'nuages'
import { views } from 'nuages/fastify'
import { folderOf } from '../libraries/_render.mjs'
import { engineOf } from './_servers.mjs'

const bodyAt = async (app, url) => (await app.inject(url)).body

test('registered after @fastify/view, each renders its own files, with the same locals', async (t) => {
  const folder = folderOf(t, { 'old.ejs': 'ejs <%= a %><%= b %>', 'new.html': 'nuages {{ a }}{{ b }}' })
  const app = Fastify()
  app.register(fastifyView, { engine: { ejs }, root: folder })
  app.register(views, { engine: new Engine({ dirs: [folder] }) })
  app.addHook('preHandler', async (request, reply) => void (reply.locals.a = 1))
  app.get('/view/:name', (request, reply) => reply.view(request.params.name, { b: 2 }))
  app.get('/async/:name', (request, reply) => reply.viewAsync(request.params.name, { b: 2 }))
  for (const method of ['view', 'async']) {
    t.is(await bodyAt(app, `/${method}/new.html`), 'nuages 12')
    t.is(await bodyAt(app, `/${method}/old.ejs`), 'ejs 12')
    t.is(await bodyAt(app, `/${method}/old`), 'ejs 12')
    t.is((await app.inject(`/${method}/absent.html`)).statusCode, 500)
  }
})

test('propertyName leaves reply.view to @fastify/view, whichever comes first', async (t) => {
  const theirs = [fastifyView, { engine: { ejs }, root: folderOf(t, { 'a.html': 'ejs <%= a %>' }) }]
  const ours = [views, { engine: engineOf({ 'a.html': 'nuages {{ a }}' }), propertyName: 'page' }]
  for (const [first, second] of [[theirs, ours], [ours, theirs]]) {
    const app = Fastify().register(...first).register(...second)
    app.get('/:method', (request, reply) => {
      reply.locals.a = 1
      return reply[request.params.method]('a.html')
    })
    const pages = await Promise.all(['/view', '/page', '/pageAsync'].map((url) => bodyAt(app, url)))
    t.deepEqual(pages, ['ejs 1', 'nuages 1', 'nuages 1'])
  }
})

test('a child plugin has its own engine and options, and its siblings keep the parent’s', async (t) => {
  const route = (app) => app.get('/', (request, reply) => reply.view('a.html', { n: 1.5 }))
  const app = Fastify().register(views, { engine: engineOf({ 'a.html': 'parent {{ n }}', '404.html': 'lost' }) })
  const admin = async (child) => {
    await child.register(views, { engine: engineOf({ 'a.html': 'child {{ n }}' }, { debug: true }), language: 'de' })
    route(child).register(async (grandchild) => void route(grandchild), { prefix: '/deep' })
    child.get('/broken', (request, reply) => reply.view('absent.html'))
  }
  route(app).register(admin, { prefix: '/admin' }).register(async (sibling) => void route(sibling), { prefix: '/shop' })
  app.get('/broken', (request, reply) => reply.view('absent.html'))
  app.setNotFoundHandler((request, reply) => reply.view('404.html'))
  const pages = await Promise.all(['/', '/admin', '/admin/deep', '/shop', '/nowhere'].map((url) => bodyAt(app, url)))
  t.deepEqual(pages, ['parent 1.5', 'child 1,5', 'child 1,5', 'parent 1.5', 'lost'])
  t.regex(await bodyAt(app, '/admin/broken'), /^<!doctype html>/)
  t.regex(await bodyAt(app, '/broken'), /^\{"statusCode":500/)
})

test('two engines for one method of one instance are refused', async (t) => {
  const app = Fastify().register(views, { engine: engineOf({}) }).register(views, { engine: engineOf({}) })
  await t.throwsAsync(async () => void (await app.ready()), { message: /already has an engine for reply\.view\. Give/ })
})
