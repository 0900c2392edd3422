import test from 'ava'
import {
  BaseEngine,
  DjangoTemplates,
  Engines,
  Jinja2,
  Loader,
  MemoryLoader,
  TemplateDoesNotExist,
  TemplateSyntaxError,
} from 'nuages'
import { folderWith } from '../loaders/_files.mjs'

class Dollars extends BaseEngine {
  compilations = 0

  compile(source) {
    this.compilations++
    return {
      render: (data, { requestVariables }) =>
        source.replace(/\$(\w+)/g, (_, name) => requestVariables?.[name] ?? data[name]),
    }
  }
}

const withSources = (backend, sources, name) => ({ backend, name, options: { loaders: [new MemoryLoader(sources)] } })
const mixed = () =>
  new Engines([
    withSources(DjangoTemplates, { both: 'django', second: '{{ n|add:1 }}', broken: '{% if %}' }),
    withSources(Jinja2, { both: 'jinja2', first: '{{ n + 2 }}', broken: 'fine' }),
  ])

test('each name goes through every engine before the next name', async (t) => {
  const engines = mixed()
  t.is(engines.renderToString('both'), 'django')
  t.is(engines.renderToString(['none', 'first', 'second'], { n: 1 }), '3')
  t.is((await engines.selectTemplateAsync(['first', 'second'])).origin.templateName, 'first')
  t.throws(() => engines.getTemplate('broken'), { instanceOf: TemplateSyntaxError })
})

test('using picks one engine', async (t) => {
  const engines = mixed()
  t.is(engines.renderToString('both', {}, { using: 'jinja2' }), 'jinja2')
  t.is((await engines.getTemplateAsync('both', { using: 'jinja2' })).render(), 'jinja2')
  t.is(engines.selectTemplate(['first', 'second'], { using: 'django' }).render({ n: 1 }), '2')
  t.is(engines.fromString('{{ 2 * 3 }}', { using: 'jinja2' }).render(), '6')
  t.true(engines.get('jinja2') instanceof Jinja2)
  t.throws(() => engines.getTemplate('both', { using: 'jinja' }), { message: /Did you mean 'jinja2'/ })
})

test('a miss holds the error of each engine and name', (t) => {
  const error = t.throws(() => mixed().selectTemplate(['a', 'b']), { instanceOf: TemplateDoesNotExist })
  t.deepEqual(
    error.chain.map(({ backend, tried }) => `${backend} ${tried[0].name}`),
    ['django a', 'jinja2 a', 'django b', 'jinja2 b'],
  )
  t.is(error.tried.length, 4)
  t.throws(() => mixed().selectTemplate([]), { instanceOf: TemplateDoesNotExist })
  t.throws(() => mixed().selectTemplate('both'), { message: /use getTemplate/ })
})

test('each backend has its own folder in apps', (t) => {
  const at = folderWith(t, { 'app/templates/a': 'django', 'app/jinja2/a': 'jinja2' })
  const configs = [DjangoTemplates, Jinja2].map((backend) => ({ backend, appDirs: true }))
  const engines = new Engines(configs, { apps: [at('app')], debug: true })
  t.deepEqual(
    engines.all().map((engine) => engine.renderToString('a')),
    ['django', 'jinja2'],
  )
  t.true(engines.debug)
})

test('contradictions are refused at start-up', (t) => {
  const refuses = (configs, message) => t.throws(() => new Engines(configs), { message })
  refuses([{ backend: Jinja2 }, { backend: Jinja2 }], /Two engines are called 'jinja2'/)
  refuses([{ backend: Jinja2, appDirs: true, options: { loaders: [] } }], /appDirs cannot be set together/)
  refuses([{ backend: Dollars, appDirs: true }], /Dollars has no app folder/)
  refuses([{ backend: Jinja2, trimBlocks: true }], /go in 'options'/)
  refuses([{ backend: 'jinja2' }], /needs a backend/)
  const twice = new Engines([
    withSources(DjangoTemplates, { a: '1' }),
    withSources(DjangoTemplates, { a: '2' }, 'mail'),
  ])
  t.is(twice.renderToString('a', {}, { using: 'mail' }), '2')
})

test('a backend of your own gets every way to render, and compiles only what changed', async (t) => {
  const memory = new MemoryLoader({ a: 'é $n' })
  const engine = new Dollars({ loaders: [memory], debug: true })
  const template = engine.selectTemplate(['none', 'a'])
  t.is(engine.name, 'dollars')
  t.deepEqual(template.renderToBuffer({ n: 1 }), Buffer.from('é 1'))
  t.is(await template.renderAsync({ n: 2 }), 'é 2')
  for await (const chunk of template.renderToStream({ n: 3 })) t.is(String(chunk), 'é 3')
  t.is(engine.getTemplate('a'), template)
  memory.set('a', 'new')
  t.deepEqual([engine.renderToString('a'), engine.compilations], ['new', 2])
  const reason = new Error('gone')
  await t.throwsAsync(template.renderAsync({}, { signal: AbortSignal.abort(reason) }), { is: reason })
})

test('a backend of your own gets the request and the processors', async (t) => {
  const request = Object.assign(new Request('http://shop.test/'), { csrfToken: () => 'token' })
  const engine = new Dollars({ contextProcessors: [async (_, { language }) => ({ code: language.code })] })
  t.is(await engine.fromString('$code $csrf_token').renderAsync({}, { request, language: 'fr' }), 'fr token')
})

test('an async loader needs the async methods', async (t) => {
  class Slow extends Loader {
    read = async (name) => (name === 'a' ? 'A' : undefined)
  }
  const engine = new Dollars({ loaders: [new Slow()] })
  t.throws(() => engine.getTemplate('none'), { message: /getTemplateAsync/ })
  t.is((await engine.selectTemplateAsync(['none', 'a'])).render(), 'A')
})
