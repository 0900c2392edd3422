import test from 'ava'
import { CachedLoader, Engine, Loader, MemoryLoader, TemplateDoesNotExist } from 'nuages'
import { sameOrigin, SourceFinder } from '../../dist/loaders/finder.js'

class TableLoader extends Loader {
  reads = []

  constructor(rows, answer = (row) => row) {
    super()
    Object.assign(this, { rows, answer })
  }

  read(name) {
    this.reads.push(name)
    return this.answer(this.rows[name])
  }
}

const finderOf = (options) => new SourceFinder(options, 'templates')

test('hits and misses are read once, until reset', (t) => {
  const table = new TableLoader({ a: Buffer.from('\ufeffA\r\n') })
  const engine = new Engine({ loaders: [table] })
  for (let pass = 0; pass < 2; pass++) t.is(engine.renderToString(['none', 'a']), 'A\n')
  t.deepEqual(table.reads, ['none', 'a'])
  table.rows.none = 'N'
  table.reset()
  t.is(engine.renderToString(['none', 'a']), 'N')
})

test('the least recently used name is forgotten first', (t) => {
  const table = new TableLoader({ a: '', b: '', c: '' })
  const finder = finderOf({ loaders: [new CachedLoader([table], { maxEntries: 2 })] })
  for (const name of 'abacab') finder.find(name)
  t.is(table.reads.join(''), 'abcb')
})

test('a list with a cache is taken as given, and debug bypasses it', (t) => {
  const [live, kept] = [new TableLoader({ a: '' }), new TableLoader({ b: '' })]
  const loaders = [live, new CachedLoader([kept])]
  const finder = finderOf({ loaders })
  for (const name of 'bb') finder.find(name)
  t.deepEqual([finder.stable, live.reads.length, kept.reads.length], [false, 2, 1])
  const debugging = finderOf({ loaders, debug: true })
  for (const name of 'bb') debugging.find(name)
  t.is(kept.reads.length, 3)
  t.true(finderOf({ loaders: [live] }).stable)
})

test("a MemoryLoader's edits show through the cache, and leave its argument alone", (t) => {
  const sources = new Map([
    ['page', '{% include "part" %}'],
    ['part', '1'],
  ])
  const memory = new MemoryLoader(sources)
  const engine = new Engine({ loaders: [memory] })
  t.is(engine.renderToString('page'), '1')
  t.is(memory.set('part', '2'), memory)
  t.is(engine.renderToString('page'), '2')
  t.deepEqual([memory.delete('part'), memory.delete('part'), memory.list()], [true, false, ['page']])
  t.throws(() => engine.renderToString('page'), { instanceOf: TemplateDoesNotExist })
  t.is(sources.get('part'), '1')
  t.is(new MemoryLoader({}).read('constructor'), undefined)
})

test('origins of one name differ between loaders', (t) => {
  const finder = finderOf({ loaders: [new MemoryLoader({ a: '1' }), new MemoryLoader({ a: '2' })] })
  const first = finder.find('a')
  const second = finder.find('a', [first.origin])
  t.is(second.text, '2')
  t.true(sameOrigin(first.origin, finder.find('a').origin))
  t.false(sameOrigin(first.origin, second.origin))
})

test('an async loader is read once for renders that overlap, and a failure is not kept', async (t) => {
  const outage = new Error('no connection')
  const table = new TableLoader({ a: 'A' }, () => Promise.reject(outage))
  const engine = new Engine({ loaders: [table, new MemoryLoader({ b: 'B' })] })
  await t.throwsAsync(engine.getTemplateAsync('a'), { is: outage })
  table.answer = async (row) => row
  const templates = await Promise.all(['a', 'a', 'b'].map((name) => engine.getTemplateAsync(name)))
  t.deepEqual(
    templates.map((template) => template.render()),
    ['A', 'A', 'B'],
  )
  t.deepEqual(table.reads, ['a', 'a', 'b'])
  t.is(engine.renderToString('a'), 'A')
})

test('a source that is not text is an error that names the loader', (t) => {
  t.throws(() => new Engine({ loaders: [new TableLoader({ a: 5 })] }).getTemplate('a'), { message: /TableLoader gave/ })
})
