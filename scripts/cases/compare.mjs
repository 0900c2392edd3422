/**
 * Compares Nuages with Django on generated cases, and prints each case that differs as a line of JSON.
 *
 *     node scripts/cases/compare.mjs [--from SEED] [--count N]
 *     node scripts/cases/compare.mjs --scopes      takes the cases of generator/scopes.mjs instead
 *     node scripts/cases/compare.mjs --record      writes the sample that the tests keep
 *
 * `python3` must be able to run answer.py.
 */
import { execFileSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { isDeepStrictEqual, parseArgs } from 'node:util'
import { agrees, MODES, outcomesOf } from '../../__test__/cases/_run.mjs'
import { generate } from '../../__test__/cases/generator/index.mjs'
import { generateScopes } from '../../__test__/cases/generator/scopes.mjs'

const LANGUAGES = 'en en-gb de de-ch fr es pl ru ja ar hi zh-hans'
const BATCH = 2000
const SAMPLE = { size: 150, file: fileURLToPath(new URL('../../__test__/cases/generated.jsonl', import.meta.url)) }
const ANSWER = fileURLToPath(new URL('answer.py', import.meta.url))

const python = (args, input) => execFileSync('python3', args, { input, encoding: 'utf8', maxBuffer: 2 ** 30 })
const toLines = (cases) => cases.map((testCase) => `${JSON.stringify(testCase)}\n`).join('')

function record() {
  writeFileSync(SAMPLE.file, toLines(Array.from({ length: SAMPLE.size }, (_, seed) => generate(seed))))
  python([ANSWER, SAMPLE.file])
}

async function compare(makeCase, from, count) {
  const django = python(['-c', 'import django; print(django.__path__[0])']).trim()
  const catalogs = [`${django}/contrib/humanize/locale`, `${django}/conf/locale`]
  const tally = { output: 0, error: 0, crash: 0, different: 0 }
  for (let done = 0; done < count; done += BATCH) {
    const cases = Array.from({ length: Math.min(BATCH, count - done) }, (_, at) =>
      makeCase(from + done + at, LANGUAGES),
    )
    const answers = python([ANSWER, '-'], toLines(cases)).trimEnd().split('\n')
    for (const [at, testCase] of cases.entries()) {
      const answer = JSON.parse(answers[at])
      // Most of the time goes into compiling readers, so the modes take turns.
      const mode = MODES[(from + done + at) % MODES.length]
      const outcomes = await outcomesOf(testCase, [mode, mode, mode], { catalogs })
      const wrong = outcomes.findIndex(
        (outcome) => !agrees(outcome, answer) || !isDeepStrictEqual(outcome, outcomes[0]),
      )
      tally[wrong === -1 ? Object.keys(answer)[0] : 'different']++
      if (wrong !== -1) console.log(JSON.stringify({ ...testCase, ...answer, nuages: outcomes[wrong], turn: wrong }))
    }
    console.error(`seeds ${from} to ${from + done + cases.length - 1}:`, tally)
  }
  process.exitCode = tally.different === 0 ? 0 : 1
}

const { values } = parseArgs({
  options: {
    from: { type: 'string', default: '0' },
    count: { type: 'string', default: '10000' },
    scopes: { type: 'boolean' },
    record: { type: 'boolean' },
  },
})
if (values.record) record()
else await compare(values.scopes ? generateScopes : generate, Number(values.from), Number(values.count))
