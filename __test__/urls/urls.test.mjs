import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import test from 'ava'
import { markSafe } from '../../dist/values/html.js'
import { querystring } from '../../dist/urls/querystring.js'
import { staticResolver } from '../../dist/urls/static.js'
import { urlResolver } from '../../dist/urls/reverse.js'

const reverse = (pattern, args = [], kwargs = {}) => urlResolver({ page: pattern })('page', args, kwargs)
const noMatch = { name: 'NoReverseMatch' }

test("Django's patterns", (t) => {
  t.is(reverse('café/<int:pk>/<slug:slug>/', [], { slug: 'a-b', pk: 3 }), '/caf%C3%A9/3/a-b/')
  t.is(reverse('/<name>', ["é?#% &'@\ud800"]), "/%C3%A9%3F%23%25%20&'@%EF%BF%BD")
  t.is(reverse('/<path:rest>', ['/a/b']), '/%2Fa/b')
  t.is(reverse(['/n/<int:n>', '/s/<s>', '/'], ['x']), '/s/x')
  for (const [converter, value] of [
    ['int', -1],
    ['int', '1\n'],
    ['str', 'a/b'],
    ['str', ''],
    ['slug', 'a.b'],
    ['uuid', 'A'],
  ]) {
    t.throws(() => reverse(`/<${converter}:x>`, [value]), noMatch)
  }
  t.throws(() => reverse('/<toString>', [], { other: 1 }), {
    message: "No URL fits 'page' with (other=1). Tried: /<toString>",
  })
  t.throws(() => reverse('/<a>/<b>', [1], { b: 2 }), { message: /not both/ })
})

test("Express's patterns", (t) => {
  t.is(reverse('/a/:from-:to.json', [1, 2]), '/a/1-2.json')
  t.is(reverse('/files/*rest', ['a/b']), '/files/a/b')
  for (const pattern of ['/a/:id?', '/a{/:id}']) t.deepEqual([reverse(pattern), reverse(pattern, [1])], ['/a', '/a/1'])
  t.is(reverse(String.raw`/a\:b/:id(\d{2})`, [12]), '/a:b/12')
  t.throws(() => reverse(String.raw`/:id(\d+)`, ['x']), noMatch)
  t.is(reverse('https://example.com:8443/:id', [1]), 'https://example.com:8443/1')
})

test('faults in the table', (t) => {
  t.throws(() => urlResolver({ detail: '/' })('detial', [], {}), { ...noMatch, message: /Did you mean 'detail'/ })
  t.throws(() => urlResolver({})('constructor', [], {}), noMatch)
  t.throws(() => urlResolver(undefined)('a', [], {}), { ...noMatch, message: /'urls' option/ })
  t.throws(() => urlResolver({ a: '/<itn:pk>' }), { message: /Did you mean 'int'/ })
  for (const urls of ['/', { a: 1 }, { a: '/<x>/<x>' }]) t.throws(() => urlResolver(urls), { instanceOf: TypeError })
})

test('a function gets plain strings', (t) => {
  const resolve = urlResolver((name, [first], { key }) => (name === 'a' ? `/${typeof first}/${typeof key}` : null))
  t.is(resolve('a', [markSafe('x')], { key: markSafe('y') }), '/string/string')
  t.throws(() => resolve('b', [], {}), noMatch)
})

test('static paths are quoted and joined', (t) => {
  const url = staticResolver({ staticUrl: 'https://example.com/é/s/' })
  t.deepEqual(
    ['a b?.css', '../a', '/a', 'a//b', ''].map((path) => url(path).slice('https://example.com'.length)),
    ['/%C3%A9/s/a%20b%3F.css', '/%C3%A9/a', '/a', '/%C3%A9/s/a/b', '/%C3%A9/s/'],
  )
})

test('hashed names come from a function, a table or a manifest', (t) => {
  const directory = mkdtempSync(join(tmpdir(), 'nuages-'))
  t.teardown(() => rmSync(directory, { recursive: true }))
  const manifest = (name, content) => {
    writeFileSync(join(directory, name), `\ufeff${JSON.stringify(content)}`)
    return join(directory, name)
  }
  const paths = { 'app.js': 'app 1.js' }
  const sources = [
    paths,
    manifest('django.json', { paths, version: '1.1' }),
    manifest('vite.json', { 'app.js': { file: 'app 1.js' } }),
  ]
  for (const staticFiles of sources) {
    const url = staticResolver({ staticUrl: '/s/', staticFiles })
    t.deepEqual(['app.js', 'app.js?#x', 'img/'].map(url), ['/s/app%201.js', '/s/app%201.js?#x', '/s/img/'])
    t.throws(() => url('ap.js'), { name: 'TemplateError', message: /no entry for 'ap.js'. Did you mean 'app.js'/ })
  }
  t.is(staticResolver({ staticUrl: '/s/', staticFiles: (path) => `${path}?v=1` })('a.js'), '/s/a.js?v=1')
  t.throws(() => staticResolver({ staticFiles: join(directory, 'none.json') })('a'), { message: /none\.json/ })
})

test('querystring', (t) => {
  const changes = new Map(Object.entries({ b: null, c: [1, null, true], a: markSafe('é &') }))
  t.is(
    querystring([new URLSearchParams('a=1&b=2&d=1&d=2'), { e: 0.5 }], changes),
    '?a=%C3%A9+%26&d=1&d=2&e=0.5&c=1&c=True',
  )
  t.is(querystring([], new Map()), '?')
  for (const source of ['a', new Map().set(1, 1)])
    t.throws(() => querystring([source], changes), { name: 'TemplateSyntaxError' })
})
