// Jinja2 answered these seeds: see scripts/jinja2/compare.mjs.
import { readFileSync } from 'node:fs'
import test from 'ava'
import { agrees, MODES, outcomesOf } from './_generated.mjs'
import { generate } from './generator/index.mjs'

test('generated cases agree with Jinja2, in every mode', async (t) => {
  for (const line of readFileSync(new URL('generated.jsonl', import.meta.url), 'utf8').trim().split('\n')) {
    const { seed, ...answer } = JSON.parse(line)
    for (const outcome of await outcomesOf(generate(seed), MODES[seed % MODES.length])) {
      t.true(agrees(outcome, answer), JSON.stringify({ seed, answer, outcome }))
    }
  }
})
