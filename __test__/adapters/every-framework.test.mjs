import { setTimeout as sleep } from 'node:timers/promises'
import test from 'ava'
import { Context, DjangoTemplates, Engines, Jinja2, markSafe, MemoryLoader, TemplateDoesNotExist } from 'nuages'
import * as processors from 'nuages/context-processors'
import { endless, engineOf, gate, onEach, textAt } from './_servers.mjs'

const STREAM = { stream: true }
const fails = (error) => () => Promise.reject(error)

onEach(test, 'sends HTML with the status, and awaits the data', async (t, serve) => {
  const view = () => ['a.html', { name: Promise.resolve('<é>') }]
  const { url } = await serve(engineOf({ 'a.html': 'Hi {{ name }}' }), view, { status: 201 })
  for (let round = 0; round < 3; round++) {
    const response = await fetch(url)
    t.is(response.status, 201)
    t.is(response.headers.get('content-type'), 'text/html; charset=utf-8')
    t.is(await response.text(), 'Hi &lt;é&gt;')
  }
})

onEach(test, 'renders a partial of the first name that exists', async (t, serve) => {
  const engine = engineOf({ 'a.html': 'page {% partialdef row inline %}row {{ n }}{% endpartialdef %}' })
  t.is(await textAt((await serve(engine, ['a.html#row', { n: 1 }])).url), 'row 1')
  t.is(await textAt((await serve(engine, [['b.html#row', 'a.html#row'], { n: 2 }])).url), 'row 2')
})

onEach(test, "gives templates Django's request", async (t, serve) => {
  const source =
    '{{ request.method }} {{ request.path }} {{ request.GET.q }} {% querystring page=2 %} {{ request.get_full_path }} ' +
    '{{ request.headers.HX_Request }} {{ request.META.HTTP_HX_REQUEST }} {{ request.COOKIES.a }} {{ request.is_secure }} ' +
    '{{ request.user.is_authenticated }} {{ request.build_absolute_uri }}'
  const { url } = await serve(engineOf({ 'a.html': source }, { contextProcessors: [processors.request] }), ['a.html'])
  const path = '/caf%C3%A9/?q=a+b'
  for (let round = 0; round < 3; round++) {
    t.is(
      await textAt(url + path, { headers: { 'hx-request': 'true', cookie: 'z=0; a=1%202' } }),
      `GET /café/ a b ?q=a+b&amp;page=2 ${path} true true 1 2 False False ${url}${path}`,
    )
  }
})

onEach(test, 'asks for the CSRF token only if the page prints it', async (t, serve) => {
  let asked = 0
  const engine = engineOf({ 'form.html': '{% csrf_token %}{{ csrf_token }}', 'plain.html': 'plain' })
  const options = { csrfToken: () => `t${++asked}` }
  await textAt((await serve(engine, ['plain.html'], { options })).url)
  t.is(asked, 0)
  const page = await textAt((await serve(engine, ['form.html'], { options })).url)
  t.is(page, '<input type="hidden" name="csrfmiddlewaretoken" value="t1">t1')
})

onEach(test, 'lets the request and then the view choose the language and zone', async (t, serve) => {
  const engine = engineOf({ 'a.html': '{{ n }} {{ at|date:"H" }}' })
  const data = { n: 1.5, at: new Date(0) }
  const picks = ['de', false]
  const options = { language: () => picks.shift(), timeZone: 'Asia/Tokyo' }
  const { url } = await serve(engine, ['a.html', data], { options })
  t.deepEqual([await textAt(url), await textAt(url)], ['1,5 09', '1.5 09'])
  t.is(
    await textAt((await serve(engine, ['a.html', data, { language: 'fr', timeZone: 'UTC' }], { options })).url),
    '1,5 00',
  )
})

onEach(
  test,
  'puts locals under data of any kind, and runs no getter that the page does not read',
  async (t, serve) => {
    class Page {
      #title = 'mine'
      title() {
        return this.#title
      }
      get unread() {
        throw new Error('read')
      }
    }
    const plain = Object.freeze({
      title: 'mine',
      get unread() {
        throw new Error('read')
      },
    })
    const engine = engineOf({ 'a.html': '{{ title }} {{ site }}' })
    for (const data of [plain, new Page(), new Map([['title', 'mine']]), new Context({ title: 'mine' })]) {
      const { url } = await serve(engine, ['a.html', data], { locals: { title: 'hidden', site: 'S' } })
      t.is(await textAt(url), 'mine S')
    }
  },
  ['Fetch'],
)

onEach(
  test,
  'finds the user and the nonce among the locals',
  async (t, serve) => {
    const source = '{{ user.name }} {{ user.is_authenticated }} {{ perms.blog.add }} {% csp_nonce_attr %}'
    const engine = engineOf({ 'a.html': source }, { contextProcessors: [processors.auth, processors.csp] })
    const locals = { user: { name: 'u', permissions: ['blog.add'] }, cspNonce: 'n' }
    t.is(await textAt((await serve(engine, ['a.html'], { locals })).url), 'u True True nonce="n"')
  },
  ['Fetch'],
)

for (const [mode, viewOptions] of [
  ['whole', undefined],
  ['streamed', STREAM],
]) {
  onEach(test, `hands the error of a ${mode} page to the framework`, async (t, serve) => {
    const { url, errors } = await serve(engineOf({}), ['secret.html', {}, viewOptions])
    const response = await fetch(url)
    t.deepEqual([response.status, await response.text()], [500, 'failed'])
    t.true(errors[0] instanceof TemplateDoesNotExist)
  })

  onEach(test, `shows the debug page for a ${mode} page under debug`, async (t, serve) => {
    const engine = engineOf({ 'a.html': '{{ x }}' }, { debug: true })
    const response = await fetch((await serve(engine, ['a.html', { x: fails(new Error('<no>')) }, viewOptions])).url)
    t.is(response.status, 500)
    t.is(response.headers.get('content-type'), 'text/html; charset=utf-8')
    t.regex(await response.text(), /&lt;no&gt;[^]*<mark>\{\{ x \}\}<\/mark>[^]*<\/html>/)
  })
}

onEach(test, 'treats any thrown value as a failure, and keeps the status of an HTTP error', async (t, serve) => {
  const sources = { 'a.html': '{{ x }}' }
  for (const thrown of ['route', undefined]) {
    const { url, errors } = await serve(engineOf(sources), ['a.html', { x: fails(thrown) }])
    t.is((await fetch(url)).status, 500)
    t.is(errors[0].cause, thrown)
  }
  const missing = Object.assign(new Error('No such post'), { status: 404 })
  const { url } = await serve(engineOf(sources, { debug: true }), ['a.html', { x: fails(missing) }])
  t.is((await fetch(url)).status, 404)
})

onEach(test, 'survives promises that fail before they are reached, or never are', async (t, serve) => {
  const view = () => [
    'a.html',
    { slow: sleep(20), early: fails(new Error('early'))(), unread: fails(new Error('unread'))() },
  ]
  const { url, errors } = await serve(engineOf({ 'a.html': '{{ slow }}{{ early }}' }), view)
  t.is((await fetch(url)).status, 500)
  t.is(errors[0].message, 'early')
})

onEach(test, 'takes several engines', async (t, serve) => {
  const holding = (source) => ({ loaders: [new MemoryLoader({ 'a.html': source })] })
  const engines = new Engines([
    { backend: DjangoTemplates, options: holding('{{ n|add:1 }}') },
    { backend: Jinja2, options: holding('{{ n * 10 }} {{ csrf_token }} {{ request.method }}') },
  ])
  const options = { csrfToken: () => 'token' }
  t.is(await textAt((await serve(engines, ['a.html', { n: 2 }])).url), '3')
  for (const stream of [false, true]) {
    const view = ['a.html', { n: Promise.resolve(2) }, { using: 'jinja2', stream }]
    t.is(await textAt((await serve(engines, view, { options })).url), '20 token GET')
  }
})

onEach(test, 'sends the head while the data is on its way', async (t, serve) => {
  const { promise, open } = gate()
  const { url } = await serve(engineOf({ 'a.html': 'head {{ x }}' }), ['a.html', { x: promise }, STREAM])
  const response = await fetch(url)
  t.is(response.headers.get('content-type'), 'text/html; charset=utf-8')
  const chunks = []
  for await (const chunk of response.body.pipeThrough(new TextDecoderStream())) {
    chunks.push(chunk)
    open('tail')
  }
  t.deepEqual(chunks, ['head ', 'tail'])
})

onEach(test, 'streams an empty page', async (t, serve) => {
  const response = await fetch((await serve(engineOf({ 'a.html': '' }), ['a.html', {}, STREAM])).url)
  t.deepEqual([response.status, await response.text()], [200, ''])
})

onEach(test, 'breaks the connection on a late error', async (t, serve) => {
  const { promise, open } = gate()
  const data = { x: () => promise.then(fails(new Error('A late error, as the test intends'))) }
  const response = await fetch((await serve(engineOf({ 'a.html': 'head {{ x }}' }), ['a.html', data, STREAM])).url)
  open()
  await t.throwsAsync(response.text())
})

const ROWS = { 'a.html': '{% for row in rows %}{{ row }}{% endfor %}' }

onEach(test, 'waits for a slow client, and stops when it leaves', async (t, serve) => {
  const rows = endless(() => 'x'.repeat(10_000))
  const response = await fetch((await serve(engineOf(ROWS), ['a.html', { rows }, STREAM])).url)
  for (let seen; seen !== rows.count; await sleep(100)) seen = rows.count
  t.true(rows.count < 5000)
  await response.body.cancel()
  await rows.closed
})

onEach(test, 'stops when the client leaves before the first chunk', async (t, serve) => {
  const rows = endless(() => new Promise(() => {}))
  const { url, errors } = await serve(engineOf(ROWS), ['a.html', { rows }, STREAM])
  const leaving = new AbortController()
  const response = fetch(url, { signal: leaving.signal })
  await rows.started
  leaving.abort()
  await t.throwsAsync(response, { any: true })
  await rows.closed
  t.deepEqual(errors, [])
})

onEach(test, 'does not stream a body for HEAD', async (t, serve) => {
  const rows = endless(() => 'x'.repeat(10_000))
  const { url } = await serve(engineOf(ROWS), ['a.html', { rows }, STREAM])
  t.is((await fetch(url, { method: 'HEAD' })).status, 200)
  await rows.closed
})

onEach(test, 'names a misspelt option', async (t, serve) => {
  const { url, errors } = await serve(engineOf({ 'a.html': '' }), ['a.html', {}, { langauge: 'de' }])
  await fetch(url)
  t.regex(errors[0].message, /Did you mean 'language'/)
})

onEach(test, 'gives templates the posted form', async (t, serve) => {
  const source = '{{ request.POST.a }} {{ request.POST.b }} {{ request.POST.file }}|{{ request.POST|length }}'
  const { url } = await serve(engineOf({ 'a.html': source }, { contextProcessors: [processors.request] }), ['a.html'])
  const post = (body, headers) => textAt(url, { method: 'POST', body, headers })
  const form = new FormData()
  form.append('a', 'é')
  form.append('file', new Blob(['content']))
  t.is(await post(new URLSearchParams('a=1&b=2&b=<')), '1 &lt; |2')
  t.is(await post(form), 'é  |1')
  t.is(await post('broken', { 'content-type': 'multipart/form-data; boundary=x' }), '  |0')
  t.is(await post('a=1'), '  |0')
  t.is(await textAt(url), '  |0')
}, ['Express 4', 'Express 5', 'Fastify', 'Koa'])

onEach(test, 'takes a template or a safe string for a name, and the option autoescape', async (t, serve) => {
  const engine = engineOf({ 'a.html': '{{ x }}' })
  for (const view of [engine.fromString('{{ x }}'), markSafe('a.html'), [markSafe('b.html'), markSafe('a.html')]]) {
    t.is(await textAt((await serve(engine, [view, { x: '<' }])).url), '&lt;')
    t.is(await textAt((await serve(engine, [view, { x: '<' }, { autoescape: false, stream: true }])).url), '<')
  }
})
