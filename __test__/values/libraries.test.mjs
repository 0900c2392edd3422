/** The dates, numbers, ids and collections of real packages. */
import { CalendarDate, parseZonedDateTime } from '@internationalized/date'
import joda from '@js-joda/core'
import test from 'ava'
import Big from 'big.js'
import BigNumber from 'bignumber.js'
import currency from 'currency.js'
import dayjs from 'dayjs'
import timezone from 'dayjs/plugin/timezone.js'
import utc from 'dayjs/plugin/utc.js'
import Decimal from 'decimal.js'
import Immutable from 'immutable'
import { DateTime, Duration } from 'luxon'
import moment from 'moment'
import mongoose from 'mongoose'
import { Engine } from 'nuages'
import * as filters from 'nuages/filters'
import { eachFailure, output } from '../libraries/_render.mjs'

dayjs.extend(utc)
dayjs.extend(timezone)

const { Decimal128, ObjectId, UUID } = mongoose.Types
const { Double, Int32, Long } = mongoose.mongo
const LOAD = '{% load humanize i18n l10n tz %}'
const OPTIONS = { autoescape: false, timeZone: 'Asia/Tokyo', now: () => new Date('2025-07-05T12:00:00Z') }
const compile = (source, options) => new Engine({ ...OPTIONS, ...options }).fromString(LOAD + source)
const render = (source, data, options) => output(compile(source, options), data)
const tests = (...conditions) => conditions.map((condition) => `{% if ${condition} %}1{% else %}0{% endif %}`).join('')

const [EARLY, LATE] = ['2025-07-04T23:30:05.120Z', '2025-09-01T01:00:00.000Z']
const DATES = {
  Luxon: (iso) => DateTime.fromISO(iso),
  'Luxon in a zone': (iso) => DateTime.fromISO(iso, { zone: 'america/new_york' }),
  'Day.js': (iso) => dayjs(iso),
  'Day.js in a zone': (iso) => dayjs(iso).tz('Europe/Paris'),
  Moment: (iso) => moment(iso),
  'Moment with an offset': (iso) => moment(iso).utcOffset(330),
  "js-joda's Instant": (iso) => joda.Instant.parse(iso),
  "js-joda's ZonedDateTime": (iso) => joda.Instant.parse(iso).atZone(joda.ZoneOffset.ofHours(-3)),
  '@internationalized/date': (iso) => parseZonedDateTime(`${iso.slice(0, -1)}[UTC]`),
}

for (const [library, make] of Object.entries(DATES)) {
  test(`${library}: every date filter and comparison is as for a Date`, async (t) => {
    const source =
      '{{ a|date }} {{ a|date:"c e U" }} {{ a|time }} {{ a|timesince }} {{ b|timeuntil }} {{ a|timesince:b }} {{ native|timeuntil:a }} ' +
      '{{ a|naturalday }} {{ a|naturaltime }} {{ a|utc }} {{ a|localtime }} {{ a|timezone:"Europe/Oslo" }} ' +
      '{% with x=a|date:"Y" %}{{ x }}{% endwith %} {{ missing|default:a|date:"j"|add:1 }} ' +
      '{% for row in rows|dictsort:"at" %}{{ row.id }}{% endfor %}' +
      tests('a < b', 'a > b', 'a <= twin', 'a == twin', 'a != twin', 'a == b', 'a < native', 'native >= b', 'b == native', 'twin in list', 'a', 'a == 1', 'a < 1')
    const dataOf = (date) => {
      const [a, b] = [date(EARLY), date(LATE)]
      return { a, b, twin: date(EARLY), native: new Date(LATE), list: [b, a], rows: [{ id: 2, at: b }, { id: 1, at: a }] }
    }
    const expected = await render(source, dataOf((iso) => new Date(iso)))
    t.regex(expected, /^July 5, 2025 2025-07-05T08:30:05.120000\+09:00 JST .* 121011001111100$/)
    t.is(await render(source, dataOf(make)), expected)
    t.is(await render(source, dataOf(make), { strict: true }), expected)
    t.is(filters.date(make(EARLY), 'Y-m-d H:i'), '2025-07-04 23:30')
  })

  test(`${library}: the value still prints itself`, async (t) => {
    const a = make(EARLY)
    t.is(await render('{{ a }}|{{ a|lower }}|{{ a|stringformat:"s" }}|{{ list }}', { a, list: [a] }), `${a}|${String(a).toLowerCase()}|${a}|[${a}]`)
  })
}

test("a library's date keeps its own members", async (t) => {
  const data = { luxon: DateTime.fromISO(EARLY, { zone: 'utc' }), day: dayjs.utc(EARLY), moment: moment.utc(EARLY) }
  t.is(await render('{{ luxon|localize }} {{ luxon.weekday }} {{ luxon.toISODate }} {{ day.daysInMonth }} {{ moment.unix }} [{{ luxon.isoformat }}]', data), 'July 4, 2025, 11:30 p.m. 5 2025-07-04 31 1751671805 []')
})

test("a date's own zone shows where the render's is off, but never the host's", async (t) => {
  const list = Object.values(DATES).map((make) => make(EARLY))
  const source = '{% localtime off %}{% for at in list %}{{ at|date:"H:i" }} {% endfor %}{% endlocaltime %}'
  t.is(await render(source, { list }), '23:30 19:30 23:30 01:30 23:30 05:00 23:30 20:30 23:30 ')
})

test('a date or a time with no zone stays as it is', async (t) => {
  const data = {
    day: joda.LocalDate.parse('2025-07-04'),
    other: new CalendarDate(2025, 7, 4),
    wall: joda.LocalDateTime.parse('2025-07-04T23:30:00.000001'),
    time: joda.LocalTime.parse('23:30'),
    month: joda.YearMonth.parse('2025-07'),
  }
  const source = `{{ day|date }}|{{ other|date }}|{{ wall|date:"c" }}|{{ time|time }}|{{ month|date }}|${tests('day == other', 'day < wall')}`
  t.is(await render(source, data), 'July 4, 2025|July 4, 2025|2025-07-04T23:30:00.000001|11:30 p.m.||10')
})

test('an invalid date, a duration and a look-alike are no dates', async (t) => {
  class Booking {
    toDate = () => new Date()
  }
  const list = [DateTime.invalid('no'), dayjs('no'), moment.invalid(), Duration.fromMillis(5), new Booking(), { toJSDate: () => new Date() }]
  t.is(await render(`{% for at in list %}{{ at|date }}${tests('at < now', 'at >= now')}{% endfor %}`, { list, now: new Date() }), '00'.repeat(6))
})

test('under strict, a date filter refuses what is no date', async (t) => {
  const names = ['date', 'time', 'timesince', 'timeuntil', 'naturalday', 'naturaltime', 'localtime', 'utc', 'timezone:"UTC"']
  for (const filter of names) {
    for (const value of ['soon', '', null, 5, new Date(NaN), dayjs('no')]) {
      for (const source of [`{{ value|${filter} }}`, `{% with x=value|${filter} %}{% endwith %}`]) {
        await eachFailure(compile(`\n${source}`, { strict: true }), { value }, (error) => {
          t.true(error.message.startsWith(`The filter '${filter.split(':')[0]}' failed: the value must be a date, not `), error.message)
          t.is(error.line, 2)
        })
      }
    }
  }
})

test('under strict, a date may be absent where the template provides for that', async (t) => {
  const source = `{{ none|date|default:"never" }} {{ gone|date|default:"never" }} [{{ gone|default:""|date }}] {% firstof none|date "-" %} ${tests('gone|date', 'none|date:"Y" != "2025"')}`
  t.is(await render(source, { none: null }, { strict: true }), 'never never [] - 01')
  t.throws(() => compile('{{ gone|default:"soon"|date }}', { strict: true }).render(), { message: /not 'soon'/ })
})

const NUMBERS = {
  'big.js': (text) => new Big(text),
  'bignumber.js': (text) => new BigNumber(text),
  Decimal128: (text) => Decimal128.fromString(text),
  'currency.js': (text) => currency(text, { precision: text.includes('.') ? 1 : 0 }),
}

for (const [library, make] of Object.entries(NUMBERS)) {
  test(`${library}: conditions and number filters are as for decimal.js`, async (t) => {
    const source =
      tests('a > 5', '5 < a', 'a < 12.6', 'a == 12.5', '12.5 == a', 'a == twin', 'a == peer', 'a > zero', 'zero', 'a', 'zero == 0', 'one in ints', 'a == "12.5"', 'a > "1"') +
      ' {{ zero|default:"free" }} {{ zero|yesno }} {{ one|pluralize }}-{{ a|pluralize }} {{ a|add:1 }} {{ a|floatformat:2 }} {{ large|floatformat:"0g" }} ' +
      '{{ large|intcomma }} {{ large|intword }} {{ large|filesizeformat }} {{ one|apnumber }} {{ one|ordinal }} {{ a|stringformat:"06.2f" }} ' +
      '{{ a|divisibleby:4 }} {{ 24|divisibleby:a }} {{ a|get_digit:1 }} {{ a|localize }} {% widthratio a 25 100 %} {{ "abc"|slice:one }} {{ "x"|rjust:a }} ' +
      '{% for row in rows|dictsort:"price" %}{{ row.id }}{% endfor %} {% blocktranslate count n=one %}one{% plural %}many{% endblocktranslate %}'
    const dataOf = (number) => {
      const [a, twin, zero, one, large] = ['12.5', '12.5', '0', '1', '1234567.5'].map(number)
      return { a, twin, zero, one, large, peer: new Decimal('12.50'), ints: [1], rows: [{ id: 2, price: a }, { id: 1, price: number('9') }] }
    }
    for (const language of ['en', 'de']) {
      const expected = await render(source, dataOf((text) => new Decimal(text)), { language })
      t.regex(expected, /^11111111011100 free no -s 13 12[.,]50 /)
      t.is(await render(source, dataOf(make), { language }), expected)
    }
  })

  test(`${library}: the value still prints itself`, async (t) => {
    t.is(await render('{{ a }} {{ a|stringformat:"5s" }} {{ list }}', { a: make('12.5'), list: [make('1')] }, { language: 'de' }), '12.5  12.5 [1]')
  })
}

test("BSON's other numbers", async (t) => {
  const data = { long: Long.fromString('9007199254740993'), int: new Int32(0), double: new Double(0.1) }
  const source = `${tests('long > 9007199254740992', 'int', 'int == 0', 'double == 0.1')} {{ long|intcomma }} {{ long|add:1 }}`
  t.is(await render(source, data), '1011 9,007,199,254,740,993 9007199254740994')
})

const Address = { city: String, zip: Number }
const Order = mongoose.model('Order', new mongoose.Schema({ billing: Address, shipping: Address }))
let made = 0
const HEX = ['65f000000000000000000001', '65f000000000000000000002']

for (const [name, make] of Object.entries({
  ObjectId: (at) => new ObjectId(HEX[at]),
  UUID: (at) => new UUID(`00000000-0000-4000-8000-00000000000${at}`),
  'a document': (at) => new Order({ _id: HEX[at] }),
  'a nested path': (at) => new Order({ billing: { zip: at } }).billing,
  'a Luxon duration': (at) => Duration.fromMillis(at),
  'an Immutable set': (at) => Immutable.Set(++made % 2 === 0 ? ['x', at] : [at, 'x']),
})) {
  test(`${name} equals another of the same value`, async (t) => {
    const rows = [0, 0, 1, 0].map((at) => ({ key: make(at) }))
    const data = { a: make(0), twin: make(0), b: make(1), rows, list: [make(1), make(0)], set: new Set([make(0)]) }
    const source =
      tests('a == twin', 'a != twin', 'a == b', 'a in list', 'b in set', 'a in set', 'a == None', 'a != gone', 'a != 7', '"x" != a') +
      ' {% regroup rows by key as groups %}{% for group in groups %}{{ group.list|length }}{% endfor %}' +
      ' {% for row in rows %}{% ifchanged row.key %}c{% else %}-{% endifchanged %}{% endfor %}'
    t.is(await render(source, data), '1001010111 211 c-cc')
  })
}

test('an id equals what its class says it does, and finds its key in a Map', async (t) => {
  const order = new Order({ _id: HEX[0], billing: { zip: 1 }, shipping: { zip: 2 } })
  const data = { order, id: new ObjectId(HEX[0]), hex: HEX[0], map: new Map([[new ObjectId(HEX[0]), 1]]) }
  const source = tests('id == hex', 'hex == id', 'id == order', 'id in map', `id == "${HEX[0]}"`, 'order.billing == order.shipping', 'order == order.billing')
  t.is(await render(source, data), '1111100')
})

test('equals is asked only of a class, and may fail on a stranger', async (t) => {
  class Money {
    #cents
    constructor(cents) {
      this.#cents = cents
    }
    equals(other) {
      return this.#cents === other.#cents
    }
  }
  class Builder {
    equals() {
      return this
    }
  }
  const data = { a: new Money(1), list: ['x', 5, {}, null, new Money(1)], builder: new Builder(), dict: { equals: () => true } }
  t.is(await render(tests('a in list', 'a != 5', 'builder == 1', 'dict == a'), data), '1100')
})
