import { once } from 'node:events'
import { connect, constants } from 'node:http2'
import { setTimeout as sleep } from 'node:timers/promises'
import test from 'ava'
import * as processors from 'nuages/context-processors'
import { endless, engineOf, gate, onEach } from './_servers.mjs'

const STREAM = { stream: true }
const HTTP2 = { http2: true }
const ROWS = { 'a.html': '{% for row in rows %}{{ row }}{% endfor %}' }

// @hono/node-server logs the late errors that these tests intend.
console.error = () => {}

function open(t, url) {
  const session = connect(url).on('error', () => {})
  t.teardown(() => session.destroy())
  return (headers) => session.request({ ':path': '/', ...headers }).on('error', () => {})
}

/** Everything that a client learns of a response. `code` is that of the stream's reset. */
async function read(stream, onChunk) {
  const answer = { status: undefined, text: '' }
  stream.on('response', (headers) => (answer.status = headers[':status']))
  stream.setEncoding('utf8').on('data', (chunk) => ((answer.text += chunk), onChunk?.()))
  await new Promise((resolve) => stream.once('close', resolve))
  return { ...answer, code: stream.rstCode }
}

onEach(test, 'sends whole and streamed pages, and knows the host', async (t, serve) => {
  const engine = engineOf({ 'a.html': 'at {{ x }}{{ request.build_absolute_uri }}' }, { contextProcessors: [processors.request] })
  for (const stream of [false, true]) {
    const { url } = await serve(engine, () => ['a.html', { x: sleep(1, '') }, { stream }], HTTP2)
    t.deepEqual(await read(open(t, url)({ ':path': '/a?b' })), { status: 200, text: `at ${url}/a?b`, code: 0 })
  }
})

onEach(test, 'answers an early error', async (t, serve) => {
  const { url } = await serve(engineOf({}), ['a.html', {}, STREAM], HTTP2)
  t.deepEqual(await read(open(t, url)()), { status: 500, text: 'failed', code: 0 })
})

onEach(test, 'resets the stream on a late error of any kind, and keeps the session', async (t, serve) => {
  let failure
  const view = () => ['a.html', { x: failure }, STREAM]
  const request = open(t, (await serve(engineOf({ 'a.html': 'head {{ x }}' }), view, HTTP2)).url)
  for (const thrown of [new Error('late'), undefined, Object.assign(new Error('late'), { status: 404 })]) {
    const seen = gate()
    failure = () => seen.promise.then(() => Promise.reject(thrown))
    t.deepEqual(await read(request(), seen.open), { status: 200, text: 'head ', code: constants.NGHTTP2_INTERNAL_ERROR })
  }
  failure = 'tail'
  t.deepEqual(await read(request()), { status: 200, text: 'head tail', code: 0 })
})

onEach(test, 'gives no clean 200 for an error that follows the first chunk at once', async (t, serve) => {
  const view = () => ['a.html', { head: 'x'.repeat(100_000), x: () => Promise.reject(new Error('late')) }, STREAM]
  const { url } = await serve(engineOf({ 'a.html': '{{ head }}{% for c in "ab" %}.{% endfor %}{{ x }}' }), view, HTTP2)
  const { status, code } = await read(open(t, url)())
  t.true(status === 500 || code === constants.NGHTTP2_INTERNAL_ERROR)
})

onEach(test, 'waits for a slow client, and stops when it leaves', async (t, serve) => {
  const rows = endless(() => 'x'.repeat(10_000))
  const stream = open(t, (await serve(engineOf(ROWS), ['a.html', { rows }, STREAM], HTTP2)).url)()
  await once(stream, 'response')
  for (let seen; seen !== rows.count; await sleep(100)) seen = rows.count
  t.true(rows.count < 1000)
  stream.close(constants.NGHTTP2_CANCEL)
  await rows.closed
})

onEach(test, 'stops when the client leaves before the first chunk', async (t, serve) => {
  const rows = endless(() => new Promise(() => {}))
  const { url, errors } = await serve(engineOf(ROWS), ['a.html', { rows }, STREAM], HTTP2)
  const stream = open(t, url)()
  await rows.started
  stream.close(constants.NGHTTP2_CANCEL)
  await rows.closed
  t.deepEqual(errors, [])
})

for (const http2 of [true, false]) {
  onEach(test, `opens no iterator for a client that left before the render, on HTTP/${http2 ? 2 : 1}`, async (t, serve) => {
    const rows = endless(() => 'x'.repeat(10_000))
    const [arrived, rendered] = [gate(), gate()]
    const before = (response) => (arrived.open(), once(response, 'close'))
    const view = () => (rendered.open(), ['a.html', { rows }, STREAM])
    const { url, errors } = await serve(engineOf(ROWS), view, { http2, before })
    const leaving = new AbortController()
    if (http2) leaving.signal.onabort = ((stream) => () => stream.close(constants.NGHTTP2_CANCEL))(open(t, url)())
    else fetch(url, { signal: leaving.signal }).catch(() => {})
    await arrived.promise
    leaving.abort()
    await rendered.promise
    await sleep(50)
    t.deepEqual([rows.count, errors], [0, []])
  })
}

onEach(test, 'does not stream a body for HEAD', async (t, serve) => {
  const rows = endless(() => 'x'.repeat(10_000))
  const { url } = await serve(engineOf(ROWS), ['a.html', { rows }, STREAM], HTTP2)
  t.deepEqual(await read(open(t, url)({ ':method': 'HEAD' })), { status: 200, text: '', code: 0 })
  await rows.closed
})
