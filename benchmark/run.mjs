// npm run bench -- [--rounds N] [--only ID] [--no-write] [--section NAME] [--django PYTHON]
import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { parseArgs } from 'node:util'
import { nunjucks } from './engines/django-like.mjs'
import { engines } from './engines/index.mjs'
import { bytes, sources, string } from './engines/nuages.mjs'
import { checkEquivalent } from './equivalence.mjs'
import { cycling, interleave, medianTime, speedRatio, warm, writeOut } from './measure.mjs'
import { amount, machine, publish, publishChart, table, times } from './publish.mjs'
import { coldStart, dataSets, workloads } from './workloads.mjs'

const { values: flags } = parseArgs({
  options: {
    rounds: { type: 'string', default: '11' },
    only: { type: 'string' },
    'no-write': { type: 'boolean' },
    section: { type: 'string', default: 'pages' },
    django: { type: 'string' },
  },
})
const rounds = Number(flags.rounds)
const isWanted = ({ id }) => flags.only === undefined || flags.only === id

const compilers = engines.map((engine) => engine.open((unchanged) => unchanged))
const pages = workloads.map((workload) => {
  const data = dataSets(workload)
  const renders = compilers.map((compile) => compile(workload.page))
  for (const each of data) {
    renders.forEach((render, index) => checkEquivalent(`${engines[index].name} on '${workload.id}'`, render(each), renders[0](each)))
  }
  const cases = Object.fromEntries(renders.map((render, index) => [engines[index].name, cycling(render, data)]))
  return { ...workload, data, cases, output: renders[0](data[0]) }
})
console.log(`All ${engines.length} engines agree on ${pages.length} pages.`)

// A server has many templates, so every engine's shared code sees every page before any is timed.
for (const { cases } of pages) for (const run of Object.values(cases)) warm(run, 150)

function summarise(title, results, peers) {
  const [fastest] = peers.map(({ name }) => name).sort((a, b) => medianTime(results, a) - medianTime(results, b))
  const [stringRatio, bytesRatio] = [string, bytes].map(({ name }) => speedRatio(results, name, fastest))
  console.log(`${title}: ${times(stringRatio)} and ${times(bytesRatio)} ${fastest}`)
  return { title, results, fastest, string: stringRatio, bytes: bytesRatio }
}

const pureJs = engines.filter(({ isOurs, isWasm }) => !isOurs && !isWasm)
const timed = pages.filter(isWanted)
const rows = []
for (const { title, cases } of timed) rows.push(summarise(title, await interleave(cases, rounds), pureJs))

/** Each start gets sources that V8 has not seen, or its cache of compiled code would serve them. */
function starting(engine, data) {
  let count = 0
  const edit = (all) => Object.fromEntries(Object.entries(all).map(([name, source]) => [name, `${source}{% if new${count++} %}{% endif %}`]))
  const start = () => engine.open(edit)(coldStart.page)(data)
  checkEquivalent(`${engine.name} at its start`, start(), pages.find(({ id }) => id === 'shop').output)
  return () => writeOut(start())
}

const cold = []
if (isWanted(coldStart)) {
  const [data] = dataSets(coldStart)
  const cases = Object.fromEntries([string, bytes, nunjucks].map((engine) => [engine.name, starting(engine, data)]))
  for (const run of Object.values(cases)) warm(run, 500)
  cold.push(summarise(coldStart.title, await interleave(cases, rounds), [nunjucks]))
}

function djangoTimes() {
  const input = JSON.stringify({ sources, pages: timed.map(({ page, data }) => [page, data]) })
  const script = fileURLToPath(new URL('real_django.py', import.meta.url))
  return JSON.parse(execFileSync(flags.django, ['-B', script], { input, maxBuffer: 1 << 28 })).map(({ output, time }, index) => {
    assert.equal(output, timed[index].output, `Django differs on '${timed[index].id}'`)
    return amount(time)
  })
}

const mean = (pick) => times(Math.exp(rows.reduce((sum, row) => sum + Math.log(pick(row)), 0) / rows.length))
const line = (row) => [row.title, row.fastest, times(row.string), times(row.bytes)]
const ratios = table(
  ['page', 'fastest pure-JS peer', '`render`', '`renderToBuffer`'],
  [...rows.map(line), ['**geometric mean**', '', mean((row) => row.string), mean((row) => row.bytes)], ...cold.map(line)],
)
const microseconds = table(
  ['µs a page', ...timed.map(({ id }) => id)],
  [
    ...engines.map(({ name, isOurs }) => [isOurs ? `\`${name}\`` : name, ...rows.map(({ results }) => amount(medianTime(results, name)))]),
    ...(flags.django ? [['Django', ...djangoTimes()]] : []),
  ],
)
const write = !flags['no-write'] && flags.only === undefined
const isMain = flags.section === 'pages'
publish(flags.section, [machine(), ratios, ...(isMain ? [microseconds] : [])].join('\n\n'), { write })
if (write && isMain) publishChart(rows)
