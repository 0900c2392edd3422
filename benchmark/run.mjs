// npm run bench -- [--only ID,…] [--costs PATTERN] [--rounds N] [--ms N] [--no-write] [--django PYTHON]. See README.md.
import { writeFileSync } from 'node:fs'
import { parseArgs } from 'node:util'
import { coldStart, components, freshProcess, selectTag } from './cases/against-one.mjs'
import { govuk } from './cases/govuk.mjs'
import { largeSite } from './cases/large-site.mjs'
import { chart } from './chart.mjs'
import { compare, prepare } from './compare.mjs'
import { measureCosts } from './costs/index.mjs'
import { engines } from './engines/index.mjs'
import { warm } from './measure.mjs'
import { adminPage } from './pages/admin/index.mjs'
import { amount, docs, machine, publish, published, publishedVersions } from './publish.mjs'
import { djangoTimes } from './real-django.mjs'
import { againstOneTable, asCode, costColumnsIn, costTables, dialectTable, ratioTable, timeTable } from './report.mjs'
import { applicationPages, workloads } from './workloads.mjs'

const AGAINST_ONE = { 'select-tag': selectTag, inline: components, fresh: freshProcess, cold: coldStart, govuk }
const IDS = [...[...applicationPages, ...workloads].map(({ id }) => id), 'admin', 'site', ...Object.keys(AGAINST_ONE), 'costs']

const { values: flags } = parseArgs({
  options: {
    only: { type: 'string' },
    costs: { type: 'string' },
    rounds: { type: 'string', default: '21' },
    ms: { type: 'string', default: '60' },
    'no-write': { type: 'boolean' },
    django: { type: 'string' },
  },
})
const timing = { rounds: Number(flags.rounds), milliseconds: Number(flags.ms) }
const only = flags.only?.split(',') ?? (flags.costs === undefined ? undefined : ['costs'])
const isWanted = (id) => only?.includes(id) ?? true
const unknown = only?.find((id) => !IDS.includes(id))
if (unknown !== undefined) throw new Error(`--only has no '${unknown}'. It takes: ${IDS.join(', ')}.`)
if (!(timing.rounds >= 1 && timing.milliseconds > 0)) throw new Error('--rounds and --ms take positive numbers.')

const major = parseInt(process.versions.node)
const versions = publishedVersions()
const write = !flags['no-write'] && only === undefined && versions.includes(major)
if (!versions.includes(major)) console.log(`docs/speed.md has no section for Node ${major}, so nothing will be written.`)

const admin = adminPage(flags.django ?? 'python3')
if (!admin && isWanted('admin')) console.log("The admin's page is skipped. Give --django a Python that has Django 6.1.")
const isPlain = ({ id }) => workloads.some((page) => page.id === id)

async function timePages() {
  const all = [...applicationPages, ...(admin ? [admin] : []), ...workloads]
  if (!all.some(({ id }) => isWanted(id))) return []
  const pages = all.map((page) => prepare(page, engines.filter(({ role }) => role !== 'context' || only === undefined)))
  const timed = pages.filter(({ id }) => isWanted(id))
  // A server has many templates, so every engine's shared code sees every page before any is timed.
  for (const { cases } of pages) for (const { run } of cases) warm(run, 15)
  const rows = []
  for (const page of timed) {
    console.log(`Timing ${page.title}`)
    for (const { engine, run } of page.cases) warm(run, engine.role === 'context' ? 50 : (page.warmUp ?? 150))
    rows.push(await compare(page, timing))
  }
  const django = flags.django && only === undefined ? djangoTimes(flags.django, timed.filter(isPlain)) : new Map()
  for (const { id, microseconds } of rows) if (django.has(id)) microseconds.Django = django.get(id)
  return rows
}

const pages = await timePages()
const measured = isWanted('costs') ? measureCosts(timing, flags.costs && new RegExp(flags.costs)) : []
// These come last, since they leave a large heap.
const site = isWanted('site') ? [await largeSite(timing)] : []
const cases = []
for (const [id, measure] of Object.entries(AGAINST_ONE)) if (isWanted(id)) cases.push(await measure(timing))

const groups = { 'Application pages': [...pages.filter((page) => !isPlain(page)), ...site], 'Plain pages': pages.filter(isPlain) }
const rows = Object.values(groups).flat()
const tables = [machine(), ...(rows.length > 0 ? [ratioTable(rows), dialectTable(rows), timeTable(rows)] : []), cases.length > 0 && againstOneTable(cases)]
publish(`node ${major}`, tables.filter(Boolean).join('\n\n'), { write })
if (write && major === Math.max(...versions)) writeFileSync(docs('speed.svg'), chart(groups))

if (measured.length > 0) {
  const costs = measured.map((cost) => ({ ...cost, source: asCode(cost.source) }))
  const own = { title: `Node ${major}, ns`, figures: new Map(costs.map(({ source, nanoseconds }) => [source, amount(Math.round(nanoseconds))])) }
  const others = write ? costColumnsIn(published('costs')).filter(({ title }) => title !== own.title) : []
  publish('costs', costTables(costs, [...others, own].sort((a, b) => b.title.localeCompare(a.title))), { write })
}
