import { execFile } from 'node:child_process'
import { promisify } from 'node:util'
import test from 'ava'
import { inChild } from './_child.mjs'

test.serial('a panic is an error, even in the middle of a render', async (t) => {
  const { result } = await inChild(({ Engine }) => {
    // The package never asks to compile no template at all, and Rust indexes that empty list.
    const panic = () => require('./dist/native/index.js').native.compile({}, [], undefined, 0, 0)
    const template = new Engine().fromString('a{{ value|upper }}')
    try {
      return template.render({ value: panic })
    } catch (error) {
      return [error.message, template.render({ value: 'b' }), new Engine().fromString('{{ 1 }}').render()]
    }
  })
  t.regex(result[0], /index out of bounds/)
  t.deepEqual(result.slice(1), ['aB', '1'])
})

test.serial('a full stack is an error', async (t) => {
  const { result } = await inChild(({ Engine }) => {
    const engine = new Engine({ limits: { nesting: Infinity } })
    const source = `${'{% for a in "a" %}'.repeat(300)}{{ a|upper }}${'{% endfor %}'.repeat(300)}`
    let unwound = 0
    const dive = () => {
      try {
        return dive()
      } catch (error) {
        // Thousands of frames have to go before there is room, and each try compiles the template.
        if (unwound++ > 50 && unwound % 50 !== 0) throw error
        return engine.fromString(source).render()
      }
    }
    return [dive(), engine.fromString(source).render()]
  })
  t.deepEqual(result, ['A', 'A'])
})

/** Starts workers that render for ever, or once, and waits for their ends. */
async function useWorkers(terminates) {
  const { once } = require('node:events')
  const { Worker } = require('node:worker_threads')
  const code = `
    const { parentPort, workerData } = require('node:worker_threads')
    const engine = new (require('nuages').Engine)()
    const template = engine.fromString('{% for a in rows %}{{ a|title }}{{ a|wordcount|add:1 }}{% endfor %}')
    parentPort.postMessage(template.render({ rows: ['a b'] }))
    while (workerData) template.renderToBuffer({ rows: Array(10000).fill('a b') })`
  const use = async (index) => {
    const worker = new Worker(code, { eval: true, workerData: terminates })
    const ended = once(worker, 'exit')
    const [output] = await once(worker, 'message')
    if (terminates) setTimeout(() => worker.terminate(), 7 * index)
    await ended
    return output
  }
  return [...(await Promise.all([0, 1, 2].map(use))), await use(3), await use(4)]
}

for (const [title, terminates] of [
  ['exit', false],
  ['are terminated in mid-render', true],
]) {
  test.serial(`the addon may be loaded only in workers that ${title}`, async (t) => {
    const script = `(${useWorkers})(${terminates}).then((outputs) => console.log(JSON.stringify(outputs)))`
    const { stdout } = await promisify(execFile)(process.execPath, ['-e', script])
    t.deepEqual(JSON.parse(stdout), Array(5).fill('A B3'))
  })
}

test.serial('templates render under --disallow-code-generation-from-strings', async (t) => {
  const render = async ({ Engine }) => {
    const template = new Engine().fromString('{% for a in "ab" %}{{ a|upper }}{% endfor %}')
    return [template.render(), template.render(), template.render(), await template.renderAsync()]
  }
  const { result } = await inChild(render, [], ['--disallow-code-generation-from-strings'])
  t.deepEqual(result, Array(4).fill('AB'))
})
