import test from 'ava'
import { Loader, markSafe, MemoryLoader, Nunjucks, TemplateDoesNotExist, TemplateSyntaxError } from 'nuages'

const SOURCES = {
  'base.njk': '<{% block a %}{% endblock %}>',
  'shop/page.njk':
    '{% extends "../base.njk" %}{% block a %}{% include "./part.njk" %}{% include "x" ignore missing %}{% endblock %}',
  'shop/part.njk': '{% from "forms.njk" import tag %}{{ tag(name) }}',
  'forms.njk': '{% macro tag(text) %}[{{ text }}]{% endmacro %}',
  'broken.njk': 'one\n  {% frob %}',
}
const engineWith = (options) => new Nunjucks({ loaders: [new MemoryLoader(SOURCES)], ...options })

test('parents, includes and imports come from the loaders', (t) => {
  const memory = new MemoryLoader(SOURCES)
  const engine = new Nunjucks({ loaders: [memory] })
  t.is(engine.renderToString('shop/page.njk', { name: '&' }), '<[&amp;]>')
  t.is(engine.renderToString('shop/page.njk', { name: markSafe('&') }), '<[&]>')
  memory.set('shop/part.njk', 'new')
  t.is(engine.renderToString('shop/page.njk'), '<new>')
})

test('options and the environment reach Nunjucks', (t) => {
  const environment = (env) => env.addFilter('twice', (text) => text + text)
  const engine = engineWith({ autoescape: false, tags: { variableStart: '[[', variableEnd: ']]' }, environment })
  t.is(engine.fromString('[[ "<" | twice ]]').render(), '<<')
  t.throws(() => engineWith({ trimBlock: true }), { message: /Did you mean 'trimBlocks'/ })
})

test('missing and broken templates give our errors', async (t) => {
  const engine = engineWith()
  const including = (name) => engine.fromString(`{% include "${name}" %}`)
  t.throws(() => including('none').render(), { instanceOf: TemplateDoesNotExist })
  await t.throwsAsync(including('none').renderAsync(), { instanceOf: TemplateDoesNotExist })
  const error = t.throws(() => including('broken.njk').render(), { instanceOf: TemplateSyntaxError })
  t.like(error, { templateName: 'broken.njk', line: 2, column: 6, templateDebug: { during: 'frob' } })
})

test('the CSRF token is asked for only if it is printed', (t) => {
  let asked = 0
  const request = Object.assign(new Request('http://shop.test/'), { csrfToken: () => `t${++asked}` })
  const render = (source) => engineWith().fromString(source).render({}, { request })
  t.is(render('{{ request.method }}'), 'GET')
  t.is(render('{{ csrf_input }}{{ csrf_token }}'), '<input type="hidden" name="csrfmiddlewaretoken" value="t1">t1')
})

test('async filters and loaders need renderAsync', async (t) => {
  class Slow extends Loader {
    read = async (name) => SOURCES[name]
  }
  const environment = (env) => env.addFilter('later', (text, done) => setImmediate(done, null, text), true)
  const engine = new Nunjucks({ loaders: [new Slow()], environment, debug: true })
  const page = await engine.getTemplateAsync('shop/page.njk')
  t.is(await page.renderAsync({ name: 'a' }), '<[a]>')
  t.throws(() => page.render(), { message: /renderAsync/ })
  t.is(await engine.fromString('{{ 1 | later }}').renderAsync(), '1')
  t.throws(() => engine.fromString('{{ 1 | later }}').render(), { message: /renderAsync/ })
})
