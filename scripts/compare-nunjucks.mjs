// Compares generated templates with the nunjucks package: node scripts/compare-nunjucks.mjs [count] [first seed]
import { compare } from '../__test__/nunjucks/_compare.mjs'
import { generate } from '../__test__/nunjucks/generator/index.mjs'

const [count = 50_000, first = 0] = process.argv.slice(2).map(Number)
const OTHER_MODES = [['buffer'], ['async', 'async'], ['sync'], ['stream', 'stream']]
let [rendered, differing] = [0, 0]
for (let seed = first; seed < first + count; seed++) {
  const testCase = generate(seed)
  const { wanted, difference } = await compare(testCase, ['sync', ...OTHER_MODES[seed % 4]])
  if (!wanted.failed) rendered++
  if (difference === undefined) continue
  if (differing++ < 3) console.log({ seed, ...testCase, wanted, difference })
  else console.log(`seed ${seed} differs`)
}
console.log(`${count} cases: ${rendered} rendered, ${count - rendered} were errors in Nunjucks, ${differing} differ`)
process.exitCode = differing > 0 ? 1 : 0
