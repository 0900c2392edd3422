// Middleware that collects a streamed page, as a cache does, must not take the part before a client left for all of it.
import { text } from 'node:stream/consumers'
import { setTimeout as sleep } from 'node:timers/promises'
import test from 'ava'
import express from 'express'
import Fastify from 'fastify'
import Koa from 'koa'
import { install } from 'nuages/express'
import { views as fastifyViews } from 'nuages/fastify'
import { render } from 'nuages/fetch'
import { views as koaViews } from 'nuages/koa'
import { endless, engineOf, gate, listen, listenFastify } from './_servers.mjs'

const engine = engineOf({ 'a.html': 'head {% for row in rows %}{% endfor %} foot' })
const stalled = () => endless(() => new Promise(() => {}))
const viewOf = (rows) => ['a.html', { rows }, { stream: true }]

async function leave(url, rows) {
  const leaving = new AbortController()
  fetch(url, { signal: leaving.signal }).catch(() => {})
  await rows.started
  await sleep(20)
  leaving.abort()
  await rows.closed
}

test('Express: the response is never ended', async (t) => {
  const [rows, ends] = [stalled(), []]
  const app = express().use((req, res) => {
    res.end = () => ends.push('end')
    res.render(...viewOf(rows))
  })
  install(app, engine)
  await leave(await listen(t, app), rows)
  await sleep(20)
  t.deepEqual(ends, [])
})

const COLLECTING = {
  Koa: (t, rows, collect) =>
    listen(t, new Koa().use(koaViews(engine)).use((ctx) => ctx.render(...viewOf(rows)).then(() => collect(ctx.body))).callback()),
  Fastify(t, rows, collect) {
    const app = Fastify().register(fastifyViews, { engine }).addHook('onSend', (request, reply, body) => collect(body))
    return listenFastify(t, app.get('/', (request, reply) => reply.view(...viewOf(rows))))
  },
}

for (const [name, start] of Object.entries(COLLECTING)) {
  test(`${name}: the body closes early`, async (t) => {
    const [rows, outcome] = [stalled(), gate()]
    await leave(await start(t, rows, (body) => text(body).then(outcome.open, (error) => outcome.open(error.code))), rows)
    t.is(await outcome.promise, 'ERR_STREAM_PREMATURE_CLOSE')
  })
}

test('Fetch: the body fails when the request is aborted', async (t) => {
  const leaving = new AbortController()
  const request = new Request('http://localhost/', { signal: leaving.signal })
  const page = (await render(engine, request, ...viewOf(stalled()))).text()
  leaving.abort()
  await t.throwsAsync(page, { message: /left before the page was whole/ })
})
