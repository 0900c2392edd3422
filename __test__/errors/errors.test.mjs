import test from 'ava'
import {
  Engine,
  Library,
  TemplateDoesNotExist,
  TemplateError,
  TemplateLimitError,
  TemplateSyntaxError,
  VariableDoesNotExist,
} from 'nuages'
import { awaitedOutput, eachFailure, engineOf, output } from '../libraries/_render.mjs'

const trail = (error) =>
  error.templateStack.map(({ templateName, line, column }) => `${templateName}:${line}:${column}`)
const thrower = (error) => () => {
  throw error
}

test('a syntax error names its place and marks the token', (t) => {
  const engine = engineOf({ 'a.html': 'one\n😀 {{ name|uper }} end\nthree' })
  const error = t.throws(() => engine.getTemplate('a.html'), { instanceOf: TemplateSyntaxError })
  t.true(error instanceof TemplateError)
  t.like(error, { name: 'TemplateSyntaxError', templateName: 'a.html', line: 2, column: 3 })
  const message = "Unknown filter 'uper'. Did you mean 'upper'?"
  t.is(error.message, `${message}\n  in a.html:2:3\n  2 | 😀 {{ name|uper }} end\n    |   ^^^^^^^^^^^^^^^`)
  t.deepEqual(error.templateDebug, {
    name: 'a.html',
    message,
    sourceLines: [
      [1, 'one\n'],
      [2, '😀 {{ name|uper }} end\n'],
      [3, 'three'],
    ],
    line: 2,
    before: '😀 ',
    during: '{{ name|uper }}',
    after: ' end\n',
    total: 4,
    top: 1,
    bottom: 4,
  })
})

test('templateDebug has ten lines on each side', (t) => {
  const { templateDebug } = t.throws(() => new Engine().fromString(`${'\n'.repeat(29)}{% x %}${'\n'.repeat(30)}`))
  t.like(templateDebug, { line: 30, top: 20, bottom: 41 })
  t.is(templateDebug.sourceLines.length, 21)
})

for (const [source, message] of [
  ['{% inclde "a" %}', /Did you mean 'include'/],
  ['{% static "a" %}', /Add {% load static %}/],
  ['{{ 1|intcomma }}', /Add {% load humanize %}/],
  ['{% load statics %}', /Did you mean 'static'/],
  ['{% if a %}\n{% endfor %}', /{% if %} of line 1 is open/],
  ['{% for a in b %}', /never closed: expected {% endfor %}/],
  ['{{ f(1) }}', /called by its name alone/],
]) {
  test(`advice for ${JSON.stringify(source)}`, (t) => {
    t.throws(() => new Engine().fromString(source), { instanceOf: TemplateSyntaxError, message })
  })
}

const site = (fault) => ({
  base: 'top\n{% block main %}{% endblock %}',
  page: '{% extends "base" %}\n\n{% block main %}{% for x in "ab" %} {% include "row" %}{% endfor %}{% endblock %}',
  row: `\n\n\n  ${fault} after`,
})

for (const [what, fault, message] of [
  ["a user's function", '{{ boom }}', /boom/],
  ['a Rust filter on the tape', '{{ 1|divisibleby:zero }}', /divisibleby.*divide by zero/],
  ['a Rust filter for a value', '{% with a=1|divisibleby:zero %}{% endwith %}', /divide by zero/],
  ['a missing include', '{% include "none" %}', /'none' does not exist/],
  ['a missing route', '{% url "none" %}', /none/],
]) {
  for (const debug of [false, true]) {
    test(`${what} is placed through includes and parents${debug ? ', under debug' : ''}`, async (t) => {
      const data = { zero: 0, boom: () => thrower(new Error('boom'))() }
      await eachFailure(engineOf(site(fault), { debug }).getTemplate('page'), data, (error) => {
        t.regex(error.message, message)
        t.like(error, { templateName: 'row', line: 4, column: 3 })
        t.true(fault.startsWith(error.templateDebug.during))
        // The tape is written after its callers have returned, unless `debug` is on.
        if (debug || !what.includes('tape')) t.deepEqual(trail(error), ['row:4:3', 'page:3:37', 'base:2:1', 'page:1:1'])
      })
    })
  }
}

test('a syntax error in an include names that file, then the include', async (t) => {
  await eachFailure(engineOf(site('{% nope %}')).getTemplate('page'), {}, (error) => {
    t.deepEqual(trail(error).slice(0, 2), ['row:4:3', 'page:3:37'])
  })
})

test("what a user's code throws arrives as the same object, with its place", async (t) => {
  class HttpError extends Error {}
  const mine = new HttpError('gone')
  const fail = thrower(mine)
  const library = new Library()
    .filter('fail', fail)
    .simpleTag('simple', fail)
    .simpleBlockTag('wrap', fail)
    .inclusionTag('card', 'none', fail)
    .tag('low', () => fail)
  const engine = new Engine({ builtins: [library] })
  const data = { fail, owner: Object.defineProperty({}, 'getter', { get: fail }), list: { [Symbol.iterator]: fail } }
  const sources = [
    '{{ fail }}',
    '{{ owner.getter }}',
    '{{ 1|fail }}',
    '{% simple %}',
    '{% wrap %}\n{% endwrap %}',
    '{% card %}',
    '{% low %}',
    '{% for a in list %}{% endfor %}',
  ]
  for (const [index, source] of sources.entries()) {
    await eachFailure(engine.fromString('\n'.repeat(index) + source), data, (error) => {
      t.is(error, mine)
      t.like(error, { message: 'gone', line: index + 1 }, source)
      t.is(error.stack.match(/\n {2}in /g).length, 1)
      t.is(error.templateStack.length, 1)
    })
  }
})

test('a rejection is placed where it is awaited', async (t) => {
  const mine = new Error('late')
  const page = engineOf(site('{{ a }}')).getTemplate('page')
  t.like(await t.throwsAsync(page.renderAsync({ a: () => Promise.reject(mine) }), { is: mine }), {
    templateName: 'row',
    line: 4,
  })
})

test('frozen errors and plain values are thrown as they are', async (t) => {
  for (const thrown of [Object.freeze(new Error('cold')), 'text', null, 7]) {
    await eachFailure(new Engine().fromString('{{ a }}'), { a: thrower(thrown) }, (error) => t.is(error, thrown))
  }
})

test('an error in a render inside a filter keeps its own place', async (t) => {
  const library = new Library()
    .filter('inner', () => engine.renderToString('inner'))
    .filter('later', () => engine.getTemplate('inner').renderAsync())
  const engine = engineOf({ inner: '\n{% url "x" %}', outer: '{{ 1|inner }}' }, { builtins: [library] })
  await eachFailure(engine.getTemplate('outer'), {}, (error) => t.deepEqual(trail(error), ['inner:2:1', 'outer:1:1']))
  t.deepEqual(trail(await t.throwsAsync(engine.fromString('{{ 1|later }}').renderAsync())), [
    'inner:2:1',
    '<unknown source>:1:1',
  ])
})

test('a missing template says where it was looked for', (t) => {
  const error = t.throws(() => engineOf({}).selectTemplate(['a', 'b']), { instanceOf: TemplateDoesNotExist })
  t.is(error.backend, 'django')
  t.deepEqual(error.tried[1], { name: 'b', loaderName: 'MemoryLoader', reason: 'Source does not exist' })
  t.is(error.chain.length, 2)
})

const BROKEN = {
  syntax: 'lost {% nope %}',
  user: 'lost {% with a=1 %}{% autoescape off %}{{ boom }}{% endautoescape %}{% endwith %}',
  rust: 'lost {{ 1|divisibleby:0 }} lost',
  long: `{% for x in many %}${'lost'.repeat(50)}{{ x }}{% endfor %}{{ boom }}`,
  parent: '{% extends "none" %}',
  nested: 'kept {% include "user" %}',
  endless: '{% include "endless" %}',
}
const DATA = { a: '<', many: Array(5000).fill('x'), boom: () => thrower(new Error('boom'))() }

for (const name of ['missing', 'syntax', 'user', 'rust', 'long', 'parent']) {
  for (const word of [`"${name}"`, 'name']) {
    test(`onIncludeError drops the ${name} include named by ${word}`, async (t) => {
      const source = `{{ a }}[{% include ${word} %}]{{ a }}`
      const errors = []
      const engine = engineOf(BROKEN, { onIncludeError: (error) => errors.push(error) })
      t.is(await output(engine.fromString(source), { ...DATA, name }), '&lt;[]&lt;')
      t.is(errors.length, 12)
      t.true(errors.every((error) => error.line === 1))
      for (const error of errors) t.is(error.templateName, name === 'missing' ? '<unknown source>' : name)
      for (const options of [{}, { debug: true, onIncludeError: () => t.fail() }]) {
        await eachFailure(engineOf(BROKEN, options).fromString(source), { ...DATA, name }, () => t.pass())
      }
    })
  }
}

test('onIncludeError drops only the innermost include, and takes rejections', async (t) => {
  const engine = engineOf(BROKEN, { onIncludeError() {} })
  const page = engine.fromString('[{% include "nested" %}]')
  t.is(await output(page, DATA), '[kept ]')
  t.is(await awaitedOutput(page, { boom: () => Promise.reject(new Error('late')) }), '[kept ]')
})

test("onIncludeError hides neither a limit, nor the page's own fault, nor what it throws itself", async (t) => {
  const engine = engineOf({ ...BROKEN, fine: '' }, { onIncludeError() {} })
  await eachFailure(engine.getTemplate('endless'), {}, (error) => t.true(error instanceof TemplateLimitError))
  await eachFailure(engine.fromString('{{ 1|divisibleby:0 }}{% include "fine" %}'), {}, (error) =>
    t.is(error.column, 1),
  )
  const mine = new Error('stop')
  await eachFailure(engineOf(BROKEN, { onIncludeError: thrower(mine) }).getTemplate('nested'), DATA, (error) =>
    t.is(error, mine),
  )
})

test('an error that onIncludeError throws again keeps its place', async (t) => {
  const engine = engineOf(BROKEN, { onIncludeError: (error) => thrower(error)() })
  await eachFailure(engine.getTemplate('nested'), DATA, (error) => t.like(trail(error), ['user:1:40', 'nested:1:6']))
})

test('strict names the missing variable, its place and the nearest name', async (t) => {
  const engine = new Engine({ strict: true })
  for (const [source, message] of [
    ['{{ usr }}', /'usr' does not exist. Did you mean 'user'/],
    ['{{ user.nmae|upper }}', /has no 'nmae'. Did you mean 'name'/],
    ['{% for a in usr %}{% endfor %}', /'usr'/],
    ['{% with a=usr %}{% endwith %}', /'usr'/],
    ['{{ 1|add:usr }}', /'usr'/],
  ]) {
    await eachFailure(engine.fromString(`\n${source}`), { user: { name: 'a' } }, (error) => {
      t.true(error instanceof VariableDoesNotExist)
      t.regex(error.message, message)
      t.is(error.line, 2)
    })
  }
  const tests = '{% if a.b or c == 1 %}x{% endif %}{% firstof a b "f" %}{{ a.b|default:"d" }}{{ nothing }}'
  t.is(await output(engine.fromString(tests), { nothing: null }), 'fdNone')
})

test('unknown and wrong options are refused', (t) => {
  const refuses = (run, message) => t.throws(run, { instanceOf: TypeError, message })
  refuses(() => new Engine({ autoEscape: false }), /Did you mean 'autoescape'/)
  refuses(() => new Engine({ string_if_invalid: '' }), /Did you mean 'stringIfInvalid'/)
  refuses(() => new Engine({ strict: 'yes' }), /'strict' must be a boolean/)
  refuses(() => new Engine({ limits: null }), /'limits' must be an object/)
  refuses(() => new Engine({ limits: { dept: 1 } }), /Did you mean 'depth'/)
  refuses(() => new Engine().fromString('').render({}, { timezone: 'UTC' }), /Did you mean 'timeZone'/)
  refuses(() => new Engine().fromString('').render({}, 'fr'), /object of options/)
  refuses(() => new Engine().fromString('').render([]), /object of names/)
})
