import test from 'ava'
import { Engine } from 'nuages'
import { catalogs, po } from './_files.mjs'

const day = new Date('2026-03-31T12:00:00Z')

test('each render has its own number and date formats', (t) => {
  const template = new Engine({ useThousandSeparator: true }).fromString(
    '{{ 1234.5 }} {{ day|date:"SHORT_DATE_FORMAT" }}',
  )
  const expected = {
    en: '1,234.5 03/31/2026',
    de: '1.234,5 31.03.2026',
    'de-at': '1.234,5 31.03.2026',
    ja: '1,234.5 2026/03/31',
    '../unknown': '1234.5 03/31/2026',
  }
  for (const [language, text] of Object.entries(expected)) t.is(template.render({ day }, { language }), text)
})

test('dates and durations are in the language with no catalog', (t) => {
  const template = new Engine({ now: () => new Date('2026-04-05T14:00:00Z') }).fromString(
    '{{ day|date:"l, j E" }}; {{ day|timesince }}',
  )
  t.is(template.render({ day }, { language: 'pl' }), 'wtorek, 31 marca; 5\u00a0dni, 2\u00a0godziny')
})

test('native filters and tags read the same catalog', (t) => {
  const dir = catalogs(t, {
    de: po({ 'yes,no,maybe': 'ja,nein,vielleicht', March: 'Lenz', 'Hi %(a)s': '%(a)a %(a)r' }),
  })
  const template = new Engine({ localeDirs: [dir], language: 'de' }).fromString(
    '{% load i18n %}{{ 1|yesno }} {{ day|date:"F" }} {% blocktranslate %}Hi {{ a }}{% endblocktranslate %}',
  )
  t.is(template.render({ day, a: 'é😀' }), String.raw`ja Lenz '\xe9\U0001f600' 'é😀'`)
})
