import { execFile } from 'node:child_process'
import { randomUUID } from 'node:crypto'
import { EventEmitter, once } from 'node:events'
import { connect, createServer } from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import KeyvRedis from '@keyv/redis'
import test from 'ava'
import Keyv from 'keyv'
import { Engine, makeTemplateFragmentKey } from 'nuages'

const { REDIS_URL } = process.env
const withRedis = (title, run) =>
  REDIS_URL ? test(title, run) : test.skip(`${title} (set REDIS_URL to run this)`, run)

function siteOn(cache) {
  const errors = []
  const engine = new Engine({ cache, onCacheError: (error) => errors.push(error) })
  const template = engine.fromString(
    '{% load cache %}{% for n in names %}{% cache 60 part n %}{{ who }}{% endcache %}{% endfor %}',
  )
  return { errors, render: (who, names = ['a']) => template.renderAsync({ who, names }) }
}

function keyvAt(t, url) {
  const store = new KeyvRedis(url)
  t.teardown(() => store.disconnect(true))
  return new Keyv(store)
}

/** A way to Redis that can be cut. While it is cut, it drops each connection. */
async function relay(t, isCut) {
  const sockets = new Set()
  const server = createServer((client) => {
    if (isCut) return client.destroy()
    const { hostname, port } = new URL(REDIS_URL)
    const redis = connect(Number(port || 6379), hostname)
    for (const socket of [client, redis]) sockets.add(socket.on('error', () => {}))
    client.pipe(redis).pipe(client)
  }).listen(0, '127.0.0.1')
  await once(server, 'listening')
  const cut = (now = true) => {
    isCut = now
    for (const socket of sockets) socket.destroy()
  }
  t.teardown(() => (cut(), server.close()))
  return { url: `redis://127.0.0.1:${server.address().port}`, cut }
}

withRedis('two processes share a fragment, until its key is deleted', async (t) => {
  const name = randomUUID()
  const script = fileURLToPath(new URL('_cache-process.mjs', import.meta.url))
  const run = async (who) => (await promisify(execFile)(process.execPath, [script, name, who])).stdout
  t.deepEqual([await run('first'), await run('second')], ['é first', 'é first'])
  const cache = keyvAt(t, REDIS_URL)
  const key = makeTemplateFragmentKey('shared', [name])
  const { expires } = await cache.get(key, { raw: true })
  t.true(expires <= Date.now() + 60_000)
  await cache.delete(key)
  t.is(await run('third'), 'é third')
})

withRedis('pages go on while Redis is down, and use it again when it is back', async (t) => {
  const { url, cut } = await relay(t, false)
  const cache = keyvAt(t, url)
  await cache.get('connect')
  const { render, errors } = siteOn(cache)
  const names = [randomUUID()]
  t.deepEqual([await render('a', names), await render('b', names)], ['a', 'a'])
  cut()
  t.is(await render('c', names), 'c')
  t.true(errors.length > 0)
  cut(false)
  while ((await render('d', names)) !== 'a') await sleep(50)
})

test('a Keyv that never connects is reported', async (t) => {
  const { render, errors } = siteOn(keyvAt(t, (await relay(t, true)).url))
  t.is(await render('x', ['a', 'b', 'c']), 'xxx')
  t.true(errors.length > 0)
})

test('a store that hangs is waited for once, and used again when it answers', async (t) => {
  const answers = []
  const { render, errors } = siteOn({ get: () => new Promise((resolve) => answers.push(resolve)), set: () => t.fail() })
  t.is(await render('x', ['a', 'b', 'c']), 'xxx')
  t.deepEqual([answers.length, errors.map(String)], [1, ['Error: No answer in 1000 ms']])
  answers[0]()
  await sleep(0)
  const page = render('y')
  answers[1]('kept')
  t.is(await page, 'kept')
})

test('engines share one listener, and only the engine that asked hears of a failure', async (t) => {
  const store = Object.assign(new EventEmitter(), {
    get: () => sleep(0).then(() => void store.emit('error', new Error('down'))),
    set: () => t.fail(),
  })
  const sites = Array.from({ length: 200 }, () => siteOn(store))
  t.is(store.listenerCount('error'), 1)
  t.is(await sites[0].render('x'), 'x')
  t.deepEqual(sites.flatMap((site) => site.errors).map(String), ['Error: down'])
})
