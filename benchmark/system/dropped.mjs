// One kind of work that drops what it makes, in a process of its own. Prints the peak of memory in each fifth.
import { setImmediate } from 'node:timers/promises'
import { Engine } from 'nuages'
import { createEngine, sources } from '../engines/nuages.mjs'
import { dataSets, workloads } from '../workloads.mjs'

const [data] = dataSets(workloads.find(({ id }) => id === 'shop'))
const engine = new Engine()
const { signal } = new AbortController()
const rows = engine.fromString('{% for row in rows %}{{ row }}{% endfor %}')

const WORK = {
  template(index) {
    const paragraph = `<p>{{ user.name${index}|upper }} {% for link in links %}{{ link.label }}{% endfor %}</p>\n`
    return engine.fromString(paragraph.repeat(20 + (index % 40))).renderAsync(data)
  },
  engine(index) {
    const shop = createEngine({ ...sources, nav: `${sources.nav}{{ tenant${index} }}` }).getTemplate('shop')
    shop.render(data)
    shop.render(data)
  },
  stream: () => rows.renderToStream({ rows: Array(5000).fill('x'.repeat(100)) }, { signal }).next(),
}

const [kind, count] = process.argv.slice(2)
const peaks = [0, 0, 0, 0, 0]
for (let index = 0; index < count; index++) {
  await WORK[kind](index)
  await setImmediate()
  const part = Math.floor((5 * index) / count)
  peaks[part] = Math.max(peaks[part], Math.round(process.memoryUsage.rss() / 2 ** 20))
}
console.log(peaks.join(', '))
