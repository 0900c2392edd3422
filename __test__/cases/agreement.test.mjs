import test from 'ava'
import { MODES, outcomesOf } from './_run.mjs'
import { generate } from './generator/index.mjs'

const SEEDS = Array.from({ length: 300 }, (_, index) => 1000 + index)

test('every mode and both kinds of reader agree on generated templates', async (t) => {
  let rendered = 0
  for (const seed of SEEDS) {
    const [first, ...others] = await outcomesOf(generate(seed, 'en de pl ar'), [...MODES, ...MODES])
    t.is(first.fault, undefined, `seed ${seed}`)
    for (const outcome of others) t.deepEqual(outcome, first, `seed ${seed}`)
    if (first.output !== undefined) rendered++
  }
  t.true(rendered > SEEDS.length * 0.7, `only ${rendered} cases gave output`)
})
