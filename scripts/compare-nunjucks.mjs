// Compares generated templates with the nunjucks package: node scripts/compare-nunjucks.mjs [count] [first seed]
import { compare } from '../__test__/nunjucks/_compare.mjs'
import { generate } from '../__test__/nunjucks/generator/index.mjs'

const [count = 50_000, first = 0] = process.argv.slice(2).map(Number)
// A template's first render and its second run different code.
const MODES = [['sync', 'buffer'], ['async', 'async'], ['buffer', 'sync'], ['stream', 'stream']]
let [rendered, failed, differing] = [0, 0, 0]
for (let seed = first; seed < first + count; seed++) {
  const testCase = generate(seed)
  const { wanted, difference } = (await compare(testCase, MODES[seed % MODES.length])) ?? {}
  if (wanted?.error) failed++
  else if (wanted) rendered++
  if (difference === undefined) continue
  console.log(`Seed ${seed} differs.`)
  if (differing++ < 3) console.log({ ...testCase, wanted, difference })
}
console.log(`${count} cases: ${rendered} rendered, ${failed} are errors in Nunjucks, ${count - rendered - failed} grew too large to compare. ${differing} differ.`)
process.exitCode = differing > 0 ? 1 : 0
