/** The benchmark is not timed here. These tests keep it complete and runnable. */
import test from 'ava'
import { prepare } from '../../benchmark/compare.mjs'
import { loopOver, templates } from '../../benchmark/costs/fixture.mjs'
import * as rows from '../../benchmark/costs/rows.mjs'
import { engines } from '../../benchmark/engines/index.mjs'
import { checkEquivalent } from '../../benchmark/equivalence.mjs'
import { asCode, costColumnsIn, costTables } from '../../benchmark/report.mjs'
import { applicationPages } from '../../benchmark/workloads.mjs'
import { KINDS } from '../cases/_builtins.mjs'

const withIncluded = (source) => source + (templates[/(?:include|component) "(\w+)"/.exec(source)?.[1]] ?? '')

for (const [kind, { names, use }] of Object.entries(KINDS)) {
  test(`benchmark/costs/rows.mjs has a row for each of the ${kind}`, (t) => {
    const hasRow = (name) => Object.entries(rows[kind]).some(([label, source]) => label.split(',')[0] === name && use(name).test(withIncluded(source)))
    t.true(names.length > 30)
    t.deepEqual(names.filter((name) => !hasRow(name)), [])
  })
}

test('every row of the table of costs renders, and each prints what it is meant to time', (t) => {
  const isSilent = (source) => /^;+$/.test(String(loopOver(source)()))
  const silent = Object.values(rows).flatMap(Object.entries).filter(([, source]) => isSilent(source) && !/ as \w+ %\}$/.test(source))
  t.deepEqual(silent.map(([label]) => label).sort(), ['a missing key', 'a missing variable', 'comment', 'debug', 'if, a missing key', 'load'])
})

test('every version of each application page gives the same output', (t) => {
  for (const page of applicationPages) t.true(prepare(page, engines).cases.length >= 4, page.id)
})

test('a page that escapes less, or ends early, is not equivalent', (t) => {
  t.notThrows(() => checkEquivalent('peer', '<p>&#39;&#60;</p>', '<p>&#x27;&lt;</p>\n'))
  t.throws(() => checkEquivalent('peer', '<p><</p>', '<p>&lt;</p>', { escapesLess: true }), { message: /peer differs/ })
  t.throws(() => checkEquivalent('peer', '<p>a', '<p>a</p>'), { message: /peer differs/ })
})

test("the table of costs keeps another Node's column", (t) => {
  const source = asCode('{{ a|cut:" | " }}')
  const written = costTables([{ group: 'filters', label: 'cut', source }], [{ title: 'Node 20, ns', figures: new Map([[source, '1,200']]) }])
  const [{ title, figures }] = costColumnsIn(written)
  t.deepEqual([title, figures.get(source)], ['Node 20, ns', '1,200'])
})
