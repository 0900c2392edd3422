import test from 'ava'
import { Engine, markSafe, TemplateError } from 'nuages'
import * as filters from 'nuages/filters'
import { folderOf } from '../libraries/_render.mjs'

const { createFilters } = filters
const NOW = new Date('2024-03-10T12:00Z')
const AT = new Date('2024-03-09T23:30Z')
const TEXT = "it's <b>Two</b> words\nof www.example.com"

/** A value for each filter, and an argument if it needs one. */
const SAMPLES = {
  center: [TEXT, 50],
  cut: [TEXT, 'o'],
  ljust: [TEXT, 50],
  rjust: [TEXT, 50],
  truncatechars: [TEXT, 9],
  truncatewords: [TEXT, 2],
  wordwrap: [TEXT, 5],
  truncatechars_html: [TEXT, 7],
  truncatewords_html: [TEXT, 2],
  urlizetrunc: [TEXT, 5],
  pluralize: [2, 'y,ies'],
  yesno: [null],
  json_script: [{ a: '<' }, 'id'],
  filesizeformat: [123456],
  floatformat: [1.255, 2],
  get_digit: [123, 1],
  stringformat: [3, '03d'],
  localize: [1.5],
  unlocalize: [1.5],
  date: [AT, 'j F H'],
  time: [AT],
  timesince: [AT],
  timeuntil: [NOW, AT],
  apnumber: [12],
  intcomma: [1234567],
  intword: [1200000],
  naturalday: [AT],
  naturaltime: [AT],
  ordinal: [2],
  divisibleby: [4, 2],
}

test('each function gives what its filter gives in a template', (t) => {
  const options = { language: 'de', timeZone: 'Asia/Tokyo', now: () => NOW }
  const engine = new Engine(options)
  for (const [name, run] of Object.entries(createFilters(options))) {
    const [value, arg] = SAMPLES[name] ?? [TEXT]
    const source = `{% load humanize l10n %}{{ value|${name}${arg === undefined ? '' : ':arg'}|safe }}`
    const result = run(value, arg)
    t.is(result === true ? 'True' : String(result), engine.fromString(source).render({ value, arg }), name)
    t.not(typeof result, 'object')
    t.is(typeof filters[name], 'function')
  }
})

test('the named exports are in English and UTC', (t) => {
  t.is(filters.date(AT, 'j F, H:i'), '9 March, 23:30')
  t.is(filters.intcomma(1234567n), '1,234,567')
  t.is(filters.wordcount('a b'), 2)
  t.deepEqual(['Été 1', undefined].map(filters.slugify), ['ete-1', ''])
})

test('HTML filters escape their input, unless it is safe or autoescape is off', (t) => {
  t.is(filters.linebreaksbr('<\n'), '&lt;<br>')
  t.is(filters.linebreaksbr(markSafe('<\n')), '<<br>')
  t.is(createFilters({ autoescape: false }).linebreaksbr('<\n'), '<<br>')
})

test('catalogs are used', (t) => {
  const root = folderOf(t, { 'fr/LC_MESSAGES/django.po': 'msgid "yes,no,maybe"\nmsgstr "oui,non,bof"\n' })
  t.is(createFilters({ language: 'fr', localeDirs: [root] }).yesno(true), 'oui')
})

test('bad calls are named', (t) => {
  t.throws(() => filters.truncatechars('a'), {
    instanceOf: TypeError,
    message: /'truncatechars' needs a second argument/,
  })
  t.throws(() => filters.divisibleby(1, 0), { instanceOf: TemplateError, message: /divisibleby.*zero/ })
  t.throws(() => createFilters({ timezone: 'UTC' }), { message: /Did you mean 'timeZone'/ })
})
