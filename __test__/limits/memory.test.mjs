// What a program drops is freed.
import test from 'ava'
import { inChild } from './_child.mjs'

/** The growth of the heap, in MB, over calls that each drop what they make. */
async function heapGrowth({ Engine, MemoryLoader }, kind) {
  const engine = new Engine()
  const sourceOf = (index) => `{{ a.name${index}|upper }}{% for b in a.list %}{{ b }}{% endfor %}`.repeat(40)
  const open = (index) =>
    kind === 'engine' ? new Engine({ loaders: [new MemoryLoader({ page: sourceOf(index) })] }).getTemplate('page') : engine.fromString(sourceOf(index))
  const heapAfter = async (first, count) => {
    for (let index = first; index < first + count; index++) {
      const template = open(index)
      template.render()
      template.render()
      await new Promise(setImmediate)
    }
    globalThis.gc()
    return process.memoryUsage().heapUsed / 2 ** 20
  }
  const before = await heapAfter(0, 80)
  return (await heapAfter(80, 120)) - before
}

for (const kind of ['template', 'engine']) {
  test(`the code of a dropped ${kind} is freed`, async (t) => {
    const { result } = await inChild(heapGrowth, [kind], ['--expose-gc'])
    t.true(result < 4, `the heap grew by ${result} MB`)
  })
}

test('native memory is freed although the owners weigh little to V8', async (t) => {
  const { megabytes } = await inChild(async ({ Engine }) => {
    const [engine, source] = [new Engine(), 'x'.repeat(2 ** 20)]
    for (let index = 0; index < 600; index++) {
      engine.fromString(source)
      await new Promise(setImmediate)
    }
  })
  t.true(megabytes < 250, `${megabytes} MB`)
})

for (const stopper of ['signal', 'deadline']) {
  test(`a ${stopper} keeps no half-read stream, and its iterators are closed`, async (t) => {
    const { result } = await inChild(async ({ Engine }, stopper) => {
      const { signal } = new AbortController()
      const engine = new Engine({ limits: stopper === 'deadline' ? { deadline: 600_000 } : {} })
      const template = engine.fromString('{% for row in rows %}{{ row }}{% endfor %}')
      const counts = { closed: 0, freed: 0 }
      const registry = new FinalizationRegistry(() => counts.freed++)
      async function* rows() {
        try {
          for (;;) yield 'x'.repeat(20_000)
        } finally {
          counts.closed++
        }
      }
      const readOnce = async () => {
        const data = { rows: rows() }
        registry.register(data)
        await template.renderToStream(data, stopper === 'signal' ? { signal } : {}).next()
      }
      for (let index = 0; index < 30; index++) await readOnce()
      for (let round = 0; round < 50 && counts.closed + counts.freed < 60; round++) {
        await new Promise((resolve) => setTimeout(resolve, 5))
        globalThis.gc()
      }
      return { ...counts, listeners: require('node:events').getEventListeners(signal, 'abort').length, registry }
    }, [stopper], ['--expose-gc'])
    t.like(result, { closed: 30, freed: 30, listeners: 0 })
  })
}
