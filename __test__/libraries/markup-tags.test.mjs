// A tag that ends by returning an `html` literal is compiled into the page. Nobody may be able to tell.
import { execFileSync } from 'node:child_process'
import test from 'ava'
import * as nuages from 'nuages'
import { Engine, html, Library, markSafe, MemoryLoader } from 'nuages'
import { eachFailure, awaitedOutput, output } from './_render.mjs'

const markupOf = (library) => Library.definitionsOf(library).tags.get('tag').target.markup
const pageOf = (source, library, options) => new Engine({ builtins: [library], ...options }).fromString(source)
/** The same function, behind a source that cannot be read. */
const hidden = (run) => (...args) => run(...args)
const shout = (text) => `${text}!`

const COMPILED = [
  (a, b) => html`<i>${a}</i>${b}`,
  a => html`${a}`,
  () => html``,
  (a, b, c) => html`${c}|${b}|${a}`,
  (a, b = '<none>') => html`${b}${a}${a}`,
  (a, b) => html`<b title="${shout(typeof b)}">${a}</b>`,
  (a, b) => html`${[1, 2].map((n) => html`<li>${n}${b}</li>`)}${a}`,
  (a, b) => html`${a ? html`<u>${b}</u>` : `<${typeof a}>`}`,
  function named(a, b) {
    const { length } = [a, a], half = length / 2 // return html`no`
    return html`${half}${/* } */ b}`
  },
  { method(a) { return nuages.html`é\t\`\${}$ 東京\unicode${a}` } }.method,
  (...all) => html`${all.length}${all}`,
]
const CALLED = [
  (a) => html`${a}`.toUpperCase(),
  (a) => (a ? html`<b>${a}</b>` : ''),
  (a) => html`${shout(a)}`,
  async (a) => html`${a}`,
  (a) => () => html`${a}`,
  function (a) { return html`${a}${arguments[0]}` },
  (a, html) => html`${a}`,
  (a) => { if (a) return html`${a}` },
  (a, b = shout) => { const shout = 1; return html`${a}${a}${b}${shout}` },
  (a) => html`\ud83d${a}`,
  ((a) => html`${a}`).bind(null),
]

const VALUES = ['', `<a href='x'>&"`, 'é東😀', 7, -1234567, 2 ** 40, 1.5, NaN, 10n, true, null, markSafe('<hr>'), ['<', [markSafe('<'), 1]], { a: '<' }, new Date(0)]

test('a compiled tag prints what its function returns', async (t) => {
  const source = '{% for a in values %}{% for b in values %}{% tag a b %}{% autoescape off %}{% tag b a %}{% endautoescape %}{% endfor %}{% endfor %}'
  for (const run of COMPILED) {
    for (const options of [{}, { useThousandSeparator: true, language: 'de' }]) {
      const library = new Library().simpleTag('tag', run, { params: ['...all'] })
      const expected = pageOf(source, new Library().simpleTag('tag', hidden(run)), options).render({ values: VALUES })
      t.is(await output(pageOf(source, library, options), { values: VALUES }), expected, String(run))
      t.true(markupOf(library).isReady, String(run))
    }
  }
})

test('a function whose result something else could see is only called', (t) => {
  for (const run of CALLED) t.is(markupOf(new Library().simpleTag('tag', run)), undefined, String(run))
  const blocks = [(content) => html`${content}${content}`, (content) => html`${content.length}`, (content, a) => html`${a}`, (content = '') => html`${content}`]
  for (const run of blocks) t.is(markupOf(new Library().simpleBlockTag('tag', run)), undefined, String(run))
})

test("the forms that compilers write, and another's function named html", async (t) => {
  const wrapper = (strings, ...values) => html(strings, ...values.map((value) => value ?? 'nothing'))
  const cases = [
    ['(a) => (0, n.html) `<${a}>`', nuages, '<None>', true],
    ['function(a){return(0,n.html)`<${a}>`}', nuages, '<None>', true],
    ['(a) => n.html`<${a}>`', { html: wrapper }, '<nothing>', false],
    ['(a) => n.html`<${a}${a}>`', { html: wrapper }, '<nothingnothing>', false],
    ['(a) => n.html`<${a}>`', { html: String.raw }, '&lt;null&gt;', false],
    ['(a) => { return\nn.html`<${a}>` }', nuages, '', false],
  ]
  for (const [code, namespace, expected, isReady] of cases) {
    const library = new Library().simpleTag('tag', new Function('n', `return ${code}`)(namespace))
    t.is(await output(pageOf('{% tag None %}', library)), expected, code)
    t.is(markupOf(library).isReady, isReady, code)
  }
})

test('the function is called once for each use, and may call itself', async (t) => {
  const calls = []
  const item = (name, children) => html`<li>${name}${children.map((child) => item(child, []).toUpperCase())}${calls.push(0) && ''}</li>`
  const library = new Library().simpleTag('tag', item)
  t.deepEqual(calls, [])
  t.is(await output(pageOf('{% tag "a" children %}', library), { children: ['b'] }), '<li>a&lt;LI&gt;B&lt;/LI&gt;</li>')
  t.true(markupOf(library).isReady)
  t.is(calls.length, 2 * 12)
})

test("a block tag's function runs after its body, wherever the body is printed", async (t) => {
  const source = '{% tag list %}{{ add }}{% tag list %}é{{ add }}{% endtag %}東{% endtag %}'
  const blocks = [
    [(content, list) => html`[${list.length}|${content}|${list}]`, '[2|[2|é|&lt;&lt;]東|&lt;&lt;]'],
    [(content, list) => html`[${content}${list.length}]`, '[[é2]東2]'],
  ]
  for (const [run, expected] of blocks) {
    const library = new Library().simpleBlockTag('tag', run)
    const list = []
    const data = { list, clear: () => void (list.length = 0), add: () => void list.push('<') }
    t.is(await output(pageOf(`{{ clear }}${source}`, library), data), expected)
    t.true(markupOf(library).isReady)
  }
})

const panels = () => new Library().simpleBlockTag('tag', (content, title) => html`<h2>${title}</h2>${content}.`)

test('a body may outgrow the tape, wait, and include its own template', async (t) => {
  const numbers = Array.from({ length: 5000 }, (_, at) => at)
  const long = pageOf('{% tag "😀" %}{% for n in numbers %}{{ n }}{{ late }}{% endfor %}{% endtag %}', panels())
  t.is(await output(long, { numbers }), `<h2>😀</h2>${numbers.join('')}.`)
  t.is(await awaitedOutput(long, { numbers: [1, 2], late: async () => '<' }), '<h2>😀</h2>1&lt;2&lt;.')
  const tree = '{% tag node.name %}{% for node in node.children %}{% include "tree" %}{% endfor %}{% endtag %}'
  const page = pageOf('{% include "tree" %}', panels(), { loaders: [new MemoryLoader({ tree })] })
  t.is(await output(page, { node: { name: 'a', children: [{ name: 'b', children: [{ name: 'c' }] }] } }), '<h2>a</h2><h2>b</h2><h2>c</h2>...')
})

test('a failure has its place, and leaves nothing behind', async (t) => {
  const library = new Library().simpleBlockTag('tag', (content, item) => html`${item.owner.name}${content}`)
  const page = pageOf('a\n{% tag item %}b{{ body }}{% endtag %}', library)
  const good = { item: { owner: { name: 'n' } } }
  t.is(await output(page, good), 'a\nnb')
  await eachFailure(page, { item: {} }, (error) => t.like(error, { name: 'TypeError', line: 2, column: 1 }))
  await eachFailure(page, { ...good, body: () => good.absent.name }, (error) => t.like(error, { line: 2, column: 16 }))
  t.is(await output(page, good), 'a\nnb')
})

test('moving a long body takes the same steps in every kind of render', async (t) => {
  const source = '{% tag "a" %}{{ text }}{% endtag %}{% for _ in "x" %}{% endfor %}'
  const data = { text: 'é😀'.repeat(12_800) }
  t.is((await output(pageOf(source, panels(), { limits: { steps: 302 } }), data)).length, 38_411)
  await eachFailure(pageOf(source, panels(), { limits: { steps: 299 } }), data, (error) => t.is(error.limit, 'steps'))
})

test('a tag works where errors cannot be traced or code cannot be made from strings', (t) => {
  const script = `const { Engine, Library, html } = require('nuages')
    const library = new Library().simpleTag('tag', (a) => html\`<\${a}\${a}>\`)
    const page = new Engine({ builtins: [library] }).fromString('{% tag "<" %}')
    console.log(page.render(), page.render(), page.render(), typeof new Error().stack, Error.stackTraceLimit)`
  for (const [flags, before] of [[[], ''], [[], 'Object.freeze(Error);'], [['--disallow-code-generation-from-strings'], '']]) {
    t.is(String(execFileSync(process.execPath, [...flags, '-e', before + script])), '<&lt;&lt;> <&lt;&lt;> <&lt;&lt;> string 10\n')
  }
})
