import test from 'ava'
import { FILTERS, pformat } from '../../dist/filters/table.js'
import { conditionalEscape, escape, escapeText, html, markSafe } from '../../dist/values/html.js'
import { isSafe } from '../../dist/text/safe.js'
import { repr, str, tuple } from '../../dist/values/index.js'
import { doubled, endless, nest, within } from '../values/_bounds.mjs'

function apply(name, value, arg, autoescape = true) {
  const language = { gettext: () => 'oui,non,peut-être' }
  return FILTERS.find((filter) => filter.name === name).run(value, arg, { autoescape, language })
}

test('escaping', (t) => {
  t.is(escapeText(`<a b="c">'&`), '&lt;a b=&quot;c&quot;&gt;&#x27;&amp;')
  t.is(escapeText(`<"'&>é`.repeat(9000)), '&lt;&quot;&#x27;&amp;&gt;é'.repeat(9000))
  t.deepEqual(
    [escape, conditionalEscape].map((use) => String(use(markSafe('<')))),
    ['&lt;', '<'],
  )
  const list = html`<ul>${['<', null].map((item) => html`<li>${item}`)}${['&', 1]}</ul>`
  t.true(isSafe(list))
  t.is(String(list), '<ul><li>&lt;<li>None&amp;1</ul>')
  t.throws(() => html('<b>'), { instanceOf: TypeError })
})

test('add', (t) => {
  t.is(apply('add', Number.MAX_SAFE_INTEGER, '2'), 2n ** 53n + 1n)
  t.is(apply('add', 1.9, 1.9), 2)
  t.is(
    repr([apply('add', tuple(1), tuple(2)), apply('add', new Set([1]), [[2]]), apply('add', 'a', 1)]),
    "[(1, 2), [1, [2]], '']",
  )
  t.deepEqual(
    [markSafe('b'), 'b'].map((arg) => isSafe(apply('add', markSafe('a'), arg))),
    [true, false],
  )
})

test('picking and slicing', (t) => {
  t.deepEqual(
    [apply('first', [undefined]), apply('last', 'a😀'), apply('last', []), apply('random', new Set('a'))],
    [null, '😀', '', 'a'],
  )
  t.is(apply('first', endless()), 0)
  t.deepEqual(
    ['1:', ':-2', '-9:9', '::-1', '::0', 'x'].map((arg) => apply('slice', '😀a😀', arg)),
    ['a😀', '😀', '😀a😀', '😀a😀', '😀a😀', '😀a😀'],
  )
  t.is(repr(apply('slice', tuple(1, 2, 3), '::-2')), '(3, 1)')
  const picked = new Set(Array.from({ length: 200 }, () => apply('random', [1, 2])))
  t.deepEqual([...picked].toSorted(), [1, 2])
  t.throws(() => apply('first', 5), { name: 'TemplateError', message: /'first'.*an integer/ })
})

test('dictsort is stable, and calls nothing', (t) => {
  const rows = [
    { k: 1, n: 'a' },
    { k: 2, n: 'b' },
    { k: 1, n: 'c' },
  ]
  t.deepEqual(
    ['dictsort', 'dictsortreversed'].map((name) =>
      apply(name, rows, 'k')
        .map(({ n }) => n)
        .join(''),
    ),
    ['acb', 'bac'],
  )
  for (const path of ['missing', 'n.upper', 'n.0', 'constructor.name', '__proto__'])
    t.is(apply('dictsort', rows, path), '')
})

test('yesno is translated', (t) => {
  t.deepEqual(
    [1, [], null].map((value) => apply('yesno', value)),
    ['oui', 'non', 'peut-être'],
  )
})

test('json_script', (t) => {
  const json = (value) => str(apply('json_script', value)).replace(/^<.*?>|<\/script>$/g, '')
  t.is(
    json(['</é\x7f\x1f\ud800', new Date(5), undefined]),
    String.raw`["\u003C/\u00e9\u007f\u001f\ud800", "1970-01-01T00:00:00.005Z", null]`,
  )
  t.is(json([new URL('file:///a'), { toJSON: () => 1 }, Buffer.from('a')]), '["file:///a", 1, [97]]')
  const loop = []
  loop.push(loop)
  t.throws(() => json(loop), { message: /contains itself/ })
})

test('pprint', (t) => {
  const words = 'word '.repeat(20)
  t.is(pformat({ b: [words], a: 1 }), `{'a': 1,\n 'b': ['${'word '.repeat(14)}'\n       '${'word '.repeat(6)}']}`)
  const loop = [1]
  loop.push(loop)
  t.is(pformat(loop), '[1, <Recursion on list with id=1>]')
  t.is(
    apply('pprint', { toString: () => BigInt(0.5) })
      .split(':', 2)
      .join(':'),
    'Error in formatting: RangeError',
  )
})

test('every filter that walks data stops at the limits', (t) => {
  const deep = nest(100_000, (inner) => ['a', inner])
  const wide = nest(100, (inner) => ['a', inner, 'b', inner])
  for (const name of ['join', 'json_script', 'pprint', 'unordered_list', 'escapeseq', 'safeseq', 'make_list']) {
    t.throws(() => apply(name, deep, ','), { message: /limits.dataDepth/ }, name)
    t.throws(() => apply(name, wide, ','), { message: /limits.valueSize/ }, name)
  }
  within({ valueSize: 8000 }, () => {
    for (const name of ['length', 'last', 'join', 'dictsort', 'slice']) {
      t.throws(() => apply(name, endless(), '1'), { message: /limits.valueSize/ }, name)
    }
    for (const seed of ['a', [1]]) {
      t.throws(() => nest(40, (value) => apply('add', value, value), seed), { message: /limits.valueSize/ })
    }
    t.throws(() => html`${doubled(100)}`, { message: /limits.valueSize/ })
  })
})
