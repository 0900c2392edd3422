// What `request` shows of each framework's own request.
import { get } from 'node:http'
import { text } from 'node:stream/consumers'
import test from 'ava'
import express5 from 'express'
import express4 from 'express4'
import Fastify from 'fastify'
import { Hono } from 'hono'
import { validator } from 'hono/validator'
import Koa from 'koa'
import { request } from 'nuages/context-processors'
import { install } from 'nuages/express'
import { views as fastifyViews } from 'nuages/fastify'
import { views as honoViews } from 'nuages/hono'
import { views as koaViews } from 'nuages/koa'
import { engineOf, listen, listenFastify, listenFetch, textAt } from './_servers.mjs'

const showing = (source) => engineOf({ 'a.html': source }, { contextProcessors: [request] })
const engine = showing('{{ request.build_absolute_uri }}')

const onExpress = (express) => (t, isTrusted) => {
  const app = express().set('trust proxy', isTrusted)
  install(app, engine)
  return listen(t, app.use((req, res) => res.render('a.html')))
}

const BEHIND_PROXY = {
  'Express 4': onExpress(express4),
  'Express 5': onExpress(express5),
  'Express with no adapter'(t, isTrusted) {
    const app = express5().set('trust proxy', isTrusted)
    return listen(t, app.use((req, res) => res.send(engine.renderToString('a.html', {}, { request: req }))))
  },
  Fastify(t, trustProxy) {
    const app = Fastify({ trustProxy }).register(fastifyViews, { engine })
    return listenFastify(t, app.get('/a', (_, reply) => reply.view('a.html')))
  },
  Koa: (t, proxy) => listen(t, new Koa({ proxy }).use(koaViews(engine)).use((ctx) => ctx.render('a.html')).callback()),
}

for (const [name, start] of Object.entries(BEHIND_PROXY)) {
  test(`${name}: the scheme and the host come from a proxy together, and only from a trusted one`, async (t) => {
    const ask = async (url, more) => {
      const headers = { host: 'inner:3000', 'x-forwarded-proto': 'https', ...more }
      return text(await new Promise((resolve) => get(`${url}/a?b`, { headers }, resolve)))
    }
    const [trusting, wary] = [await start(t, true), await start(t, false)]
    t.is(await ask(trusting, { 'x-forwarded-host': 'shop.example:8443' }), 'https://shop.example:8443/a?b')
    t.is(await ask(trusting, { host: 'shop.example' }), 'https://shop.example/a?b')
    t.is(await ask(wary, { 'x-forwarded-host': 'inner:666' }), 'http://inner:3000/a?b')
  })
}

test('Hono: the parameters, the address, and a form however it was read', async (t) => {
  const source = '{{ request.params.id }} {{ request.query.q }} {{ request.META.REMOTE_ADDR }} {{ request.POST.a }}'
  const app = new Hono().use(honoViews(showing(source)))
  const readers = { parseBody: (c) => c.req.parseBody(), formData: (c) => c.req.formData(), text: (c) => c.req.text(), none() {} }
  for (const [name, read] of Object.entries(readers)) app.post(`/${name}/:id`, async (c) => (await read(c), c.render('a.html')))
  app.post('/validator/:id', validator('form', (form) => form), (c) => c.render('a.html'))
  app.post('/raw/:id', async (c) => (await c.req.raw.text(), c.render('a.html')))
  const url = await listenFetch(t, app.fetch)
  const post = (name) => textAt(`${url}/${name}/caf%C3%A9?q=1`, { method: 'POST', body: new URLSearchParams('a=2') })
  for (const name of [...Object.keys(readers), 'validator']) t.is(await post(name), 'café 1 127.0.0.1 2', name)
  t.is(await post('raw'), 'café 1 127.0.0.1 ')
})

test('Hono: a body that the page does not ask for stays unread', async (t) => {
  const app = new Hono().use(honoViews(showing('{{ request.path }}'))).post('/', (c) => c.render('a.html'))
  const posted = new Request('http://localhost/', { method: 'POST', body: new URLSearchParams('a=2') })
  t.is(await (await app.fetch(posted)).text(), '/')
  t.false(posted.bodyUsed)
})

test('Fastify: a parser may give URLSearchParams', async (t) => {
  const app = Fastify().register(fastifyViews, { engine: showing('{{ request.POST.a }}') })
  app.addContentTypeParser('application/x-www-form-urlencoded', { parseAs: 'string' }, async (_, body) => new URLSearchParams(body))
  const url = await listenFastify(t, app.post('/', (_, reply) => reply.view('a.html')))
  t.is(await textAt(url, { method: 'POST', body: new URLSearchParams('a=2') }), '2')
})

test("the option body: 'string' gives middleware a string to rewrite", async (t) => {
  const [page, options] = [engineOf({ 'a.html': 'café' }), { body: 'string' }]
  const shout = (body) => body.toUpperCase()
  const express = express5().use((req, res) => {
    const { send } = res
    res.send = (body) => send.call(res, shout(body))
    res.render('a.html')
  })
  install(express, page, options)
  const fastify = Fastify().register(fastifyViews, { engine: page, ...options })
  fastify.addHook('onSend', async (_, reply, body) => shout(body)).get('/', (_, reply) => reply.view('a.html'))
  const koa = new Koa().use(koaViews(page, options)).use((ctx) => ctx.render('a.html').then(() => (ctx.body = shout(ctx.body))))
  for (const url of [await listen(t, express), await listenFastify(t, fastify), await listen(t, koa.callback())]) {
    const response = await fetch(url)
    t.deepEqual([response.headers.get('content-type'), await response.text()], ['text/html; charset=utf-8', 'CAFÉ'])
  }
  t.throws(() => koaViews(page, { body: 'text' }), { message: /'buffer' or 'string'/ })
})
