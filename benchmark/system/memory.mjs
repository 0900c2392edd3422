import { execFileSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { createEngine } from '../engines/nuages.mjs'
import { table } from '../publish.mjs'
import { dataSets, workloads } from '../workloads.mjs'

const megabytes = () => Math.round(process.memoryUsage.rss() / 2 ** 20)

/** The peak in each fifth of one synchronous loop, with no forced collection. */
function peaks(count, run) {
  return Array.from({ length: 5 }, (_, part) => {
    let peak = 0
    for (let index = 0; index < count / 5; index++) {
      run(part * count + index)
      if (index % 500 === 0) peak = Math.max(peak, megabytes())
    }
    return peak
  }).join(', ')
}

/** As `peaks`, in a new process whose event loop turns after each call. */
function peaksAsServer(kind, count) {
  const script = fileURLToPath(new URL('dropped.mjs', import.meta.url))
  return execFileSync(process.execPath, [script, kind, String(count)], { encoding: 'utf8' }).trim()
}

async function settled() {
  for (let turn = 0; turn < 3; turn++) {
    globalThis.gc()
    await new Promise((resolve) => setTimeout(resolve, 100))
  }
  return megabytes()
}

export async function memory() {
  const engine = createEngine()
  const shop = engine.getTemplate('shop')
  const sets = dataSets(workloads.find(({ id }) => id === 'shop'))
  const huge = engine.fromString('{% for row in rows %}{{ text }}{% endfor %}')
  const before = await settled()
  huge.renderToBuffer({ rows: Array.from({ length: 100_000 }), text: 'x'.repeat(1000) })
  const after = await settled()
  return table(
    ['work', 'resident memory, MB'],
    [
      ['before and after a 100 MB page', `${before}, ${after}`],
      ['a million shop pages', peaks(1e6, (index) => shop.render(sets[index % sets.length]))],
      ['100,000 one-line templates, each compiled, rendered and dropped', peaks(1e5, (index) => engine.fromString(`<b>{{ v${index}|upper }}</b>`).render())],
      ['10,000 requests that each compile a new 3 KB template', peaksAsServer('template', 10_000)],
      ['12,000 requests that each make an engine and render the shop page twice', peaksAsServer('engine', 12_000)],
      ['20,000 streams on one signal, each dropped after its first chunk', peaksAsServer('stream', 20_000)],
    ],
  )
}
