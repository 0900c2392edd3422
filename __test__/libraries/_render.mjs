import assert from 'node:assert/strict'
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { buffer } from 'node:stream/consumers'
import { Engine, MemoryLoader } from 'nuages'

const WAITING = [
  (template, ...args) => template.renderAsync(...args),
  async (template, ...args) => String(await buffer(template.renderToStream(...args))),
]
const ALL = [
  async (template, ...args) => template.render(...args),
  async (template, ...args) => String(template.renderToBuffer(...args)),
  ...WAITING,
]

/** A template's first render and its later ones run different code. */
const thrice = (ways) => ways.flatMap((way) => [way, way, way])

async function agreed(ways, ...args) {
  const outputs = []
  for (const way of thrice(ways)) outputs.push(await way(...args))
  for (const output of outputs) assert.equal(output, outputs[0])
  return outputs[0]
}

/** The output that every kind of render agrees on. */
export const output = (template, data, options) => agreed(ALL, template, data, options)
export const awaitedOutput = (template, data, options) => agreed(WAITING, template, data, options)

/** Calls `inspect` with what each kind of render throws. */
export async function eachFailure(template, data, inspect) {
  for (const way of thrice(ALL)) {
    await way(template, data).then((page) => assert.fail(`It rendered: ${page}`), inspect)
  }
}

export const engineOf = (templates, options) => new Engine({ loaders: [new MemoryLoader(templates)], ...options })

/** A folder with these files, which lasts as long as the test. */
export function folderOf(t, files) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'nuages-')))
  t.teardown(() => rmSync(root, { recursive: true, force: true }))
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true })
    writeFileSync(join(root, name), content)
  }
  return root
}
