import test from 'ava'
import { AppDirectoriesLoader, ArchiveLoader, CachedLoader, Engine, FileSystemLoader, MemoryLoader } from 'nuages'
import { folderWith } from './_files.mjs'

const bracketing = (Base) =>
  class extends Base {
    read(name) {
      const source = super.read(name)
      return source === undefined ? undefined : `[${source}]`
    }
  }

test('overriding read takes effect in every built-in loader', (t) => {
  const at = folderWith(t, { 'app/templates/a': 'A' })
  const render = (Base, args, options) => new Engine({ loaders: [new (bracketing(Base))(...args)], ...options }).renderToString('a')
  t.is(render(FileSystemLoader, [at('app/templates')]), '[A]')
  t.is(render(FileSystemLoader, [], { dirs: [at('app/templates')] }), '[A]')
  t.is(render(AppDirectoriesLoader, [], { apps: [at('app')] }), '[A]')
  t.is(render(MemoryLoader, [{ a: 'A' }]), '[A]')
  t.is(render(CachedLoader, [[new MemoryLoader({ a: 'A' })]]), '[A]')
  const zip = new URL('site.zip', import.meta.url)
  const name = 'site/page.html'
  const engine = new Engine({ loaders: [new (bracketing(ArchiveLoader))(zip)] })
  t.is(engine.getTemplate(name).source, `[${new ArchiveLoader(zip).read(name)}]`)
})

test('a template keeps its origin, and still extends one of its name', (t) => {
  const at = folderWith(t, { 'one/a': '{% extends "a" %}{% block b %}x{{ block.super }}{% endblock %}', 'two/a': '{% block b %}xx{% endblock %}' })
  const asked = []
  class Replacing extends FileSystemLoader {
    read(name) {
      asked.push(name)
      return super.read(name)?.replace(/\bx+/, (found) => found.toUpperCase())
    }
  }
  const template = new Engine({ dirs: [at('none'), at('one'), at('two')], loaders: [new Replacing()] }).getTemplate('a')
  t.deepEqual([template.render(), template.origin.name, asked], ['XXX', at('one/a'), ['a', 'a']])
})

test('an override may refuse, redirect, supply or decode', (t) => {
  const at = folderWith(t, { 'two/a': 'A', 'two/secret': 'S', 'two/packed': Buffer.from([0xff]) })
  class Choosy extends FileSystemLoader {
    read(name) {
      if (name === 'secret') return undefined
      if (name === 'packed') return 'unpacked'
      return super.read(name === 'alias' ? 'a' : name) ?? 'fallback'
    }
  }
  const engine = new Engine({ dirs: [at('one'), at('two')], loaders: [new Choosy()] })
  t.deepEqual(['a', 'alias', 'other', 'packed'].map((name) => engine.renderToString(name)), ['A', 'A', 'fallback', 'unpacked'])
  t.throws(() => engine.getTemplate('secret'), { name: 'TemplateDoesNotExist' })
})

test('after an await, super.read still looks where the calling engine would', async (t) => {
  const at = folderWith(t, { 'one/a': '1', 'two/a': '2' })
  class Waiting extends FileSystemLoader {
    async read(name) {
      await new Promise(setImmediate)
      return super.read(name === 'alias' ? 'a' : name)
    }
  }
  const loader = new Waiting()
  const engines = ['one', 'two'].map((dir) => new Engine({ dirs: [at(dir)], loaders: [loader] }))
  const pages = engines.flatMap((engine) => [engine.renderToStringAsync('a'), engine.renderToStringAsync('alias')])
  t.deepEqual(await Promise.all(pages), ['1', '1', '2', '2'])
})

test('overriding list takes effect', (t) => {
  const at = folderWith(t, { 'page.html': '' })
  class Listing extends FileSystemLoader {
    list = () => super.list().map((name) => `theme/${name}`)
  }
  const engine = new Engine({ dirs: [at('.')], loaders: [new Listing()], debug: true })
  t.throws(() => engine.getTemplate('theme/pag.html'), { message: /Did you mean 'theme\/page.html'/ })
})
