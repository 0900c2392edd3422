// The variables and the request on the debug page.
import { IncomingMessage } from 'node:http'
import { inspect } from 'node:util'
import test from 'ava'
import { Context, debugPage, Jinja2, Library } from 'nuages'
import * as processors from 'nuages/context-processors'
import { NunjucksTemplates } from 'nuages/nunjucks'
import { engineOf, onEach, textAt } from './_servers.mjs'

const MASK = '********************'
const ENTITIES = { '&lt;': '<', '&gt;': '>', '&quot;': '"', '&#x27;': "'", '&amp;': '&' }
const fail = () => JSON.parse('{')

/** The rows of one table of the page, by name. */
function table(page, title) {
  const [, rows = ''] = new RegExp(`<h2>${title}</h2><table class="values">([^]*?)</table>`).exec(page) ?? []
  const plain = (text) => text.replace(/&[#\w]+;/g, (entity) => ENTITIES[entity])
  return Object.fromEntries(Array.from(rows.matchAll(/<th>(.*?)<\/th><td><code>(.*?)<\/code>/g), ([, name, value]) => [plain(name), plain(value)]))
}

const errorOf = (t, sources, data, options) => t.throws(() => engineOf(sources, { debug: true, ...options }).renderToString('a.html', data))
const variablesOf = (t, data) => table(debugPage(errorOf(t, { 'a.html': '{{ fail }}' }, { ...data, fail })), 'Variables')

test('shows what loops, with and includes had bound at the fault, in every mode and on every render', async (t) => {
  const sources = {
    'base.html': '{% with outer="base" %}{% block a %}{% endblock %}{% endwith %}',
    'a.html': '{% extends "base.html" %}{% block a %}{% with gone=1 %}{% endwith %}{% for row in rows %}{% include "row.html" with n=row.n %}{% endfor %}{% endblock %}',
    'row.html': '{% for title in "ab" %}{% firstof n as first %}{{ row.value }}{% endfor %}',
  }
  const template = engineOf(sources, { debug: true }).getTemplate('a.html')
  const data = { title: 'hidden', site: 'S', rows: [{ n: 1 }, { n: 2, value: fail }] }
  const modes = [async () => template.render(data), () => template.renderAsync(data), async () => {
    for await (const chunk of template.renderToStream(data)) void chunk
  }]
  for (const render of [...modes, ...modes]) {
    const { forloop, rows: _rows, block: _block, ...others } = table(debugPage(await t.throwsAsync(render)), 'Variables')
    t.deepEqual(others, { outer: 'SafeString "base"', row: '{n: 2, value: [function]}', n: '2', title: '"a"', first: 'SafeString "2"', site: '"S"' })
    t.regex(forloop, /^\{parentloop: .*counter: 2,.*counter: 1,/)
  }
})

test('shows only what the failing template could see', (t) => {
  const builtins = [new Library().inclusionTag('card', 'card.html', (own) => ({ own, box: { fail } }))]
  for (const call of ['{% include "card.html" with own=x box=box only %}', '{% card x %}']) {
    const sources = { 'a.html': `{% for x in "q" %}${call}{% endfor %}`, 'card.html': '{{ box.fail }}' }
    const shown = table(debugPage(errorOf(t, sources, { box: { fail }, other: 1 }, { builtins })), 'Variables')
    t.deepEqual([shown.own, shown.x, shown.other], ['"q"', undefined, undefined])
  }
})

test('shows the variables at a filter that fails, and those of a Map or a Context', (t) => {
  const sources = { 'a.html': '{% for n in numbers %}{{ "a"|center:n }}{% endfor %}' }
  const numbers = [1, 'wide']
  for (const data of [{ numbers }, new Map([['numbers', numbers]]), new Context({ numbers })]) {
    t.like(table(debugPage(errorOf(t, sources, data)), 'Variables'), { n: '"wide"', numbers: '[1, "wide"]' })
  }
})

test('an error that is thrown again shows the variables of its last render', (t) => {
  const error = new Error('shared')
  const throwIt = () => {
    throw error
  }
  for (const visitor of ['first', 'second']) {
    t.is(table(debugPage(errorOf(t, { 'a.html': '{{ throwIt }}' }, { visitor, throwIt })), 'Variables').visitor, `"${visitor}"`)
  }
})

test('nothing is kept without debug, and a logged error never shows the variables', (t) => {
  const data = { fail, note: 'for the page alone' }
  t.deepEqual(table(debugPage(errorOf(t, { 'a.html': '{{ fail }}' }, data, { debug: false })), 'Variables'), {})
  t.false(inspect(errorOf(t, { 'a.html': '{{ fail }}' }, data), { showHidden: true, depth: 9 }).includes(data.note))
})

test('masks secrets by name at any depth, and their copies under other names', (t) => {
  const request = Object.assign(new IncomingMessage(), { rawHeaders: ['Authorization', 'hunter-raw'] })
  const shown = variablesOf(t, {
    copy: 'see hunter-one here',
    user: { name: 'Jo', passwordHash: 'hunter-one', is_authenticated: true, profile: new Map([['apiKey', 'hunter-two']]) },
    SECRET_KEY: ['hunter-three'],
    pairs: [['access_token', 'hunter-four']],
    database: 'postgres://me:hunter-five@db/shop',
    link: '/reset?page=2&token=hunter-six',
    post: { author: 'Jo', keywords: 'sky', capital: 'Lima', passengers: 2 },
    request,
  })
  t.notRegex(JSON.stringify(shown), /hunter/)
  t.like(shown, {
    copy: `"see ${MASK} here"`,
    user: `{name: "Jo", passwordHash: ${MASK}, is_authenticated: true, profile: Map {apiKey: ${MASK}}}`,
    link: `"/reset?page=2&token=${MASK}"`,
    post: '{author: "Jo", keywords: "sky", capital: "Lima", passengers: 2}',
  })
})

test('runs no getter, escapes names and values, and stays small for any data', (t) => {
  const revoked = Proxy.revocable({}, {})
  revoked.revoke()
  const circular = {}
  circular.self = circular
  const wide = Array.from({ length: 1000 }, () => Array(1000).fill('x'.repeat(100_000)))
  const data = { fail, '<x>': '<x>', circular, wide, revoked: revoked.proxy, at: new Date(0), bytes: Buffer.alloc(9), lazy: { get read() { return t.fail() } } }
  const page = debugPage(errorOf(t, { 'a.html': '{{ fail }}' }, data))
  t.false(page.includes('<x>'))
  t.true(page.length < 200_000)
  t.like(table(page, 'Variables'), {
    '<x>': '"<x>"',
    circular: '{self: [circular]}',
    revoked: '[cannot be shown]',
    at: 'Date "1970-01-01T00:00:00.000Z"',
    bytes: '[Buffer]',
    lazy: '{read: [getter]}',
  })
})

onEach(test, 'shows the request, with its secrets masked', async (t, serve) => {
  class Page {
    title = 'Sky'
    fail = fail
  }
  const engine = engineOf({ 'a.html': '{% for n in "a" %}{{ fail }}{% endfor %}' }, { debug: true, contextProcessors: [processors.request, processors.auth] })
  const headers = {
    authorization: 'Bearer hunter-one',
    cookie: 'theme=dark; connect.sid=hunter-two; mine=hunter-three-is-long',
    referer: 'http://localhost/?next=hunter-one',
    'x-api-key': 'hunter-four',
  }
  for (const name of ['a.html', 'absent.html']) {
    const { url } = await serve(engine, [name, new Page()], { locals: { site: 'S' } })
    const page = await textAt(`${url}/a?q=%3Cx%3E&token=hunter%2Dfive`, { headers })
    t.notRegex(page, /hunter|<x>/)
    t.like(table(page, 'Variables'), { title: '"Sky"', n: name === 'a.html' ? '"a"' : undefined })
    t.deepEqual(table(page, 'Request'), { GET: `${url}/a?q=%3Cx%3E&token=${MASK}` })
    t.deepEqual(table(page, 'Query'), { q: '"<x>"', token: MASK })
    t.deepEqual(table(page, 'Cookies'), { theme: '"dark"', 'connect.sid': MASK, mine: MASK })
    t.like(table(page, 'Headers'), { authorization: MASK, cookie: MASK, host: `"${new URL(url).host}"` })
  }
})

test('shows a form that was parsed, with its password masked', (t) => {
  const request = { method: 'POST', url: '/', headers: {}, body: { name: 'Jo', password: 'hunter' } }
  const error = t.throws(() => engineOf({ 'a.html': '{{ fail }}' }, { debug: true }).renderToString('a.html', { fail }, { request }))
  t.deepEqual(table(debugPage(error), 'Form'), { name: '"Jo"', password: MASK })
})

for (const Backend of [Jinja2, NunjucksTemplates]) {
  test(`shows what a template of ${Backend.name} had bound and set`, (t) => {
    const source = '{% set top = 1 %}{% for row in rows %}{% set twice = row * 2 %}{% if row > 1 %}{{ fail() }}{% endif %}{% endfor %}'
    const template = new Backend({ debug: true }).fromString(source)
    for (let render = 0; render < 3; render++) {
      const error = t.throws(() => template.render({ rows: [1, 2], fail }))
      t.like(table(debugPage(error), 'Variables'), { top: '1', row: '2', twice: '4', rows: '[1, 2]' })
    }
  })
}
