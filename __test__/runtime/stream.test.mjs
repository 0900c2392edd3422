import { Readable, Writable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { setImmediate as turn } from 'node:timers/promises'
import test from 'ava'
import { Engine } from 'nuages'
import { inChild } from '../limits/_child.mjs'
import { engineOf, everyAsyncWay, range, streamed } from '../limits/_render.mjs'

const compile = (source) => new Engine().fromString(source)
const next = async (stream) => (await stream.next()).value?.toString()
const turns = () => range(10).reduce((waiting) => waiting.then(turn), Promise.resolve())

function deferred() {
  const parts = {}
  parts.promise = new Promise((resolve, reject) => Object.assign(parts, { resolve, reject }))
  return parts
}

/** Endless rows, one for each turn of the event loop or with no wait, that tell how far they were read. */
function watchedRows(wait = turn) {
  const watched = { read: 0, isClosed: false }
  watched.rows = (async function* () {
    try {
      for (;;) yield wait(watched.read++)
    } finally {
      watched.isClosed = true
    }
  })()
  return watched
}

const ROWS = '{% for row in rows %}<tr><td>{{ row }}</td></tr>{% endfor %}'

test('what is ready leaves before a wait', async (t) => {
  const templates = {
    base: '<head>{% block body %}{% endblock %}</html>',
    page: '{% extends "base" %}{% block body %}<ul>{% include "rows" %}{% endblock %}',
    rows: '<li>{{ query }}',
  }
  const template = engineOf(templates).getTemplate('page')
  for (const _ of range(3)) {
    const query = deferred()
    const stream = template.renderToStream({ query: query.promise })
    t.is(await next(stream), '<head><ul><li>')
    query.resolve('é')
    t.is(await streamed(stream), 'é</html>')
  }
})

test('what is ready leaves before a wait inside a tag that captures its body', async (t) => {
  const template = compile('<head>{% spaceless %}<p> {{ query }}{% endspaceless %}')
  for (const _ of range(3)) {
    const stream = template.renderToStream({ query: deferred().promise })
    t.is(await next(stream), '<head>')
    await stream.return()
  }
})

test('nothing is rendered ahead of the consumer', async (t) => {
  const watched = watchedRows((row) => row)
  let touched = 0
  const lazy = range(100_000).map(() => () => touched++)
  const streams = [watched.rows, lazy].map((rows) => compile(ROWS).renderToStream({ rows }))
  await turns()
  t.deepEqual([watched.read, touched], [0, 0])
  await Promise.all(streams.map(next))
  await turns()
  for (const count of [watched.read, touched]) t.true(count > 0 && count < 3000, `${count} rows`)
  await Promise.all(streams.map((stream) => stream.return()))
})

const LEAVERS = {
  'a loop that breaks': async (stream) => {
    for await (const _ of stream) break
  },
  'a Node stream that is destroyed': (stream) =>
    pipeline(stream, new Writable({ write: (_, __, done) => done(new Error('gone')) })).catch(() => {}),
  'a Readable that is destroyed': async (stream) => {
    const readable = Readable.from(stream)
    await new Promise((resolve) => readable.once('data', () => readable.destroy().once('close', resolve)))
  },
  'a Response whose body is cancelled': async (stream) => {
    const reader = new Response(stream).body.getReader()
    await reader.read()
    await reader.cancel()
  },
}

for (const [title, leave] of Object.entries(LEAVERS)) {
  test(`${title} closes every open iterator`, async (t) => {
    const [outer, inner] = [watchedRows(), watchedRows()]
    await leave(
      compile(`{% for each in outer %}${ROWS}{% endfor %}`).renderToStream({ outer: outer.rows, rows: inner.rows }),
    )
    await turns()
    t.deepEqual([outer.isClosed, inner.isClosed], [true, true])
  })
}

test('a consumer can leave while the render waits for ever', async (t) => {
  const stream = compile('a{{ never }}').renderToStream({ never: deferred().promise })
  t.is(await next(stream), 'a')
  const waiting = stream.next()
  t.like(await stream.return(), { done: true })
  t.like(await waiting, { done: true })
})

test('a signal stops a render with its reason, and closes iterators', async (t) => {
  await everyAsyncWay(ROWS, {}, async (render) => {
    const [watched, controller, reason] = [watchedRows(), new AbortController(), new Error('enough')]
    void turns().then(() => controller.abort(reason))
    t.is(await t.throwsAsync(render({ rows: watched.rows }, { signal: controller.signal })), reason)
    await turns()
    t.true(watched.isClosed)
  })
})

test('a signal closes iterators while no one is reading', async (t) => {
  const [watched, controller] = [watchedRows(), new AbortController()]
  const stream = compile(ROWS).renderToStream({ rows: watched.rows }, { signal: controller.signal })
  await stream.next()
  controller.abort(new Error('enough'))
  await turns()
  t.true(watched.isClosed)
  await t.throwsAsync(stream.next(), { message: 'enough' })
})

test('a signal that has already fired renders nothing', async (t) => {
  await everyAsyncWay('{{ touch }}', {}, async (render) => {
    const signal = AbortSignal.abort(new Error('early'))
    await t.throwsAsync(render({ touch: () => t.fail() }, { signal }), { message: 'early' })
  })
})

test('a late error is the error of the stream', async (t) => {
  const [query, watched] = [deferred(), watchedRows()]
  const stream = compile('head{% for row in rows %}\n{{ query }}{% endfor %}').renderToStream({
    query: query.promise,
    rows: watched.rows,
  })
  let sent = ''
  const write = (chunk, _, done) => {
    if ((sent += chunk).endsWith('\n')) query.reject(new Error('late'))
    done()
  }
  t.like(await t.throwsAsync(pipeline(stream, new Writable({ write }))), { message: 'late', line: 2 })
  t.is(sent, 'head\n')
  await turns()
  t.true(watched.isClosed)
})

test('a guarded include is held back until it ends', async (t) => {
  const errors = []
  const templates = { page: '<a>{% include "part" %}<b>', part: `${'x'.repeat(50_000)}{{ query }}` }
  const template = engineOf(templates, { onIncludeError: (error) => errors.push(error.message) }).getTemplate('page')
  for (const fails of [true, false, true, false]) {
    const query = deferred()
    const stream = template.renderToStream({ query: query.promise })
    t.is(await next(stream), '<a>')
    const rest = streamed(stream)
    await turns()
    if (fails) query.reject(new Error('down'))
    else query.resolve('y')
    t.is(await rest, fails ? '<b>' : `${'x'.repeat(50_000)}y<b>`)
  }
  t.deepEqual(errors, ['down', 'down'])
})

test('a guarded include that fails closes its iterators, and no others', async (t) => {
  const templates = {
    page: '{% for n in outer %}{% include "part" %}{{ closed }}{% endfor %}',
    part: '{% for row in rows %}{{ fail }}{% endfor %}',
  }
  await everyAsyncWay(templates, { onIncludeError() {} }, async (render) => {
    const watched = watchedRows()
    const fail = () => Promise.reject(new Error('down'))
    const closed = () => turns().then(() => watched.isClosed)
    t.is(await render({ outer: Readable.from([1, 2]), rows: watched.rows, fail, closed }), 'TrueTrue')
  })
})

test('Response and pipeline take the stream, and no chunk splits a character', async (t) => {
  const rows = range(20_000).map((row) => `${row}🌧é`)
  const template = compile(ROWS)
  const expected = template.render({ rows })
  t.is(await new Response(template.renderToStream({ rows })).text(), expected)
  const chunks = []
  await pipeline(
    template.renderToStream({ rows }),
    new Writable({ write: (chunk, _, done) => done(null, chunks.push(`${chunk}`)) }),
  )
  t.true(chunks.length > 10)
  t.is(chunks.join(''), expected)
})

test('a stopped render leaves no rejection unhandled', async (t) => {
  const { result } = await inChild(async ({ Engine: ChildEngine }) => {
    const unhandled = []
    process.on('unhandledRejection', (error) => unhandled.push(error.message))
    const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms))
    const failing = (message) => pause(20).then(() => Promise.reject(new Error(message)))
    const rows = (message) => ({
      [Symbol.asyncIterator]: () => ({ next: () => failing(message), return: () => failing(message) }),
    })
    for (const source of ['a{{ one }}', 'a{{ list|join:"" }}', 'a{% for row in rows %}{% endfor %}']) {
      const template = new ChildEngine().fromString(source)
      const data = { one: () => failing(source), list: () => [failing(source), failing(source)], rows: rows(source) }
      await template.renderAsync(data, { signal: AbortSignal.timeout(1) }).catch(() => {})
      for await (const _ of template.renderToStream(data)) break
      if (!source.includes('list')) await (async () => template.render(data))().catch(() => {})
    }
    await pause(100)
    return unhandled
  })
  t.deepEqual(result, [])
})

test('a million rows stream in under 50 MB of extra memory', async (t) => {
  const { result } = await inChild(async ({ Engine: ChildEngine }) => {
    const template = new ChildEngine().fromString(
      '{% for row in rows %}<tr><td>{{ forloop.counter }}<td>{{ row.name|title }}' +
        '{% if not forloop.last %},{% endif %}{% endfor %}',
    )
    async function* rows() {
      for (let id = 0; id < 1_000_000; id++) yield { name: `row ${id}` }
    }
    const before = process.memoryUsage.rss()
    let [most, last] = [before, '']
    for await (const chunk of template.renderToStream({ rows })) {
      most = Math.max(most, process.memoryUsage.rss())
      last = last.slice(-50) + chunk.subarray(-50)
    }
    return { extra: (most - before) / 2 ** 20, last }
  })
  t.true(result.last.endsWith(',<tr><td>1000000<td>Row 999999'))
  t.true(result.extra < 50, `${result.extra} MB`)
})
