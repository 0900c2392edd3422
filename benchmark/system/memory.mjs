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
      ['a million shop pages: the peak in each fifth', peaks(1e6, (index) => shop.render(sets[index % sets.length]))],
      ['100,000 `fromString` and render: the peak in each fifth', peaks(1e5, (index) => engine.fromString(`<b>{{ v${index}|upper }}</b>`).render())],
    ],
  )
}
