// Nothing is shared by accident between pages, engines or copies of the package.
import { execFileSync } from 'node:child_process'
import { createRequire } from 'node:module'
import test from 'ava'
import { Engine } from 'nuages'
import { upper } from 'nuages/filters'

const require = createRequire(import.meta.url)

/** The JS is loaded again and the addon is not, as with two bundles or `jest.isolateModules`. */
function loadCopy() {
  for (const path of Object.keys(require.cache)) if (!path.endsWith('.node')) delete require.cache[path]
  return require('nuages')
}

const [one, other] = [loadCopy(), loadCopy()]
const SIZES = [0, 1, 63, 64, 65, 1000, 10_239, 10_240, 10_241, 40_000, 200_000]
const textsOf = (letter) => SIZES.map((size) => letter.repeat(size))

test('two copies give their own pages, and leave earlier ones alone', async (t) => {
  const [first, second] = [one, other].map((copy) => new copy.Engine().fromString('{{ text }}'))
  const texts = [...'abc'].flatMap(textsOf)
  const pages = texts.map((text, at) => (at % 2 ? first.renderToBuffer({ text }) : second.renderToBufferAsync({ text })))
  t.deepEqual((await Promise.all(pages)).map(String), texts)
})

test('the memory of a page or a chunk holds nothing else', async (t) => {
  const template = new Engine().fromString('{{ text }}')
  for (const text of [...textsOf('a'), ...textsOf('é')]) {
    const pages = [template.renderToBuffer({ text }), await template.renderToBufferAsync({ text })]
    for await (const chunk of template.renderToStream({ text })) pages.push(chunk)
    for (const page of pages) {
      t.is(Object.getPrototypeOf(page), Buffer.prototype)
      t.is(page.buffer.byteLength, page.length)
    }
  }
})

test('a page can be given to a byte stream or transferred, and its neighbours stay', async (t) => {
  const template = new Engine().fromString('{{ text }}')
  for (const size of SIZES.slice(1)) {
    const [before, streamed, moved, after] = [...'abcd'].map((letter) => template.renderToBuffer({ text: letter.repeat(size) }))
    const stream = new ReadableStream({ type: 'bytes', start: (controller) => (controller.enqueue(streamed), controller.close()) })
    const arrived = structuredClone(moved, { transfer: [moved.buffer] })
    const texts = [String(before), await new Response(stream).text(), String(Buffer.from(arrived)), String(after)]
    t.deepEqual(texts, [...'abcd'].map((letter) => letter.repeat(size)))
  }
})

test('a safe string of another copy is safe, and an imitation is not', (t) => {
  const template = new one.Engine().fromString('{{ v }} {{ v|lower }} {{ list|join:"" }}')
  const safe = other.markSafe('<b>')
  for (const _ of [1, 2]) t.is(template.render({ v: safe, list: [safe] }), '<b> <b> <b>')
  t.is(String(one.html`${safe}`), '<b>')
  for (const copy of [one, other]) {
    const imitation = Object.setPrototypeOf(new String('<b>'), Object.getPrototypeOf(copy.markSafe('')))
    t.is(String(one.html`${imitation}`), '&lt;b&gt;')
  }
})

test('the other objects of another copy are refused by name', (t) => {
  const template = new one.Engine().fromString('{% include inner %}')
  const uses = [
    ['Library', () => new one.Engine({ builtins: [new other.Library()] })],
    ['Library', () => new one.Engine({ libraries: { shop: new other.Library() } })],
    ['Loader', () => new one.Engine({ loaders: [new other.MemoryLoader({})] })],
    ['Context', () => template.render(new other.Context({}))],
    ['Context', () => new one.Context(new other.Context({}))],
    ['Template', () => template.render({ inner: new other.Engine().fromString('') })],
  ]
  for (const [name, use] of uses) t.throws(use, { message: new RegExp(`This ${name} was made by another copy of nuages`) })
})

test('one copy frees no program that the running render of another has written to its tape', (t) => {
  const script = `
    const load = () => { for (const path in require.cache) delete require.cache[path]; return new (require('nuages').Engine)() }
    const [one, other] = [load(), load()]
    const churn = () => { gc(); for (let n = 0; n < 40; n++) other.fromString('other ' + n).render(); return '' }
    const part = () => one.fromString('own')
    process.stdout.write(one.fromString('{% for x in "abc" %}{% include part %}{{ churn }}{% endfor %}').render({ part, churn }))`
  t.is(execFileSync(process.execPath, ['--expose-gc', '-e', script], { encoding: 'utf8' }), 'ownownown')
})

test('no render uses up the time zones', (t) => {
  const two = (number) => String(Math.floor(number)).padStart(2, '0')
  const zones = Array.from({ length: 34_000 }, (_, at) => `${'+-'[at % 2]}${two(at / 3600)}:${two((at / 60) % 60)}:${two(at % 60)}`)
  const source = '{% load tz %}{% for zone in zones %}{% timezone zone %}{{ moment|date:"Z" }} {% endtimezone %}{% endfor %}'
  const moment = new Date(0)
  t.is(new Engine().fromString(source).render({ zones, moment }), zones.map((_, at) => `${at % 2 ? -at : at} `).join(''))
  for (const [timeZone, seconds] of [['Asia/Seoul', 32_400], ['+23:59:59', 86_399], ['-23:59:59', -86_399]]) {
    const template = new Engine({ timeZone }).fromString('{% load tz %}{% timezone None %}{{ moment|date:"Z" }}{% endtimezone %}')
    t.is(template.render({ moment }, { timeZone: 'Europe/Paris' }), String(seconds))
  }
})

test("an engine's limits end with its render", async (t) => {
  const template = new Engine({ limits: { valueSize: 10, dataDepth: 1 } }).fromString('{{ v }}')
  const long = ['x'.repeat(20), [['y']]]
  template.render()
  t.is(upper(long), `['${'X'.repeat(20)}', [['Y']]]`)
  await template.renderAsync({ v: Promise.resolve(1) })
  t.is(upper(long), `['${'X'.repeat(20)}', [['Y']]]`)
})
