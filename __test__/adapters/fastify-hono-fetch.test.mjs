import cookies from '@fastify/cookie'
import csrfProtection from '@fastify/csrf-protection'
import test from 'ava'
import Fastify from 'fastify'
import { Hono } from 'hono'
import { NONCE, secureHeaders } from 'hono/secure-headers'
import { csp } from 'nuages/context-processors'
import { views as fastifyViews } from 'nuages/fastify'
import { render, TemplateResponse } from 'nuages/fetch'
import { views as honoViews } from 'nuages/hono'
import { postBack } from './_forms.mjs'
import { engineOf, listenFastify, listenFetch, textAt } from './_servers.mjs'

test('Fastify: viewAsync gives the page, with locals that no other reply sees', async (t) => {
  const app = Fastify().register(fastifyViews, { engine: engineOf({ 'a.html': '{{ a }}{{ b }}' }, { debug: true }) })
  app.get('/set', async (request, reply) => {
    reply.locals = { a: 1 }
    return `${await reply.viewAsync('a.html', { b: 2 })}!`
  })
  app.get('/', async (request, reply) => reply.view('a.html', { b: 3 }))
  app.get('/missing', (request, reply) => reply.viewAsync('b.html'))
  app.get('/other', () => Promise.reject(new Error('not a render')))
  const url = await listenFastify(t, app)
  const response = await fetch(`${url}/set`)
  t.deepEqual([response.headers.get('content-type'), await response.text()], ['text/html; charset=utf-8', '12!'])
  t.is(await textAt(url), '3')
  t.regex(await textAt(`${url}/missing`), /<h1>TemplateDoesNotExist/)
  t.is(JSON.parse(await textAt(`${url}/other`)).message, 'not a render')
})

test('Fastify: @fastify/csrf-protection accepts the printed token', async (t) => {
  const app = Fastify()
  await app.register(cookies)
  await app.register(csrfProtection, { getToken: (request) => request.body.get('csrfmiddlewaretoken') })
  await app.register(fastifyViews, { engine: engineOf({ 'a.html': '{% csrf_token %}' }) })
  app.addContentTypeParser('*', { parseAs: 'string' }, async (_, body) => new URLSearchParams(body))
  app.get('/', (request, reply) => reply.view('a.html'))
  app.post('/', { preHandler: app.csrfProtection }, () => 'saved')
  const { accepted, forged } = await postBack(await listenFastify(t, app))
  t.deepEqual([await accepted.text(), forged.status], ['saved', 403])
})

test("Hono: the nonce of secureHeaders, and the handler's headers", async (t) => {
  const app = new Hono().use(secureHeaders({ contentSecurityPolicy: { scriptSrc: [NONCE] } }))
  app.use(honoViews(engineOf({ 'a.html': '{{ csp_nonce }}' }, { contextProcessors: [csp] })))
  app.get('/', (c) => {
    c.header('x-mine', 'yes')
    return c.render('a.html', {}, { contentType: 'text/plain' })
  })
  const response = await fetch(await listenFetch(t, app.fetch))
  t.is(response.headers.get('content-security-policy'), `script-src 'nonce-${await response.text()}'`)
  t.deepEqual([response.headers.get('x-mine'), response.headers.get('content-type')], ['yes', 'text/plain'])
})

const request = () => new Request('http://localhost/')

test('Fetch: render keeps the given headers, and refuses swapped arguments', async (t) => {
  const engine = engineOf({ 'a.xml': '<a/>' })
  const response = await render(engine, request(), 'a.xml', {}, { headers: { 'Content-Type': 'text/xml' } })
  t.is(response.headers.get('content-type'), 'text/xml')
  await t.throwsAsync(render(engine, 'a.xml', {}), { message: /the Request, and then the name/ })
})

test('TemplateResponse can change until it renders, and renders once', async (t) => {
  let reads = 0
  const page = new TemplateResponse(engineOf({ 'b.html': '{{ n }} {{ more }}' }), request(), 'a.html', {
    n: () => ++reads,
  })
  page.templateName = 'b.html'
  page.data.more = 'more'
  page.status = 404
  page.headers.set('x-a', '1')
  t.false(page.isRendered)
  const [response, again] = await Promise.all([page.render(), page.render()])
  t.is(again, response)
  t.true(page.isRendered)
  t.deepEqual([response.status, response.headers.get('x-a'), await response.text()], [404, '1', '1 more'])
  t.is(reads, 1)
})

test('post-render callbacks run in order, may replace the response, and may come late', async (t) => {
  const page = new TemplateResponse(engineOf({ 'a.html': 'a' }), request(), 'a.html')
  page.addPostRenderCallback(async (response) => new Response(`${await response.text()}b`))
  page.addPostRenderCallback((response) => response.headers.set('x-a', '1'))
  t.is((await page.render()).headers.get('x-a'), '1')
  page.addPostRenderCallback(async (response) => new Response(`${await response.text()}c`))
  t.is(await (await page.render()).text(), 'abc')
})
