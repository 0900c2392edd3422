import { readdirSync, readFileSync } from 'node:fs'
import test from 'ava'
import { agrees, MODES, outcomesOf } from './_run.mjs'

const folder = new URL('.', import.meta.url)

for (const file of readdirSync(folder).filter((name) => name.endsWith('.jsonl'))) {
  const lines = readFileSync(new URL(file, folder), 'utf8').split('\n')
  for (const testCase of lines.filter(Boolean).map((line) => JSON.parse(line))) {
    test(`${file}: ${testCase.name}`, async (t) => {
      const { output, error, crash } = testCase
      t.not(output ?? error ?? crash, undefined, 'The case has no answer. Run scripts/cases/answer.py.')
      for (const mode of MODES) {
        for (const [turn, outcome] of (await outcomesOf(testCase, [mode, mode, mode])).entries()) {
          if (agrees(outcome, testCase)) continue
          t.deepEqual(outcome, error === undefined ? { output } : { error }, `${mode} render ${turn + 1}`)
        }
      }
    })
  }
}
