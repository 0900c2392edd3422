import { randomUUID } from 'node:crypto'
import { once } from 'node:events'
import test from 'ava'
import Keyv from 'keyv'
import { Engine, makeTemplateFragmentKey } from 'nuages'
import { createClient } from 'redis'

class User {
  constructor(name) {
    this.name = name
  }
}

function siteOf(head, options = {}) {
  const errors = []
  const engine = new Engine({ onCacheError: (error) => errors.push(error.message), ...options })
  return { errors, template: engine.fromString(`{% load cache %}{% cache ${head} %}{{ who }}{% endcache %}`) }
}

const ALIKE = {
  'an instance': (name) => new User(name),
  'an instance in a list': (name) => [1, [new User(name)]],
  'an instance in a dict': (name) => ({ session: { user: new User(name) } }),
  'an instance as the key of a Map': (name) => new Map([[new User(name), 1]]),
  'an instance in a Set': (name) => new Set([new User(name)]),
  'a class with a tag': (name) => Object.assign(new User(name), { [Symbol.toStringTag]: 'User' }),
  'a toString() that prints an instance': (name) => ({ toString: () => `Cart of ${new User(name)}` }),
  'a toString() that gives no text': (name) => ({ name, toString() {} }),
  'a closure': (name) => ({ name: () => name }),
  'inherited fields': (name) => Object.create({ name }),
  'a field that is not enumerable': (name) => Object.defineProperty({ site: 1 }, 'name', { value: name }),
  'a proxy': (name) => new Proxy({}, { get: (_, key) => (key === 'name' ? name : undefined) }),
  'half a surrogate pair': (name) => String.fromCharCode(0xd800 + name.length),
}

for (const [title, make] of Object.entries(ALIKE)) {
  test(`a key that holds ${title} is not shared`, async (t) => {
    const cache = new Map()
    const { template, errors } = siteOf('500 sidebar v', { cache })
    for (const who of ['alice', 'bob']) {
      t.is(template.render({ who, v: make(who) }), who)
      t.is(await template.renderAsync({ who, v: [Promise.resolve(make(who))] }), who)
    }
    t.deepEqual([cache.size, errors.length], [0, 1])
    t.regex(errors[0], /^The fragment 'sidebar' is not cached: it varies on /)
  })
}

test('nor is text that a filter made of an instance', (t) => {
  for (const value of ['v|lower', 'v|slugify', 'v|urlencode', 'v|stringformat:"s"', 'list|join:","']) {
    const { template } = siteOf(`500 sidebar ${value}`)
    for (const who of ['alice', 'bob']) t.is(template.render({ who, v: new User(who), list: [new User(who)] }), who, value)
  }
})

test.serial('by default, the report is a process warning', async (t) => {
  siteOf('500 sidebar v', { onCacheError: undefined }).template.render({ v: new User('alice') })
  const [{ code, message }] = await once(process, 'warning')
  t.is(code, 'NUAGES_CACHE')
  t.regex(message, /varies on an object that prints as \[object Object\], .* toString/)
})

test('values that print apart are cached, under the key of their text', (t) => {
  const named = Object.assign(new User('a'), { toString: () => 'user 7' })
  const texts = new Map([
    [named, 'user 7'],
    [[named, 'x', null], "[user 7, 'x', None]"],
    [{ id: 7, tags: new Set([1]) }, "{'id': 7, 'tags': [1]}"],
    [new Date(0), '1970-01-01 00:00:00+00:00'],
    [new URL('https://example.com/a'), 'https://example.com/a'],
    [User, "<class 'User'>"],
    [{}, '{}'],
    ['[object Object]', '[object Object]'],
  ])
  for (const [v, text] of texts) {
    const cache = new Map()
    const { template, errors } = siteOf('500 sidebar v', { cache })
    t.deepEqual(['first', 'second'].map((who) => template.render({ who, v })), ['first', 'first'])
    t.deepEqual([[...cache], errors], [[[makeTemplateFragmentKey('sidebar', [text]), 'first']], []])
  }
})

test('a Map holds plain text, and loses it on time', (t) => {
  let time = 0
  const options = { cache: new Map([['other', 'kept']]), now: () => new Date(time) }
  const [brief, lasting] = [siteOf('10 brief n', options).template, siteOf('None lasting', options).template]
  const pages = (who) => brief.render({ who }) + lasting.render({ who })
  t.is(pages('a'), 'aa')
  time = 9999
  t.is(pages('b'), 'aa')
  time = 10_000
  t.is(pages('c'), 'ca')
  for (let n = 0; n < 2000; n++, time += 1000) brief.render({ n })
  t.true(options.cache.size < 100, 'fragments that nobody asks for again are deleted')
  t.deepEqual([options.cache.get('other'), pages('d')], ['kept', 'da'])
})

test('None outlasts the default time of a Keyv', async (t) => {
  const cache = new Keyv({ ttl: 5000 })
  const expiry = async (seconds) => {
    await siteOf(`${seconds} part ${seconds}`, { cache }).template.renderAsync()
    return (await cache.get(makeTemplateFragmentKey('part', [seconds]), { raw: true })).expires
  }
  t.is(await expiry('None'), undefined)
  t.true((await expiry(60)) > Date.now() + 30_000)
})

test('each kind of store is told the time in its own way', async (t) => {
  const kinds = [
    [{}, [['set', 'x', 60_000], ['set', 'x', undefined]]],
    [{ pSetEx: true }, [['pSetEx', 60_000, 'x'], ['set', 'x']]],
    [{ psetex: true }, [['psetex', 60_000, 'x'], ['set', 'x']]],
    [{ getRemainingTTL: true }, [['set', 'x', { ttl: 60_000 }], ['set', 'x', { ttl: 0 }]]],
  ]
  for (const [members, expected] of kinds) {
    const calls = []
    const recorder = (name) => [name, (_, ...rest) => void calls.push([name, ...rest])]
    const cache = { get() {}, ...Object.fromEntries(['set', ...Object.keys(members)].map(recorder)) }
    for (const seconds of [60, 'None']) await siteOf(`${seconds} part`, { cache }).template.renderAsync({ who: 'x' })
    t.deepEqual(calls, expected)
  }
})

const { REDIS_URL: url } = process.env
const withRedis = url ? test : test.skip

withRedis('a node-redis client expires fragments (needs REDIS_URL)', async (t) => {
  const cache = await createClient({ url }).connect()
  t.teardown(() => cache.destroy())
  const timeLeft = async (seconds) => {
    const id = randomUUID()
    const { template } = siteOf(`${seconds} part id`, { cache })
    for (const who of ['first', 'second']) t.is(await template.renderAsync({ id, who }), 'first')
    return cache.pTTL(makeTemplateFragmentKey('part', [id]))
  }
  const left = await timeLeft(60)
  t.true(left > 30_000 && left <= 60_000)
  t.is(await timeLeft('None'), -1)
})
