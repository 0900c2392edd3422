import { writeFileSync } from 'node:fs'
import test from 'ava'
import { Jinja2, TemplateDoesNotExist, TemplateSyntaxError, VariableDoesNotExist } from 'nuages'
import { folderWith } from '../loaders/_files.mjs'
import { engineWith, render } from './_render.mjs'

test('a syntax error has its place, and says what is nearest or still open', (t) => {
  const check = (source, message, place) => {
    const error = t.throws(() => engineWith({ page: source }).getTemplate('page'), {
      instanceOf: TemplateSyntaxError,
      message,
    })
    t.deepEqual([error.templateName, error.line, error.column, error.templateDebug.during], ['page', ...place])
  }
  check('😀{% trans %}\n{% endtrans %}é{{ a|uper }}', /Did you mean 'upper'/, [2, 21, 'uper'])
  check('{% inclde "a" %}', /Did you mean 'include'/, [1, 1, '{% inclde "a" %}'])
  check('a\n{% for x in y %}{% if x %}{% endif %}', /expected {% endfor %}/, [2, 1, '{% for x in y %}'])
  check('{% for x in y %}{% endif %}', /expects 'else' or 'endfor'/, [1, 17, '{% endif %}'])
})

test("a user's exception arrives as itself, with the place and the includes that led there", (t) => {
  const thrown = new RangeError('no stock')
  const fail = () => {
    throw thrown
  }
  const engine = engineWith({ page: 'a\n{% include "row" %}', row: '{% set n = [1 % 2] %}{{ fail() }}' })
  for (let pass = 0; pass < 2; pass++) {
    t.throws(() => engine.renderToString('page', { fail }), { is: thrown, message: 'no stock' })
    t.deepEqual(
      thrown.templateStack.map(({ templateName, line, column }) => [templateName, line, column]),
      [
        ['row', 1, 25],
        ['page', 2, 4],
      ],
    )
  }
  const sneaky = {
    list: { [Symbol.iterator]: fail },
    object: { toString: fail },
    dict: Object.defineProperty({}, 'a', { get: fail, enumerable: true }),
  }
  for (const use of [
    'list|length',
    'list|list',
    '1 if list',
    'object',
    "object ~ ''",
    'dict.a',
    'dict|dictsort',
    "[dict, dict]|sort(attribute='a')",
    "dict == {'a': 1}",
    'dict|tojson',
  ]) {
    t.throws(() => render(`{{ ${use} }}`, sneaky), { is: thrown }, use)
  }
})

test('anything can be thrown', (t) => {
  for (const thrown of [undefined, null, 'text', Object.freeze(new Error('frozen'))]) {
    const fail = () => {
      throw thrown
    }
    try {
      render('{{ fail() }}', { fail })
      t.fail()
    } catch (error) {
      t.is(error, thrown)
    }
  }
})

test('a missing or broken include is reported as the loaders found it', (t) => {
  const engine = engineWith({
    a: '{% include "x" ignore missing %}\n{% include "y" %}',
    b: '{% include "c" %}',
    c: '\n{{ }}',
  })
  const missing = t.throws(() => engine.renderToString('a'), { instanceOf: TemplateDoesNotExist })
  t.like(missing, { backend: 'jinja2', templateName: 'a', line: 2, tried: [{ name: 'y' }] })
  const broken = t.throws(() => engine.renderToString('b'), { instanceOf: TemplateSyntaxError })
  t.deepEqual(
    broken.templateStack.map(({ templateName, line }) => `${templateName}:${line}`),
    ['c:2', 'b:1'],
  )
})

test('debug reloads, and refuses to print what is undefined', (t) => {
  const at = folderWith(t, { 'page.txt': '{% include "part.txt" %}', 'part.txt': '{{ "<" if not user }}' })
  const [live, cached] = [true, false].map((debug) => new Jinja2({ dirs: [at()], debug }))
  t.deepEqual(
    [live, cached].map((engine) => engine.renderToString('page.txt')),
    ['&lt;', '&lt;'],
  )
  writeFileSync(at('part.txt'), '{{ user.nmae }}')
  t.throws(() => live.renderToString('page.txt', { user: {} }), {
    instanceOf: VariableDoesNotExist,
    message: /user.nmae/,
  })
  t.is(cached.renderToString('page.txt'), '&lt;')
  cached.reset()
  t.is(cached.renderToString('page.txt', { user: {} }), '')
})

test('wrong options are refused at start-up', (t) => {
  t.throws(() => new Jinja2({ trim_blocks: true }), { message: /Did you mean 'trimBlocks'/ })
  t.throws(() => new Jinja2({ undefined: 'loud' }), { message: /must be one of/ })
  t.throws(() => new Jinja2({ autoescape: 'yes' }), { message: /must be a boolean/ })
  t.throws(() => new Jinja2({ blockStartString: '{{' }), { message: /must all differ/ })
  t.throws(() => new Jinja2({ limits: { steps: 0 } }), { message: /limits.steps/ })
})
