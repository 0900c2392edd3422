import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { sources } from './engines/nuages.mjs'

/** The microseconds that Django itself takes for each of the plain pages, by id. Its output must equal ours exactly. */
export function djangoTimes(python, pages) {
  const input = JSON.stringify({ sources, pages: pages.map(({ page, data }) => [page, data]) })
  const script = fileURLToPath(new URL('real_django.py', import.meta.url))
  const results = JSON.parse(execFileSync(python, ['-B', script], { input, maxBuffer: 1 << 28 }))
  results.forEach(({ output }, index) => assert.equal(output, pages[index].output, `Django differs on '${pages[index].id}'`))
  return new Map(results.map(({ time }, index) => [pages[index].id, time]))
}
