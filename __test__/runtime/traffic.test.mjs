// A template gets lean readers while it is rendered rarely, and inlined ones while it is busy.
import test from 'ava'
import { Engine } from 'nuages'
import { withRealTraffic } from '../_tiers.mjs'

const other = new Engine().fromString('')
const HELPER = /\breadAttribute\b/

/** For each gap: renders that many other pages and then this one, and notes whether a helper read its attribute. */
function readsByHelper(source, gaps, more = {}) {
  const page = new Engine().fromString(source)
  let stack
  const record = { get name() { return ({ stack } = new Error()), 'Ann' } }
  return withRealTraffic(() =>
    gaps.map((gap) => {
      for (let count = 0; count < gap; count++) other.render()
      if (!page.render({ record, ...more }).startsWith('Ann')) throw new Error('The page is wrong.')
      return HELPER.test(stack) ? 'helper' : 'in place'
    }),
  )
}

test('the gap before its second render gives a template its first tier', (t) => {
  t.deepEqual(readsByHelper('{{ record.name }}', [0, 0, 0]), ['helper', 'in place', 'in place'])
  t.deepEqual(readsByHelper('{{ record.name }}', [0, 100, 100]), ['helper', 'helper', 'helper'])
})

test('one odd gap changes nothing, and a run of them changes the tier', (t) => {
  const busy = [0, 0, 0, 0, 0]
  t.deepEqual(readsByHelper('{{ record.name }}', [...busy, 100, 0, 100, 0]).slice(5), Array(4).fill('in place'))
  t.deepEqual(readsByHelper('{{ record.name }}', [...busy, 100, 100, 100, 100]).slice(-2), ['in place', 'helper'])
  t.deepEqual(readsByHelper('{{ record.name }}', [0, 100, 0, 0, 0, 0]).slice(-2), ['helper', 'in place'])
})

test('a long page is inlined however rarely it is rendered', (t) => {
  const source = '{{ record.name }}{% for n in numbers %}{{ n }}{% endfor %}'
  t.deepEqual(readsByHelper(source, [0, 100, 100], { numbers: Array(2000).fill(1) }), ['helper', 'helper', 'in place'])
})
