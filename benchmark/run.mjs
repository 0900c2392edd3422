// npm run bench -- [--only ID,…] [--rounds N] [--ms N] [--no-write]. README.md describes the flags.
import { parseArgs } from 'node:util'
import { compare, prepare } from './compare.mjs'
import { engines } from './engines/index.mjs'
import { warm } from './measure.mjs'
import { amount, machine, table, times } from './publish.mjs'
import { applicationPages, workloads } from './workloads.mjs'

const { values: flags } = parseArgs({
  options: {
    only: { type: 'string' },
    rounds: { type: 'string', default: '5' },
    ms: { type: 'string', default: '100' },
    'no-write': { type: 'boolean' },
  },
})
const timing = { rounds: Number(flags.rounds), milliseconds: Number(flags.ms) }
const only = flags.only?.split(',')
const pages = [...applicationPages, ...workloads].map((page) => prepare(page, only ? engines.filter(({ role }) => role !== 'context') : engines))
const timed = pages.filter(({ id }) => only?.includes(id) ?? true)

// A server has many templates, so every engine's shared code sees every page before any is timed.
for (const page of pages) for (const { run } of page.cases) warm(run, timed.includes(page) ? 200 : 15)

const rows = []
for (const page of timed) rows.push(await compare(page, timing))
console.log(machine())
console.log(
  table(
    ['page', 'fastest engine', '`render`', '`renderToBuffer`', 'against hand-written JS'],
    rows.map((row) => [row.title, row.fastest, ...row.againstFastest.map(times), row.againstHand.map(times).join(', ')]),
  ),
)
console.log(table(['µs a page', ...rows.map(({ id }) => id)], engines.map(({ name }) => [name, ...rows.map(({ microseconds }) => (name in microseconds ? amount(microseconds[name]) : ''))])))
