// Compiles a page in every engine that has a version of it, checks that they agree, and times them.
import { dataSets } from './data.mjs'
import { byHand } from './engines/index.mjs'
import { bytes, string } from './engines/nuages.mjs'
import { checkEquivalent } from './equivalence.mjs'
import { cycling, interleave, medianTime, speedRatio } from './measure.mjs'

/** Gives the page with its `data`, its first `output`, and a case to `run` for each of the engines that has it. */
export function prepare(page, engines) {
  const data = dataSets(page)
  const versions = engines.map((engine) => ({ engine, render: engine.compile(page) })).filter(({ render }) => render)
  const expected = data.map((each) => String(versions[0].render(each)))
  for (const { engine, render } of versions) {
    data.forEach((each, index) => checkEquivalent(`${engine.name} on '${page.id}'`, render(each), expected[index], engine))
  }
  return { ...page, data, output: expected[0], cases: versions.map(({ engine, render }) => ({ engine, run: cycling(render, data) })) }
}

const runsOf = (cases) => Object.fromEntries(cases.map(({ engine, run }) => [engine.name, run]))

/** Engines that are only there for context are timed once, since no ratio rests on them. */
export async function compare({ id, title, cases }, { rounds, milliseconds }) {
  const withRole = (...roles) => cases.filter(({ engine }) => roles.includes(engine.role))
  const results = await interleave(runsOf(withRole('ours', 'dialect', 'baseline', 'rival')), rounds, milliseconds)
  const [once] = await interleave(runsOf(withRole('context')), 1, milliseconds)
  const microseconds = { ...Object.fromEntries(Object.keys(results[0]).map((name) => [name, medianTime(results, name)])), ...once }
  const [fastest] = Object.keys(runsOf(withRole('rival'))).sort((a, b) => microseconds[a] - microseconds[b])
  const against = (other) => (other in microseconds ? [string, bytes].map(({ name }) => speedRatio(results, name, other)) : [])
  const dialects = withRole('dialect').map(({ engine }) => [engine.name, speedRatio(results, bytes.name, engine.name)])
  return { id, title, microseconds, fastest, againstFastest: against(fastest), againstHand: against(byHand.name), dialects: Object.fromEntries(dialects) }
}
