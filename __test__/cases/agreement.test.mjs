import test from 'ava'
import { MODES, outcomesOf, revive } from './_run.mjs'
import { generate } from './generator/index.mjs'
import { generateScopes } from './generator/scopes.mjs'
import { compareAtLimit, compareRenders, liveCase, plainCase, repeated } from './live/compare.mjs'

const SEEDS = Array.from({ length: Number(process.env.AGREEMENT_SEEDS ?? 300) }, (_, index) => 1000 + index)

test('every mode and every tier agree on generated templates', async (t) => {
  let rendered = 0
  for (const seed of SEEDS) {
    const [first, ...others] = await outcomesOf(generate(seed, 'en de pl ar'), [...MODES, ...MODES])
    t.is(first.fault, undefined, `seed ${seed}`)
    for (const outcome of others) t.deepEqual(outcome, first, `seed ${seed}`)
    if (first.output !== undefined) rendered++
  }
  t.true(rendered > SEEDS.length * 0.7, `only ${rendered} cases gave output`)
})

test('every tier agrees on the names and the state that templates share', async (t) => {
  for (const seed of SEEDS) {
    const mode = MODES[seed % MODES.length]
    const [first, ...others] = await outcomesOf(generateScopes(seed), [mode, mode, mode])
    t.is(typeof first.output, 'string', `seed ${seed}`)
    t.deepEqual(others, [first, first], `seed ${seed}`)
  }
})

test('promises of the variables render as the variables do', async (t) => {
  for (const seed of SEEDS) {
    const testCase = generate(seed)
    const [expected] = await outcomesOf(testCase, ['sync'])
    // Of two errors, a wait can change which is met first.
    if (expected.error !== undefined) continue
    const promises = Object.entries(revive(testCase.data)).map(([name, value]) => [name, Promise.resolve(value)])
    const mode = seed % 2 === 0 ? 'async' : 'stream'
    const outcomes = await outcomesOf(testCase, [mode, mode], { data: Object.fromEntries(promises) })
    t.deepEqual(outcomes, [expected, expected], `seed ${seed}`)
  }
})

test('every render agrees on data that only JS has, and reads it in the same order', async (t) => {
  let rendered = 0
  for (const seed of SEEDS) {
    const { first, difference } = await compareRenders(liveCase(seed))
    t.is(difference, undefined, `seed ${seed}`)
    if (first.output !== undefined) rendered++
  }
  t.true(rendered > SEEDS.length * 0.5, `only ${rendered} cases gave output`)
})

test('every render agrees on a template that is included in many places', async (t) => {
  let rendered = 0
  for (const seed of SEEDS.filter((seed) => seed % 3 === 0)) {
    const { first, difference } = await compareRenders(repeated((seed % 2 === 0 ? liveCase : plainCase)(seed)))
    t.is(difference, undefined, `seed ${seed}`)
    if (first.output !== undefined) rendered++
  }
  t.true(rendered > SEEDS.length / 8, `only ${rendered} cases gave output`)
})

// Each case takes a search for its limit, so only one seed in so many is tried.
for (const [limit, spacing] of Object.entries({ steps: 4, depth: 15, valueSize: 15, dataDepth: 30, outputSize: 30 })) {
  test(`every render reaches limits.${limit} at the same value`, async (t) => {
    let reached = 0
    for (const seed of SEEDS.filter((seed) => seed % spacing === 0)) {
      for (const caseOf of [liveCase, plainCase]) {
        const { least, difference } = await compareAtLimit(caseOf(seed), limit)
        t.is(difference, undefined, `${caseOf.name}(${seed})`)
        if (least > 1) reached++
      }
    }
    t.true(reached > 0)
  })
}
