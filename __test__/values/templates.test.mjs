import test from 'ava'
import { Engine, markSafe } from 'nuages'

const engine = new Engine({ autoescape: false })
const render = (source, data) => engine.fromString(source).render(data)

test("Python's string methods", (t) => {
  const source = '{{ s.upper }}|{{ s.lower }}|{{ s.strip.title }}|{{ s.isdigit }}|{{ s.split.0.swapcase }}'
  t.is(render(source, { s: " it's Ab " }), " IT'S AB | it's ab |It'S Ab|False|IT'S")
  t.is(render(source, { s: 'ßΣ\x85' }), 'SSΣ\x85|ßς\x85|Ssς|False|SSς')
})

test('a list of non-ASCII text prints between other values', (t) => {
  t.is(render('{{ a }}{{ list }}{{ a }}', { a: '😀', list: ['é\u200b', '\0'] }), String.raw`😀['é\u200b', '\x00']😀`)
})

test('the result of a tz filter has the attributes of its zone', (t) => {
  const source =
    '{% load tz %}{% with z=at|timezone:"Europe/Paris" %}{{ z.tzname }} {{ z.date }} {{ z.time }}{% endwith %}'
  t.is(render(source, { at: new Date('2024-06-30T23:30:00Z') }), 'CEST July 1, 2024 1:30 a.m.')
})

test('an object whose text is safe is not escaped', (t) => {
  const widget = new (class {
    toString = () => markSafe('<input>')
  })()
  t.is(new Engine().fromString('{{ widget }}').render({ widget }), '<input>')
})

test('a template changes no built-in value', (t) => {
  const data = { list: [2, 1], map: new Map().set(1, 2), query: new URLSearchParams('b=1&a=2') }
  t.is(render('{{ list.pop }}{{ list.sort }}{{ map.clear }}{{ query.sort }}{{ list.constructor }}', data), '')
  t.deepEqual([data.list, data.map.size, String(data.query)], [[2, 1], 1, 'b=1&a=2'])
})
