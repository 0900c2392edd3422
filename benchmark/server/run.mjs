// npm run bench:server -- [--no-write]. Needs wrk, whose load costs far less of the processor than a client in Node.
import assert from 'node:assert/strict'
import { execFileSync, fork } from 'node:child_process'
import { once } from 'node:events'
import { checkEquivalent } from '../equivalence.mjs'
import { median } from '../measure.mjs'
import { amount, machine, publish, table, times } from '../publish.mjs'

const ENGINES = ['Nuages', 'Eta', 'Nunjucks']
const PAGES = ['select', 'unicode', 'shop']
const ROUNDS = 3

function load(url, seconds) {
  const report = execFileSync('wrk', ['-t1', '-c16', `-d${seconds}s`, '--latency', url], { encoding: 'utf8' })
  assert.doesNotMatch(report, /Non-2xx|Socket errors/)
  const [, p99, unit] = /99%\s+([\d.]+)(us|ms|s)/.exec(report)
  return { rate: Number(/Requests\/sec:\s+([\d.]+)/.exec(report)[1]), p99: p99 * { us: 1e-3, ms: 1, s: 1e3 }[unit] }
}

const rows = []
for (const framework of ['Express', 'Fastify']) {
  const children = ENGINES.map((engine) => fork(new URL('app.mjs', import.meta.url), [framework, engine]))
  const ports = await Promise.all(children.map(async (child) => (await once(child, 'message'))[0]))
  for (const page of PAGES) {
    const urls = ports.map((port) => `http://127.0.0.1:${port}/${page}`)
    const bodies = await Promise.all(urls.map(async (url) => (await fetch(url, { headers: { connection: 'close' } })).text()))
    bodies.forEach((body, index) => checkEquivalent(`${ENGINES[index]} on '${page}'`, body, bodies[0]))
    for (const url of urls) load(url, 1)
    const rounds = Array.from({ length: ROUNDS }, () => urls.map((url) => load(url, 2)))
    const figure = (index, key) => amount(median(rounds.map((round) => round[index][key])))
    const ratio = times(median(rounds.map(([ours, eta]) => ours.rate / eta.rate)))
    rows.push([`${framework}, ${page}`, ...ENGINES.map((_, index) => `${figure(index, 'rate')} (${figure(index, 'p99')})`), ratio])
  }
  for (const child of children) child.disconnect()
}

const head = ['requests a second (p99, ms)', ...ENGINES, 'against Eta']
publish('server', `${machine()}\n\n${table(head, rows)}`, { write: !process.argv.includes('--no-write') })
