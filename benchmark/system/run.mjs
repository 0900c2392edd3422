// npm run bench:system -- [--no-write] [SECTION…]
import { parseArgs } from 'node:util'
import { publish } from '../publish.mjs'
import { check } from './check.mjs'
import { growth } from './growth.mjs'
import { loading } from './loading.mjs'
import { memory } from './memory.mjs'
import { asyncCost, jinja } from './modes.mjs'
import { workers } from './workers.mjs'

const SECTIONS = { memory, loading, async: asyncCost, jinja, growth, workers, check }
const { values, positionals } = parseArgs({ allowPositionals: true, options: { 'no-write': { type: 'boolean' } } })

for (const name of positionals.length > 0 ? positionals : Object.keys(SECTIONS)) {
  publish(name, await SECTIONS[name](), { write: !values['no-write'] })
}
