import { runInNewContext } from 'node:vm'
import test from 'ava'
import { Temporal } from 'temporal-polyfill'
import { markSafe } from '../../dist/values/html.js'
import * as values from '../../dist/values/index.js'
import { doubled, endless, nest, within } from './_bounds.mjs'
import { decimal } from './_decimal.mjs'

const { attribute, compare, contains, equals, float, group, lengthOf, repr, settle, str } = values
const { toFloat, toInt, toList, truthy, tuple, unwrap, PendingValueError } = values

test('truth', (t) => {
  const empty = [undefined, null, 0, 0n, '', [], {}, Object.create(null), new Map(), new Set(), new Uint8Array()]
  for (const value of [...empty, markSafe(''), float(0), decimal('0.00'), new URLSearchParams(), [].values()]) {
    t.false(truthy(value), repr(value))
  }
  for (const value of [NaN, '0', [0], { a: null }, new (class {})(), new Date(0), decimal('1e-999'), endless()]) {
    t.true(truthy(value))
  }
})

test('a generator can be tested, counted and looped', (t) => {
  const letters = (function* () {
    yield* 'ab'
  })()
  t.deepEqual([truthy(letters), lengthOf(letters), toList(letters)], [true, 2, ['a', 'b']])
})

test('values of another realm', (t) => {
  const data = runInNewContext('[{ a: [] }, new Map([[1, 2]]), new Set([1]), new Date(0), new String("a")]')
  t.is(repr(data), "[{'a': []}, {1: 2}, [1], datetime.datetime(1970, 1, 1, 0, 0, tzinfo=datetime.timezone.utc), 'a']")
})

test('parsed JSON is only ever a dict', (t) => {
  const json = '{"then": 1, "toString": 2, "getTime": 3, "toStringTag": "Decimal", "__proto__": {"__html__": 4}}'
  t.is(str(JSON.parse(json)), json.replaceAll('"', "'"))
})

test('str and repr', (t) => {
  const floats = [float(1), float(-0), 1e16, 1e15 + 0.5, 1e-5, 1.5e300, NaN, -Infinity]
  t.is(repr(floats), '[1.0, -0.0, 1e+16, 1000000000000000.5, 1e-05, 1.5e+300, nan, -inf]')
  t.is(repr([undefined, true, -0, 2n ** 64n, tuple(), tuple(1)]), '[None, True, 0, 18446744073709551616, (), (1,)]')
  t.is(repr(["it's", `'"\n`]), String.raw`["it's", '\'"\n']`)
  t.deepEqual(['1.50', '1e+21', '1e-7', '-0.000001'].map(decimal).map(str), ['1.50', '1E+21', '1E-7', '-0.000001'])
  t.is(repr(group('a', [decimal('1')])), "GroupedResult(grouper='a', list=[Decimal('1')])")
  t.is(str(new URLSearchParams('a=1&a=2')), "<QueryDict: {'a': ['1', '2']}>")
  t.is(
    repr([Temporal.PlainDate.from('0099-01-02'), Temporal.PlainTime.from('03:04')]),
    '[datetime.date(99, 1, 2), datetime.time(3, 4)]',
  )
  t.is(repr([new URL('file:///a'), { toString: () => 'own' }, new Date(NaN)]), '[file:///a, own, Invalid Date]')
  t.is(repr([function secret() {}, class Shop {}]), "[<function secret>, <class 'Shop'>]")
  t.deepEqual([markSafe('a'), float(2), null].map(unwrap), ['a', 2, null])
})

test('cyclic data prints as in Python', (t) => {
  const dict = { list: [] }
  dict.list.push(dict, dict.list)
  t.is(str(dict), "{'list': [{...}, [...]]}")
  t.true(equals(dict, dict))
})

test('equality', (t) => {
  t.true(equals([1, true, float(1), undefined, 'a'], [1n, decimal('1.0'), 1, null, markSafe('a')]))
  t.true(equals({ a: 1, b: 2 }, new Map().set('b', 2).set('a', 1)))
  t.true(equals(new Date(0), Temporal.ZonedDateTime.from('1970-01-01T09:00[Asia/Tokyo]')))
  t.true(equals(attribute({ a: 1, b: 2 }, 'keys'), attribute({ b: 0, a: 0 }, 'keys')))
  const unequal = [
    [1, '1'],
    [NaN, NaN],
    [[1], tuple(1)],
    [0.1, decimal('0.1')],
    [2 ** 53, 2n ** 53n + 1n],
    [null, ''],
  ]
  for (const [a, b] of unequal) t.false(equals(a, b))
})

test('order', (t) => {
  const ascending = [
    ['\uffff', '😀'],
    [[1], [1, 0]],
    [
      [null, 1],
      [null, 2],
    ],
    [decimal('0.1'), 0.1],
    [false, 1n],
  ]
  for (const [a, b] of ascending) t.true(compare(a, b) < 0 && compare(b, a) > 0)
  for (const [a, b] of [
    [1, '1'],
    [null, null],
    [{}, {}],
    [[1], ['a']],
    [new Date(0), Temporal.Now.plainDateISO()],
  ]) {
    t.is(compare(a, b), undefined)
  }
  t.is(compare(NaN, 1), NaN)
  t.is(compare(Infinity, Infinity), 0)
})

test('membership', (t) => {
  t.true(contains(new Map().set(1, 0), true))
  t.true(contains(new Set([[1]]), [1]))
  t.true(contains(attribute({ a: 1 }, 'items'), tuple('a', 1)))
  t.false(contains({}, 'toString'))
  for (const [container, item] of [
    ['1', 1],
    [null, 1],
    [{}, []],
  ])
    t.is(contains(container, item), undefined)
})

test('int() and float()', (t) => {
  t.deepEqual([' -1_0 ', '٣٤', -1.9, true, decimal('2.5e1'), '9007199254740993'].map(toInt), [
    -10,
    34,
    -1,
    1,
    25,
    2n ** 53n + 1n,
  ])
  for (const text of ['', '1.0', '1__0', '0x1', '1'.repeat(4301), NaN]) t.is(toInt(text), 'ValueError')
  t.deepEqual([null, [], Infinity].map(toInt), ['TypeError', 'TypeError', 'OverflowError'])
  t.deepEqual(['1.', '.5e1', '-INF', 'nan', '', '1_.0', null].map(toFloat), [
    1,
    5,
    -Infinity,
    NaN,
    'ValueError',
    'ValueError',
    'TypeError',
  ])
})

test('a promise is refused at any depth, and its rejection is handled', async (t) => {
  const uses = [truthy, lengthOf, toList, toInt, str, (value) => repr({ a: [value] }), (value) => equals([value], [1])]
  for (const use of [
    ...uses,
    (value) => contains([value], 1),
    (value) => compare(value, 1),
    (value) => attribute(value, 'a'),
  ]) {
    t.throws(() => use(Promise.reject(new Error('late'))), { instanceOf: PendingValueError, name: 'TemplateError' })
  }
  t.throws(() => toList((async function* () {})()), { message: /renderAsync/ })
  await new Promise((resolve) => setImmediate(resolve))
})

test('settle copies data with its promises awaited', async (t) => {
  const rows = (async function* () {
    yield [Promise.resolve(1)]
  })()
  const data = { late: Promise.resolve(tuple(Promise.resolve(2))), rows, map: new Map().set(1, Promise.resolve(3)) }
  data.self = data
  const settled = "{'late': (2,), 'rows': [[1]], 'map': {1: 3}, 'self': {...}}"
  t.is(repr(await settle(data)), settled)
  t.is(repr(await settle(data)), settled)
  t.true(data.late instanceof Promise)
  const slow = new Promise((resolve) => setImmediate(resolve))
  await t.throwsAsync(settle([slow, Promise.reject(new Error('first')), Promise.reject(new Error('second'))]), {
    message: 'first',
  })
})

test('limits', async (t) => {
  const passes = (limit, action) => t.is(t.throws(action, { name: 'TemplateLimitError' }).limit, limit)
  const deep = () => nest(100_000, (inner) => [inner])
  for (const use of [str, equals, compare]) passes('dataDepth', () => use(deep(), deep()))
  passes('valueSize', () => str(doubled(100)))
  passes('valueSize', () => toInt(decimal('1e999999999')))
  within({ valueSize: 8000 }, () => {
    passes('valueSize', () => equals(doubled(100), doubled(100)))
    passes('valueSize', () => toList(endless()))
    passes('valueSize', () => toList('a'.repeat(1001)))
    t.is(toList('a'.repeat(1000)).length, 1000)
  })
  const forEver = (async function* () {
    yield* endless()
  })()
  await t.throwsAsync(
    within({ valueSize: 800 }, () => settle(forEver)),
    { message: /valueSize/ },
  )
  await t.throwsAsync(settle(deep()), { message: /dataDepth/ })
})
