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

/** How many times faster than `other` are `render` and `renderToBuffer`. `render` may have a peer of its own. */
export function speedAgainst(results, other, stringPeer = other) {
  return [speedRatio(results, string.name, stringPeer), speedRatio(results, bytes.name, other)]
}

/** A page's figures, from the microseconds that each of `engines` took in each round. */
export function summarise({ id, title }, engines, results) {
  const namesOf = (wanted) => engines.filter(({ role }) => role === wanted).map(({ name }) => name)
  const microseconds = Object.fromEntries(engines.map(({ name }) => [name, medianTime(results, name)]))
  const [fastest] = namesOf('rival').sort((a, b) => microseconds[a] - microseconds[b])
  return {
    id,
    title,
    microseconds,
    fastest,
    againstFastest: speedAgainst(results, fastest),
    againstHand: byHand.name in microseconds ? speedAgainst(results, byHand.name) : undefined,
    dialectTimes: Object.fromEntries(namesOf('dialect').map((name) => [name, speedRatio(results, bytes.name, name)])),
  }
}

const runsOf = (cases) => Object.fromEntries(cases.map(({ engine, run }) => [engine.name, run]))

/** Engines that are only there for context are timed once, since no ratio rests on them. */
export async function compare(page, { rounds, milliseconds }) {
  const [others, contenders] = [true, false].map((isContext) => page.cases.filter(({ engine }) => (engine.role === 'context') === isContext))
  const summary = summarise(page, contenders.map(({ engine }) => engine), await interleave(runsOf(contenders), rounds, milliseconds))
  Object.assign(summary.microseconds, ...(await interleave(runsOf(others), 1, milliseconds)))
  return summary
}
