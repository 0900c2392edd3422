/** How a template's arguments and body reach a tag's function. */
import test from 'ava'
import { html, Library, TemplateSyntaxError } from 'nuages'
import { engineOf, output } from './_render.mjs'

const show = (...args) => JSON.stringify(args)
const compile = (define, source) => engineOf({ row: '{{ text }}' }, { autoescape: false, builtins: [define(new Library())] }).fromString(source)
const withTag = (run, source, options) => compile((library) => library.simpleTag('x', run, options), source)
const call = (run, args, options) => output(withTag(run, `{% x ${args} %}`, options))

test('with no params, keywords go to the parameters of their names', async (t) => {
  const method = {
    run(a, /* (, */ b = 'h,i)', c = [1, 2]) {
      return show(a, b, c)
    },
  }
  t.is(await call((a, b = 'hi') => show(a, b), '37 b="hello"'), '[37,"hello"]')
  t.is(await call((a, b) => show(a, b), 'b=2 a=1'), '[1,2]')
  t.is(await call(method.run, '1 c=3'), '[1,"h,i)",3]')
  t.is(await call(function named(a = -1, b = null) { return show(a, b) }, 'b=2'), '[-1,2]')
  t.is(await call((context, a, b = 1) => show(a, b), '1 b=2', { takesContext: true }), '[1,2]')
  const define = (library) => library.simpleBlockTag('box', (content, size = 1) => show(content, size)).inclusionTag('row', 'row', (text = '') => ({ text }))
  t.is(await output(compile(define, '{% box size=2 %}a{% endbox %}{% row text="b" %}')), '["a",2]b')
})

test('a parameter that is for an object of keywords still gets one', async (t) => {
  t.is(await call((a, { b }) => show(a, b), '1 b=2'), '[1,2]')
  t.is(await call((a, options) => show(a, options), '1 b=2'), '[1,{"b":2}]')
  t.is(await call((a, options = null) => show(a, options), '1 b=2'), '[1,{"b":2}]')
  t.is(await call((a, options = {}) => show(a, options), '1 options=2'), '[1,{"options":2}]')
  t.is(await call((a, options) => show(a, options?.options), '1 options=2'), '[1,2]')
  t.is(await call(show, '1 args=2'), '[1,{"args":2}]')
  t.is(await call(show.bind(undefined, 0), '1 hx-get="/" @click=2 x-on:a.b=3'), '[0,1,{"hx-get":"/","@click":2,"x-on:a.b":3}]')
})

test('params may have rest and keyword parameters', async (t) => {
  for (const [params, args, expected] of [
    [['a', '*rest'], '1 2 3', '[1,[2,3]]'],
    [['a', '*rest', '**others'], 'a=1', '[1,[],{}]'],
    [['a', '*rest', 'only', '**others'], '1 2 data-z=3 only=4 rest=5', '[1,[2],4,{"data-z":3,"rest":5}]'],
    [['a', '...rest'], '1 2 3', '[1,2,3]'],
    [['a', '**others', '...rest'], '1 2 3 z=4', '[1,{"z":4},2,3]'],
    [['a', 'b', '**others'], '__proto__=1', '[null,null,{"__proto__":1}]'],
  ]) {
    t.is(await call(show, args, { params }), expected)
  }
})

test('arguments that do not fit are syntax errors', (t) => {
  for (const [run, params, args, message] of [
    [(a, colour = 'red') => a + colour, undefined, '1 color=2', /no free parameter 'color'.* option params. Did you mean 'colour'/],
    [(a, b = 1) => a + b, undefined, 'b=2', /needs its argument 'a'/],
    [(a, rest, only) => a + rest + only, ['a', '*rest', 'only'], '1 2 3', /needs its argument 'only'/],
    [show, ['a', '**others'], '1 2', /at most 1 argument\(s\), not 2/],
    [show, ['a', '**others'], '1 a=2', /'a' is given twice/],
    [show, ['a', '...rest'], '1 ...rest=2', /no argument '...rest'/],
    [show, ['*rest'], 'hx-get=1', /no argument 'hx-get'/],
  ]) {
    t.throws(() => withTag(run, `{% x ${args} %}`, { params }), { instanceOf: TemplateSyntaxError, message })
  }
  for (const params of [['*'], ['*a', '...b'], ['**a', '**b'], ['...a', 'b']]) {
    t.throws(() => withTag(show, '', { params }), { instanceOf: TypeError, message: /A tag's params/ })
  }
})

const SOURCE = '😀 {% if %}{{ a|nothing }} {# "b" #}\r\n{% endfor %}{{ <\n'

test('a raw body arrives as it is written', async (t) => {
  const define = (library) => library.simpleBlockTag('code', (source, kind) => html`${kind}:${source}`, { raw: true })
  t.is(await output(compile(define, `é{% code "x" %}${SOURCE}{%endcode%}{% code 1 as y %}{% endcode %}{{ y }}`)), `é${html`x:${SOURCE}`}1:`)
  t.throws(() => compile(define, '\n{% code 1 %}'), { message: /code %} is never closed: expected {% endcode %}/ })
})

test('each clause of a low-level raw tag has its source', async (t) => {
  const tag = (...clauses) => (context) => show(clauses.map(({ name, body }) => [name, body]), clauses[0].render(context))
  const define = (library) => library.tag('tabs', tag, { middle: ['tab'], end: 'endtabs', raw: true })
  t.is(await output(compile(define, `😀{% tabs %}${SOURCE}{% tab %}{{ b }}{% endtabs %}`)), `😀${show([['tabs', SOURCE], ['tab', '{{ b }}']], SOURCE)}`)
  t.throws(() => new Library().tag('tabs', tag, { raw: true }), { message: /needs an 'end'/ })
})
