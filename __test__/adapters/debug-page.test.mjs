import test from 'ava'
import { debugPage, Engine, MemoryLoader, TemplateDoesNotExist } from 'nuages'

function pageFor(t, sources, name, data) {
  const engine = new Engine({ loaders: [new MemoryLoader(sources)], debug: true })
  return debugPage(t.throws(() => engine.renderToString(name, data)))
}

test('marks the token, and lists the includes and parents', (t) => {
  const sources = {
    'base.html': '{% block a %}{% endblock %}',
    'page.html': '{% extends "base.html" %}\n{% block a %}{% include "row.html" %}{% endblock %}',
    'row.html': 'one\n<b>{{ x }}</b>\nthree',
  }
  const page = pageFor(t, sources, 'page.html', { x: () => JSON.parse('{') })
  t.true(page.includes('<title>SyntaxError in row.html</title>'))
  t.true(page.includes('<th>2</th><td>&lt;b&gt;<mark>{{ x }}</mark>&lt;/b&gt;</td>'))
  t.regex(page, /row\.html:2:4[^]*page\.html:2:14[^]*base\.html:1:1/)
})

test('lists every place that was tried', (t) => {
  t.regex(
    pageFor(t, {}, ['a.html', 'b.html']),
    /MemoryLoader<\/th><td><code>a\.html[^]*<code>b\.html<\/code>.*does not exist/,
  )
  const chain = ['django', 'jinja2'].map((backend) => new TemplateDoesNotExist('a', { backend }))
  t.regex(debugPage(new TemplateDoesNotExist('a', { chain })), /Engine django[^]*No place was tried[^]*Engine jinja2/)
})

test('escapes every field', (t) => {
  const x = '<x>"'
  const page = debugPage({
    name: x,
    message: x,
    stack: `    at ${x}`,
    cause: x,
    templateName: x,
    templateDebug: {
      name: x,
      message: x,
      line: x,
      sourceLines: [
        [x, x],
        [1, x],
      ],
      before: x,
      during: x,
      after: x,
    },
    templateStack: [1, 2].map(() => ({ templateName: x, line: x, column: x, during: x })),
    backend: x,
    tried: [{ name: x, loaderName: x, reason: x }],
  })
  t.false(page.includes('<x>'))
  t.is(page.split('&lt;x&gt;&quot;').length - 1, 25)
})

test('takes any thrown value', (t) => {
  const revoked = Proxy.revocable({}, {})
  revoked.revoke()
  const circular = new Error('round')
  Object.assign(circular, {
    cause: circular,
    tried: 1,
    chain: [circular],
    templateStack: [null, 1],
    templateDebug: { sourceLines: [null] },
  })
  for (const value of [
    undefined,
    null,
    1n,
    Symbol('s'),
    Object.create(null),
    revoked.proxy,
    circular,
    new Error('x'.repeat(1e6)),
  ]) {
    const page = debugPage(value)
    t.regex(page, /^<!doctype html>[^]*<\/html>\n$/)
    t.true(page.length < 50_000)
  }
  t.true(debugPage('plain text').includes('<p>plain text</p>'))
})
