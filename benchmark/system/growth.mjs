import { createEngine } from '../engines/nuages.mjs'
import { cycling, interleave, speedRatio, writeOut } from '../measure.mjs'
import { table, times } from '../publish.mjs'
import { dataSets, workloads } from '../workloads.mjs'

const PARAGRAPH = '<p>{{ name }} has {% if count > 1 %}{{ count }} messages{% else %}one{% endif %}.</p>\n'
const PERSON = [{ name: 'Ada', count: 3 }]

function rows(count) {
  const template = createEngine().getTemplate('select')
  return cycling((data) => template.renderToBuffer(data), dataSets(workloads[0], count))
}

function source(count) {
  const template = createEngine().fromString(PARAGRAPH.repeat(count))
  return cycling((data) => template.renderToBuffer(data), PERSON)
}

function compilation(count) {
  const engine = createEngine()
  let serial = 0
  return () => writeOut(engine.fromString(`${PARAGRAPH.repeat(count)}{{ new${serial++} }}`).renderToBuffer(PERSON[0]))
}

function includes(count) {
  const parts = Object.fromEntries(Array.from({ length: count }, (_, index) => [`part${index}`, PARAGRAPH]))
  const page = Object.keys(parts).map((name) => `{% include "${name}" %}`).join('')
  const template = createEngine({ ...parts, page }).getTemplate('page')
  return cycling((data) => template.renderToBuffer(data), PERSON)
}

/** V8 optimises a function after so many calls, so each size is warmed by the same number of renders: the last column. */
const SUBJECTS = [
  ['rows of the select', rows, [100, 1000, 10_000], 1000],
  ['paragraphs of source, rendered', source, [10, 100, 1000], 100_000],
  ['paragraphs of source, compiled and rendered', compilation, [10, 100, 1000], 100],
  ['includes of different templates', includes, [10, 100, 1000], 100_000],
]

export async function growth() {
  const lines = []
  for (const [title, make, sizes, warmings] of SUBJECTS) {
    const cases = Object.fromEntries(sizes.map((size) => [size, make(size)]))
    for (const run of Object.values(cases)) for (let count = 0; count < warmings; count++) run()
    const results = await interleave(cases, 7)
    lines.push([title, sizes.join(', '), ...[0, 1].map((step) => times(speedRatio(results, sizes[step], sizes[step + 1])))])
  }
  return table(['ten times the', 'sizes', 'time, first step', 'second step'], lines)
}
