import { EventEmitter } from 'node:events'
import { IncomingMessage, Server } from 'node:http'
import { Socket } from 'node:net'
import { Readable } from 'node:stream'
import { runInNewContext } from 'node:vm'
import test from 'ava'
import { Temporal } from 'temporal-polyfill'
import { markSafe } from '../../dist/values/html.js'
import * as values from '../../dist/values/index.js'
import { endless } from './_bounds.mjs'
import { decimal } from './_decimal.mjs'

const { attribute, attributeAfterRead, attributeNames, callInTemplate, float, group, repr, str, ZonedDate } = values
const path = (owner, names) => names.split('.').reduce(attribute, owner)

test('a key wins over a method, and a string key over an int', (t) => {
  t.is(attribute({ items: 3 }, 'items'), 3)
  t.is(attribute({ items: undefined }, 'items'), undefined)
  t.is(repr(attribute({ a: 1 }, 'items')), "dict_items([('a', 1)])")
  t.is(path({ a: 1 }, 'keys.0'), undefined)
  const map = new Map().set('size', 'L').set(1, 'int').set('1', 'text').set(2n, 'big')
  t.deepEqual(
    ['size', '1', '01', '2', '3'].map((name) => attribute(map, name)),
    ['L', 'text', 'int', 'big', undefined],
  )
  t.is(repr(attribute(new Map().set(1, 2), 'values')), 'dict_values([2])')
})

test('strings and iterables are indexed', (t) => {
  t.is(attribute('😀ab', '1'), 'a')
  t.is(attribute(markSafe('😀'), '0'), '😀')
  t.is(attribute('😀', 'length'), 1)
  t.is(attribute(new Set('ab'), '1'), 'b')
  t.is(attribute(endless(), '5'), 5)
  t.is(attribute([1], '1'), undefined)
  t.deepEqual(attribute(' a\x1cb\ufeff ', 'split'), ['a', 'b\ufeff'])
  t.deepEqual(attribute('a\r\n\nb\u2028', 'splitlines'), ['a', '', 'b'])
  t.deepEqual(
    ['grouper', 'list', '0'].map((name) => attribute(group('g', 'l'), name)),
    ['g', 'l', 'g'],
  )
})

test('a query string gives the last value of a key', (t) => {
  const query = new URLSearchParams('a=1&b=x y*&a=2&sort=up')
  t.is(attribute(query, 'a'), '2')
  t.is(attribute(query, 'sort'), 'up')
  t.is(attribute(query, 'urlencode'), 'a=1&a=2&b=x+y%2A&sort=up')
  t.is(repr(path(query, 'lists.0')), "('a', ['1', '2'])")
  t.is(repr(attribute(query, 'dict')), "{'a': '2', 'b': 'x y*', 'sort': 'up'}")
})

test('dates answer in their own zone', (t) => {
  const names = ['day', 'hour', 'microsecond', 'weekday', 'isoformat', 'timestamp', 'date', 'time', 'tzinfo']
  const read = (date) => names.map((name) => str(attribute(date, name))).join(' ')
  const tokyo = '1 8 250007 0 2024-04-01T08:30:00.250007+09:00 1711927800.250007 2024-04-01 08:30:00.250007 Asia/Tokyo'
  const date = new Date('2024-03-31T23:30:00Z')
  t.is(read(date), '31 23 0 6 2024-03-31T23:30:00+00:00 1711927800.0 2024-03-31 23:30:00 UTC')
  t.is(read(Temporal.ZonedDateTime.from('2024-04-01T08:30:00.250007[Asia/Tokyo]')), tokyo)
  t.is(read(new ZonedDate(date.getTime() + 250, 7, 'Asia/Tokyo', 32400, true)), tokyo)
  t.is(attribute(Temporal.PlainDate.from('2024-04-01'), 'hour'), undefined)
  t.is(attribute(Temporal.Instant.fromEpochNanoseconds(-1000n), 'microsecond'), 999999)
})

test("users' classes show their fields, getters, methods and statics", (t) => {
  class Basket extends Array {
    static label = 'basket'
    get top() {
      return this.at(-1)
    }
    total() {
      return this.length
    }
  }
  class Gift extends Basket {}
  class Socket extends EventEmitter {
    describe() {}
  }
  const gift = Gift.of(4, 5)
  t.is(attribute(gift, 'top'), 5)
  t.is(callInTemplate(gift, attribute(gift, 'total'), '?'), 2)
  t.is(attribute(Gift, 'label'), 'basket')
  t.is(attribute(Gift, 'of'), undefined)
  t.is(attribute(gift, 'pop'), undefined)
  t.is(attribute(new Socket(), 'describe'), Socket.prototype.describe)
  t.is(attribute(new Proxy({}, { get: (_, key) => (key === 'made' ? 1 : undefined) }), 'made'), 1)
  t.is(path(JSON.parse('{"constructor": {"prototype": 7}}'), 'constructor.prototype'), 7)
  t.true(['top', 'total', 'length'].every((name) => attributeNames(gift).includes(name)))
  t.false(['pop', 'constructor'].some((name) => attributeNames(gift).includes(name)))
})

test('a getter runs once', (t) => {
  let runs = 0
  const owner = {
    get nothing() {
      return void runs++
    },
  }
  t.is(attributeAfterRead(owner, 'nothing', owner.nothing), undefined)
  t.is(attribute(owner, 'nothing'), undefined)
  t.is(runs, 2)
})

test('no method of a built-in prototype is reached', (t) => {
  const timer = setTimeout(() => {})
  clearTimeout(timer)
  const owners = [
    [{}, [1], 'a', 1, 1n, Symbol('s'), new Map(), new Set(), new Date(0), /a/, new Error('e'), new WeakRef({})],
    [() => {}, async () => {}, class {}, endless(), (async function* () {})(), [].values(), 'a'.matchAll(/a/g)],
    [Buffer.from('a'), new URL('file:///a'), new URLSearchParams(), new URLSearchParams().keys(), new Headers()],
    [
      new Response(''),
      new FormData(),
      new AbortController(),
      new ReadableStream(),
      new Intl.Collator().resolvedOptions(),
    ],
    [new EventEmitter(), Readable.from([]), new IncomingMessage(new Socket()), new Socket(), timer],
    [Temporal.Now.instant(), Temporal.PlainDate.from('2020-01-01'), Temporal.Duration.from('P1D')],
    [markSafe('a'), float(1), group(1, []), attribute({}, 'keys'), attribute(new Date(0), 'date')],
    runInNewContext('[{}, [1], new Map(), new Date(0), function () {}, (function* () {})()]'),
  ].flatMap((row) => Array.from(row))
  for (const owner of [...owners, new Server()]) {
    for (let holder = Object.getPrototypeOf(owner); holder !== null; holder = Object.getPrototypeOf(holder)) {
      for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(holder))) {
        if (typeof value === 'function' && !Object.hasOwn(Object(owner), name)) {
          t.not(attribute(owner, name), value, name)
          t.not(attributeAfterRead(owner, name, value), value, name)
        }
      }
    }
    for (const name of ['constructor', 'prototype', '__proto__', 'caller', 'callee', 'arguments']) {
      t.is(attribute(owner, name), undefined, name)
    }
  }
  t.is(attribute(decimal('1'), 'constructor'), undefined)
  t.is(attribute(runInNewContext('(function () { return arguments })()'), 'callee'), undefined)
})

test('the data of built-in classes is reached', (t) => {
  t.is(attribute(new URL('file:///a'), 'pathname'), '/a')
  t.is(attribute(new Response('', { status: 201 }), 'status'), 201)
  t.is(attribute(new RangeError('e'), 'name'), 'RangeError')
  t.is(attribute(new Set([1]), 'size'), 1)
  t.is(attribute(new Uint8Array(2), 'length'), 2)
  t.is(attribute(Temporal.PlainDate.from('2020-01-01'), 'daysInMonth'), 31)
})

test('polluted prototypes give nothing', (t) => {
  const owners = runInNewContext('Object.prototype.admin = 1; Array.prototype.extra = 1; [{}, [], new (class {})()]')
  for (const owner of owners) for (const name of ['admin', 'extra']) t.is(attribute(owner, name), undefined)
})

test('a direct read agrees with the rule, but for the listed names', (t) => {
  const moment = Temporal.ZonedDateTime.from('2024-04-01T08:30:00.250007[UTC]')
  const owners = [
    '😀',
    markSafe('😀'),
    [1],
    new Map().set('size', 9),
    moment,
    float(1),
    new ZonedDate(0, 0, 'UTC', 0, true),
  ]
  for (const owner of owners) {
    for (const name of attributeNames(owner).filter((name) => !values.UNINLINABLE_NAMES.includes(name))) {
      if (!['undefined', 'function'].includes(typeof owner[name])) t.is(attribute(owner, name), owner[name], name)
    }
  }
})

test('what is called, and what is not', (t) => {
  const call = (fn) => callInTemplate('owner', fn, 'invalid')
  const marked = Object.assign(() => 1, { doNotCallInTemplates: true, altersData: true })
  t.is(
    call(
      Object.freeze(function () {
        return this
      }),
    ),
    'owner',
  )
  t.is(
    call((given = 2) => given),
    2,
  )
  t.is(
    call((needed) => needed),
    'invalid',
  )
  t.is(call(Object.assign(() => 1, { altersData: true })), 'invalid')
  t.is(call(attribute([], 'count')), 'invalid')
  for (const fn of [marked, class {}, Object.freeze(class {}), Map]) t.is(call(fn), fn)
})
