import { execFileSync } from 'node:child_process'
import { median } from '../measure.mjs'
import { amount, table, times } from '../publish.mjs'

function loadTime(name) {
  const script = `const start = performance.now(); require('${name}'); console.log(performance.now() - start)`
  return Number(execFileSync(process.execPath, ['-e', script], { cwd: new URL('../..', import.meta.url) }))
}

export function loading() {
  const rounds = Array.from({ length: 21 }, () => ['nuages', 'nunjucks'].map(loadTime))
  const [ours, theirs] = [0, 1].map((index) => amount(median(rounds.map((round) => round[index]))))
  return table(['`require`, ms', 'Nunjucks', 'time against Nunjucks'], [[ours, theirs, times(median(rounds.map(([a, b]) => a / b)))]])
}
