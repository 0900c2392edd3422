/**
 * Compares Nuages with Jinja2 on generated cases, and prints each case that differs as a line of JSON.
 *
 *     node scripts/jinja2/compare.mjs [--from SEED] [--count N]
 *     node scripts/jinja2/compare.mjs --record      writes the sample that the tests keep
 *
 * `python3` must have Jinja2 3.1.
 */
import { execFileSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { parseArgs } from 'node:util'
import { agrees, MODES, outcomesOf } from '../../__test__/jinja2/_generated.mjs'
import { generate } from '../../__test__/jinja2/generator/index.mjs'

const BATCH = 1000
const SAMPLE = { size: 300, file: new URL('../../__test__/jinja2/generated.jsonl', import.meta.url) }
const ANSWER = fileURLToPath(new URL('answer-generated.py', import.meta.url))

/** Jinja2's errors where Nuages renders, by kind: docs/engine/jinja2-differences.md lists them. */
const LENIENCIES = {
  'order of mixed types': /not supported between instances/,
  'int or float of undefined': /^UndefinedError in int or float/,
  'tojson of undefined': /Undefined is not JSON serializable/,
  'undefined optional argument': /strip arg must be|slice indices must be integers or None/,
  'undefined in a searched list': /an undefined value in a search/,
  'loop.changed of undefined': /^UndefinedError in loop.changed/,
  'attribute of an if with no else': /the inline if-expression/,
  'slice of None': /'NoneType' object is not subscriptable/,
  'infinite constant': /name '(inf|nan)' is not defined/,
}

const toLines = (rows) => rows.map((row) => `${JSON.stringify(row)}\n`).join('')
const casesFrom = (first, length) => Array.from({ length }, (_, at) => generate(first + at))
const leniencyFor = (answer) => Object.keys(LENIENCIES).find((kind) => LENIENCIES[kind].test(answer.error ?? ''))

function answersTo(cases) {
  const output = execFileSync('python3', [ANSWER], { input: toLines(cases), encoding: 'utf8', maxBuffer: 2 ** 30 })
  return output.trimEnd().split('\n').map((line) => JSON.parse(line))
}

function record() {
  const answers = answersTo(casesFrom(0, SAMPLE.size)).map((answer, seed) => ({ seed, ...answer }))
  writeFileSync(SAMPLE.file, toLines(answers.filter((answer) => leniencyFor(answer) === undefined)))
}

async function compare(from, count) {
  const tally = { output: 0, error: 0, different: 0, leftOut: {} }
  for (let done = 0; done < count; done += BATCH) {
    const cases = casesFrom(from + done, Math.min(BATCH, count - done))
    for (const [at, answer] of answersTo(cases).entries()) {
      const outcomes = await outcomesOf(cases[at], MODES[cases[at].seed % MODES.length])
      const wrong = outcomes.find((outcome) => !agrees(outcome, answer))
      const leniency = wrong !== undefined && 'output' in wrong ? leniencyFor(answer) : undefined
      if (wrong === undefined) tally[Object.keys(answer)[0]]++
      else if (leniency !== undefined) tally.leftOut[leniency] = (tally.leftOut[leniency] ?? 0) + 1
      else {
        tally.different++
        console.log(JSON.stringify({ ...cases[at], ...answer, nuages: wrong }))
      }
    }
    console.error(`seeds ${from} to ${from + done + cases.length - 1}:`, JSON.stringify(tally))
  }
  process.exitCode = tally.different === 0 ? 0 : 1
}

const { values } = parseArgs({
  options: { from: { type: 'string', default: '0' }, count: { type: 'string', default: '10000' }, record: { type: 'boolean' } },
})
if (values.record) record()
else await compare(Number(values.from), Number(values.count))
