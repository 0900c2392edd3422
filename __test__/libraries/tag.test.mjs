import { readFileSync } from 'node:fs'
import test from 'ava'
import * as nuages from 'nuages'
import { awaitedOutput, eachFailure, engineOf, output } from './_render.mjs'

const { html, Library, TemplateLimitError, TemplateSyntaxError } = nuages

const compile = (library, source, templates = {}) => engineOf(templates, { builtins: [library] }).fromString(source)

/** The code blocks of a section of the manual. */
function blocksOf(heading) {
  const page = readFileSync(new URL('../../docs/libraries/extending.md', import.meta.url), 'utf8')
  const section = page.split(/^#+ /m).find((text) => text.startsWith(heading))
  return Array.from(section.matchAll(/^```\w*\n(.*?)\n```/gms), ([, code]) => code)
}

function documented(heading) {
  const [code, ...rest] = blocksOf(heading)
  const library = new Library()
  new Function('library', code)(library)
  return [library, ...rest]
}

test("the manual's switch", async (t) => {
  const [library, source] = documented('Example: switch')
  const page = compile(library, source)
  const shown = async (status) => (await output(page, { order: { status, carrier: '<Post>' } })).trim()
  t.is(await shown('paid'), 'Being packed')
  t.is(await shown('packed'), 'Being packed')
  t.is(await shown(nuages.markSafe('sent')), 'Sent by &lt;Post&gt;')
  t.is(await shown(undefined), 'Waiting for payment')
  const order = Promise.resolve({ status: Promise.resolve('sent'), carrier: Promise.resolve('air') })
  t.is((await awaitedOutput(page, { order })).trim(), 'Sent by air')
  const nested =
    '{% for n in list %}{% switch n %}{% case 1 %}{% switch "a" %}{% case "a" %}A{% endswitch %}{% case 2.0 %}{{ n }}{% endswitch %}{% endfor %}'
  t.is(await output(compile(library, nested), { list: [1, 2, 3] }), 'A2')
  t.like(
    t.throws(() => compile(library, '{% switch a %}\n{% case %}{% endswitch %}')),
    { name: 'TemplateSyntaxError', line: 2 },
  )
})

test("the manual's rows", async (t) => {
  const [library, source, expected] = documented('Example: a loop')
  const page = compile(library, source)
  const teas = ['Assam', 'Ceylon', 'Sencha']
  t.is(await output(page, { teas }), expected)
  t.is(await awaitedOutput(page, { teas: Promise.resolve(teas) }), expected)
  t.is(await output(page, { teas: ['<'] }), '<p>&lt;</p>')
  t.is(await output(page), '')
  t.throws(() => compile(library, '{% rows teas by 0 as row %}{% endrows %}'), { name: 'TemplateSyntaxError', message: /by 3 as row/ })
})

const tools = new Library()
  .tag(
    'repeat',
    (tag) => {
      const count = tag.compile(tag.args[0])
      return function* (context) {
        let text = ''
        for (let index = 0, end = yield count.resolve(context); index < end; index++) {
          context.push({ index })
          text += yield tag.render(context)
          context.pop()
        }
        return text
      }
    },
    { end: 'endrepeat' },
  )
  .tag(
    'count',
    (tag) =>
      ({ renderContext }) =>
        renderContext.set(tag, (renderContext.get(tag) ?? 0) + 1).get(tag),
  )
  .tag('words', (tag) => () => html`${tag.name}|${tag.contents}|${tag.args.join('+')}`)
  .tag(
    'try',
    (attempt, rescue) =>
      function* (context) {
        try {
          return yield attempt.render(context)
        } catch {
          return yield rescue.render(context)
        }
      },
    { middle: ['rescue'], end: 'endtry' },
  )

test('a tag reads its own token', async (t) => {
  t.is(
    await output(compile(tools, "{% words  a='b c'|d  e %}")),
    'words|words  a=&#x27;b c&#x27;|d  e|a=&#x27;b c&#x27;|d+e',
  )
})

test('a part renders as often as the tag likes, with the names that it pushes', async (t) => {
  const page = compile(
    tools,
    '{% for x in "ab" %}{% repeat n|add:1 %}{{ x }}{{ index }}{% cycle "+" "-" %}{% endrepeat %}{% endfor %}{{ index }}',
  )
  t.is(await output(page, { n: 2 }), 'a0+a1-a2+b0-b1+b2-')
})

test('state lasts for one render of one template', async (t) => {
  const page = compile(tools, '{% for x in "abc" %}{% count %}{% include "i" %}{% endfor %}', { i: '({% count %})' })
  t.is(await output(page), '1(1)2(1)3(1)')
})

test('renders that interleave keep their own state', async (t) => {
  const page = compile(tools, '{% repeat 3 %}{% count %}{{ slow }}{% endrepeat %}')
  const data = (mark) => ({ slow: () => new Promise((resolve) => setImmediate(resolve, mark)) })
  t.deepEqual(await Promise.all([page.renderAsync(data('a')), page.renderAsync(data('b'))]), ['1a2a3a', '1b2b3b'])
})

test('blocks inside a part take part in inheritance', async (t) => {
  const templates = { base: '{% repeat 2 %}{% block a %}{{ index }}{% endblock %}{% endrepeat %}' }
  const page = compile(
    tools,
    '{% extends "base" %}{% block a %}{% repeat 1 %}<{{ block.super }}>{% endrepeat %}{% endblock %}',
    templates,
  )
  t.is(await output(page), '<0><0>')
})

test("a tag may catch a part's error, and the render goes on as it was", async (t) => {
  const source =
    '{% try %}lost{% with a=1 %}{% autoescape off %}{{ 1|divisibleby:0 }}{% endautoescape %}{% endwith %}{% rescue %}{{ a }}{% endtry %}{{ a }}'
  t.is(await output(compile(tools, source), { a: '<' }), '&lt;&lt;')
})

test('an expression gives plain values, and can tell a missing one', async (t) => {
  const library = new Library().tag('kinds', (tag) => {
    const expressions = tag.args.map((word) => tag.compile(word))
    return (context) =>
      JSON.stringify(expressions.map((one) => [one.resolve(context), one.resolve(context, { ignoreFailures: true })]))
  })
  t.is(await output(compile(library, '{% kinds 1.0 missing %}')), '[[1,1],["",null]]')
})

test("a tag's faults are placed at its clause", (t) => {
  t.like(
    t.throws(() => compile(tools, '\n {% repeat a|uper %}{% endrepeat %}'), { message: /Did you mean 'upper'/ }),
    { line: 2, column: 2 },
  )
  t.throws(() => compile(tools, '{% repeat %}{% endrepeat %}'), {
    instanceOf: TemplateSyntaxError,
    message: /lacks an argument/,
  })
  t.throws(() => compile(tools, '{% rescue %}'), { message: /stands only inside {% try %}/ })
  t.throws(
    () =>
      compile(
        new Library().tag('a', () => 'text'),
        '{% a %}',
      ),
    { message: /must return the function/ },
  )
})

test('a tag that does not wait for a part is told so', async (t) => {
  const library = new Library().tag('both', (tag) => (context) => `${tag.render(context)}${tag.render(context)}`, {
    end: 'end',
  })
  const page = compile(library, '{% both %}{{ a }}{% end %}')
  t.is(await output(page, { a: 1 }), '11')
  await t.throwsAsync(page.renderAsync({ a: Promise.resolve(1) }), { message: /as a generator/ })
})

test('a context cannot be used after its tag, nor popped below its start', async (t) => {
  let late
  const library = new Library()
    .tag('keep', (tag) => (context) => void (late = () => tag.render(context)), { end: 'end' })
    .tag('pop', () => (context) => context.pop())
    .tag('leak', () => (context) => context.push({ a: 1 }))
  compile(library, '{% keep %}{% end %}').render()
  t.throws(late, { message: /still rendering/ })
  await eachFailure(compile(library, '{% with a=1 %}{% pop %}{% endwith %}'), {}, (error) =>
    t.regex(error.message, /more often than push/),
  )
  t.is(await output(compile(library, '{% leak %}{{ a }}')), '')
})

test('a template that a tag includes without end meets the depth limit', async (t) => {
  const library = new Library().tag('again', () => (context) => context.include('loop'))
  await eachFailure(compile(library, '{% again %}', { loop: '{% again %}' }), {}, (error) =>
    t.true(error instanceof TemplateLimitError),
  )
})
