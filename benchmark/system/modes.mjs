import { Engines, Jinja2, MemoryLoader } from 'nuages'
import { createNunjucks } from '../engines/django-like.mjs'
import { createEngine, sources } from '../engines/nuages.mjs'
import { checkEquivalent } from '../equivalence.mjs'
import { cycling, interleave, median, speedRatio, warm, writeOut } from '../measure.mjs'
import { table, times } from '../publish.mjs'
import { dataSets, workloads } from '../workloads.mjs'

/** Both loops await each page, so that the difference is the render's. benny would time its own promises too. */
async function pagesIn(milliseconds, render, sets) {
  let count = 0
  for (const end = performance.now() + milliseconds; performance.now() < end; ) {
    for (const data of sets) writeOut(await render(data))
    count++
  }
  return count
}

export async function asyncCost() {
  const engine = createEngine()
  const ratios = []
  for (const workload of workloads) {
    const [template, sets] = [engine.getTemplate(workload.page), dataSets(workload)]
    const rounds = []
    while (rounds.length < 11) {
      const sync = await pagesIn(100, (data) => template.render(data), sets)
      rounds.push(sync / (await pagesIn(100, (data) => template.renderAsync(data), sets)))
    }
    ratios.push(times(median(rounds.slice(2))))
  }
  return table(['', ...workloads.map(({ id }) => id)], [['time of `renderAsync` against `render`', ...ratios]])
}

export async function jinja() {
  const engines = new Engines([{ backend: Jinja2, options: { loaders: [new MemoryLoader({ select: sources.select })] } }])
  const templates = { jinja: engines.getTemplate('select'), nunjucks: createNunjucks().getTemplate('select') }
  const sets = dataSets(workloads[0])
  checkEquivalent('The Jinja2 backend', templates.jinja.render(sets[0]), templates.nunjucks.render(sets[0]))
  const cases = Object.fromEntries(Object.entries(templates).map(([name, template]) => [name, cycling((data) => template.render(data), sets)]))
  for (const run of Object.values(cases)) warm(run, 500)
  return `The Jinja2 backend renders the select at ${times(speedRatio(await interleave(cases, 7), 'jinja', 'nunjucks'))} the speed of Nunjucks.`
}
