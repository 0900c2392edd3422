// What one use of each construct adds to a render.
import { median, warm } from '../measure.mjs'
import { loopOver, USES_PER_RENDER } from './fixture.mjs'
import * as rows from './rows.mjs'

const ROUNDS = 5
const byLabel = (group) => Object.entries(group).sort(([a], [b]) => (a < b ? -1 : 1))
const GROUPS = { values: Object.entries(rows.values), tags: byLabel(rows.tags), extensions: Object.entries(rows.extensions), filters: byLabel(rows.filters) }

function nanosecondsPerUse(run, milliseconds) {
  const start = performance.now()
  let [renders, elapsed] = [0, 0]
  for (; elapsed < milliseconds; elapsed = performance.now() - start) {
    for (let turn = 0; turn < 4; turn++, renders++) run()
  }
  return (elapsed * 1e6) / renders / USES_PER_RENDER
}

/** Gives `group`, `label`, `source` and `nanoseconds` for each row whose label matches `pattern`. */
export function measureCosts({ milliseconds }, pattern = /(?:)/) {
  const all = Object.entries(GROUPS).flatMap(([group, entries]) => entries.map(([label, source]) => ({ group, label, source, run: loopOver(source) })))
  // The helpers that constructs share see them all first, as they would in an application.
  for (const { run } of all) warm(run, 5)
  const emptyLoop = { run: loopOver('') }
  const timed = [emptyLoop, ...all.filter(({ label }) => pattern.test(label))].map((row) => ({ ...row, samples: [] }))
  for (const { run } of timed) warm(run, milliseconds * 0.6)
  for (let round = 0; round < ROUNDS; round++) {
    for (const { run, samples } of timed) samples.push(nanosecondsPerUse(run, milliseconds / 5))
  }
  const [overhead, ...costs] = timed.map(({ samples }) => median(samples))
  return timed.slice(1).map(({ group, label, source }, index) => ({ group, label, source, nanoseconds: Math.max(0, costs[index] - overhead) }))
}
