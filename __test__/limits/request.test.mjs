import { once } from 'node:events'
import test from 'ava'
import express from 'express'
import { everyWay } from './_render.mjs'

const CALLS = [
  'app.listen',
  'app.settings.env',
  'socket.destroy',
  'socket.end',
  'socket.pause',
  'socket.resetAndDestroy',
  'socket.setEncoding',
  'socket.parser.close',
  // The parser's callbacks.
  ...[1, 2, 3, 4, 5, 6].map((index) => `socket.parser.${index}`),
  'socket.server.close',
  'socket.server.closeAllConnections',
  'socket.server.unref',
  'destroy',
  'res.end',
  'res.flushHeaders',
  'res.app.listen',
  'next',
]

test("a template reads an Express request, but calls none of Node's or Express's actions", async (t) => {
  const calls = CALLS.map((path) => `{{ request.${path} }}`).join('')
  const page = `{{ request.method }} {{ request.path }} {{ request.query.a }}${calls}`
  const app = express().get('/page', async (request, response) => {
    const pages = new Set()
    await everyWay(page, {}, async (render) => pages.add(await render({ request })))
    response.json([...pages])
  })
  const server = app.listen(0, '127.0.0.1')
  t.teardown(() => server.close().closeAllConnections())
  await once(server, 'listening')
  const response = await fetch(`http://127.0.0.1:${server.address().port}/page?a=1`)
  t.deepEqual(await response.json(), ['GET /page 1'])
  t.true(server.listening)
})
