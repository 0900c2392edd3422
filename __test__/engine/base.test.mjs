// What every backend gets from BaseEngine.
import test from 'ava'
import { BaseEngine, Context, Engine, Engines, isSafe, Jinja2, Loader, markSafe, MemoryLoader } from 'nuages'
import { Nunjucks, RequestContext, Template, TemplateDoesNotExist } from 'nuages'
import { media, static as staticProcessor, tz } from 'nuages/context-processors'

class Braces extends BaseEngine {
  compile(source) {
    const fill = (variables) => source.replace(/\{\{ (\w+) \}\}/g, (_, name) => variables[name])
    return { render: (data, { requestVariables }) => fill({ ...data, ...requestVariables }) }
  }
}

class Slow extends Loader {
  read = async (name) => (name === 'a' ? 'A{{ n }}' : undefined)
}

const request = new Request('http://shop.test/')
const loaders = (sources = { a: 'A{{ n }}' }) => [new MemoryLoader(sources)]

for (const Backend of [Engine, Jinja2, Nunjucks, Braces]) {
  const title = (text) => `${Backend.name} ${text}`
  const both = (options) => [new Backend(options), new Engines([{ backend: Backend, options }])]

  test(title('refuses an option of the wrong type'), (t) => {
    t.true(new Backend() instanceof BaseEngine)
    for (const wrong of [{ debug: 'false' }, { appDirs: 'no' }, { name: 1 }, { staticUrl: 1 }, { contextProcessors: [1] }]) {
      t.throws(() => new Backend(wrong), { instanceOf: TypeError, message: new RegExp(`'${Object.keys(wrong)}' must be`) })
    }
    t.throws(() => new Engines([{ backend: Backend }], { debug: 'false' }), { message: /'debug' must be a boolean/ })
    t.throws(() => new Backend({ timeZone: 'Europe/Pariss' }), { message: /Did you mean 'Europe\/Paris'/ })
    t.throws(() => new Backend().fromString('').render({}, { timeZone: 'Mars' }), { message: /Unknown time zone/ })
    t.throws(() => new Backend().fromString('').render({}, { autoescape: 'no' }), { message: /must be a boolean/ })
  })

  test(title('tells the processors its quoted URLs and its zone'), (t) => {
    const options = { staticUrl: '/é s/', mediaUrl: '/ü/', timeZone: 'Asia/Tokyo' }
    const engine = new Backend({ ...options, contextProcessors: [staticProcessor, media, tz] })
    const template = engine.fromString('{{ STATIC_URL }} {{ MEDIA_URL }} {{ TIME_ZONE }}')
    t.is(template.render({}, { request }), '/%C3%A9%20s/ /%C3%BC/ Asia/Tokyo')
  })

  test(title('renders a Context and a RequestContext'), async (t) => {
    const template = new Backend().fromString('{{ a }}{{ b }}')
    const context = new Context({ a: 1, b: 0 })
    context.push({ b: 2 })
    t.is(template.render(context), '12')
    t.is(await template.renderAsync(new RequestContext(request, { a: 1 }, [({ method }) => ({ b: method })])), '1GET')
  })

  test(title('renders to a string or to bytes through an async loader'), async (t) => {
    for (const engine of both({ loaders: [new Slow()] })) {
      t.throws(() => engine.renderToString('a'), { message: /renderToStringAsync/ })
      t.is(await engine.renderToStringAsync(['none', 'a'], { n: 1 }), 'A1')
      const template = await engine.getTemplateAsync('a')
      t.is(template.source, 'A{{ n }}')
      t.deepEqual(await template.renderToBufferAsync({ n: 'é' }), Buffer.from('Aé'))
      await t.throwsAsync(engine.renderToStringAsync('none'), { instanceOf: TemplateDoesNotExist })
    }
  })

  test(title('takes a SafeString for a name, and a template for a view'), async (t) => {
    for (const engine of both({ loaders: loaders() })) {
      const template = engine.getTemplate('a')
      t.is(engine.getTemplate(markSafe('a')), template)
      t.is(await engine.selectTemplateAsync([markSafe('none'), markSafe('a')]), template)
      t.is(engine.renderToString(markSafe('a'), { n: 1 }), 'A1')
      t.is(engine.renderToString(template, { n: 2 }), 'A2')
      t.is(await engine.renderToStringAsync(engine.fromString(markSafe('B'))), 'B')
    }
  })
}

for (const Backend of [Engine, Jinja2, Nunjucks]) {
  test(`${Backend.name} takes autoescape for one render`, async (t) => {
    const sources = { page: '{% extends "base" %}', base: '{{ n }}{% include "part" %}', part: '{{ n }}' }
    const template = new Backend({ loaders: loaders(sources) }).getTemplate('page')
    for (let pass = 0; pass < 3; pass++) {
      t.is(template.render({ n: '<' }, { autoescape: false }), '<<')
      t.is(await template.renderAsync({ n: '<' }, { autoescape: false }), '<<')
      t.is(template.render({ n: '<' }), '&lt;&lt;')
    }
    const context = new Context({ n: '<' }, { autoescape: false })
    t.deepEqual([template.render(context), template.render(context, { autoescape: true })], ['<<', '&lt;&lt;'])
  })
}

test('a backend keeps the options that are not those of the base, and its own getTemplate', (t) => {
  class Themed extends Braces {
    getTemplate = (name) => super.getTemplate(`dark/${name}`)
  }
  const engine = new Themed({ loaders: loaders({ 'dark/a': 'dark' }), limits: 'its own', cache: 1 })
  t.is(engine.renderToString(['none', 'a']), 'dark')
})

test('a promise that fails while the template loads is reported to the caller', async (t) => {
  class Late extends Loader {
    read = () => new Promise((resolve) => setTimeout(resolve, 5, '{{ n }}'))
  }
  const error = new Error('no')
  await t.throwsAsync(new Engine({ loaders: [new Late()] }).renderToStringAsync('a', { n: Promise.reject(error) }), { is: error })
})

test('new Template says what to call', (t) => {
  t.throws(() => new Template('{{ a }}'), { instanceOf: TypeError, message: /fromString\(source\)/ })
})

test('a SafeString names a variable, an engine or a template in memory', (t) => {
  t.deepEqual([isSafe(markSafe('a')), isSafe('a'), isSafe(new String('a'))], [true, false, false])
  const context = new Context()
  context.set(markSafe('n'), 1)
  t.deepEqual([context.get('n'), context.get(markSafe('n')), context.has(markSafe('n'))], [1, 1, true])
  const memory = new MemoryLoader().set(markSafe('a'), '{{ n }}')
  const engines = new Engines([{ backend: Engine, options: { loaders: [memory] } }])
  t.is(engines.renderToString('a', context, { using: markSafe('django'), language: markSafe('fr') }), '1')
  t.true(memory.delete(markSafe('a')))
})
