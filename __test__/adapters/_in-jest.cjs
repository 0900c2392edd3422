// Run by Jest, whose sandbox has globals of its own, and under jsdom lacks several of Node's.
const { readFileSync } = require('node:fs')
const { join } = require('node:path')
const { pathToFileURL } = require('node:url')
const { ArchiveLoader, Engine, Jinja2, MemoryLoader } = require('nuages')
const { request } = require('nuages/context-processors')
const { widgets, widgetTemplates } = require('nuages/widgets')

const here = process.cwd()

test('files load, from a path or either kind of URL', () => {
  const url = pathToFileURL(join(here, 'templates'))
  for (const folder of ['templates', url, new URL(url.href)]) {
    expect(new Engine({ dirs: [folder] }).renderToString('a.html', { a: '<' })).toBe('é &lt;')
    expect(new Jinja2({ dirs: [folder] }).renderToString('a.html', { a: 1 })).toBe('é 1')
  }
})

test('a file that is not UTF-8 gets its usual error', () => {
  expect(() => new Engine({ dirs: ['templates'] }).getTemplate('latin.html')).toThrow(/line 2: the bytes are not valid/)
})

test('archives load, from bytes or a URL', () => {
  const bytes = readFileSync('site.zip')
  const names = (archive) => new Engine({ loaders: [new ArchiveLoader(archive)] }).finder.list()
  const expected = names('site.zip')
  expect(expected.length).toBeGreaterThan(0)
  for (const archive of [bytes, bytes.buffer.slice(bytes.byteOffset, bytes.byteOffset + bytes.length), pathToFileURL('site.zip')]) {
    expect(names(archive)).toEqual(expected)
  }
})

test('catalogs load', () => {
  const engine = new Engine({ localeDirs: [pathToFileURL('locale')], language: 'de' })
  expect(engine.fromString('{{ _("Cloud") }} {{ 1.5 }}').render()).toBe('Wolke 1,5')
})

test('every mode renders', async () => {
  const source = '{% load cache %}a{% cache 5 f %}{{ x }}{% endcache %}{{ at|date:"Y" }}{% for k, v in map.items %}{{ v }}{% endfor %}'
  const cache = { get: async () => undefined, set: async () => {} }
  const template = new Engine({ loaders: [new MemoryLoader({ a: source })], cache }).getTemplate('a')
  const data = () => ({ x: new Promise((resolve) => setTimeout(resolve, 5, 'b')), at: new Date(0), map: new Map([['k', 'v']]) })
  expect(await template.renderAsync(data())).toBe('ab1970v')
  const chunks = []
  for await (const chunk of template.renderToStream(data())) chunks.push(chunk)
  expect(Buffer.concat(chunks).toString()).toBe('ab1970v')
  expect(new Engine().fromString('{{ a }}').renderToBuffer({ a: 'é' }).toString()).toBe('é')
})

test('a request and the widgets work', () => {
  const engine = new Engine({ dirs: [widgetTemplates], contextProcessors: [request], builtins: [widgets] })
  const template = engine.fromString('{{ request.GET.a }} {% querystring b=2 %} {% input "q" %}')
  expect(template.render({}, { request: { url: '/?a=1', headers: {} } })).toMatch(/^1 \?a=1&amp;b=2 <input /)
})
