import { execFileSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import test from 'ava'
import { availableLanguages, languageInfo } from '../../dist/i18n/language-info.js'
import { Languages } from '../../dist/i18n/languages.js'
import { catalogs, folder, mo, po } from './_files.mjs'

const languages = (localeDirs = [], defaultLanguage = 'en') => new Languages({ localeDirs, defaultLanguage })
const translations = (language, ids) => [...ids].map((id) => language.gettext(id))

const POLISH = String.raw`
msgid ""
msgstr "Plural-Forms: nplurals=3; plural=n==1 ? 0 : n%10>=2 && n%10<=4 && (n%100<10 || n%100>=20) ? 1 : 2;\n"

msgid "file"
msgid_plural "files"
msgstr[0] "plik"
msgstr[1] "pliki"
msgstr[2] "plików"

msgctxt "verb"
msgid "file"
msgstr "złóż"

msgid "a\nb"
msgstr "dwie linie"
`

test('codes are normalised, and say their direction', (t) => {
  const all = languages([], 'fr')
  const describe = (code) => [all.get(code).code, all.get(code).bidi]
  t.deepEqual(['pt_BR', 'AR-dz', 'arn', null, ''].map(describe), [
    ['pt-br', false],
    ['ar-dz', true],
    ['arn', false],
    [null, false],
    ['fr', false],
  ])
  t.deepEqual([all.get('en').id, all.get('en-us').id], [0, 0])
  t.not(all.get(null).id, 0)
})

test('a region falls back to its language, then to the default language', (t) => {
  const dir = catalogs(t, { pt_BR: po({ a: 'BR' }), pt: po({ a: 'pt', b: 'pt' }), de: po({ b: 'de', c: 'de' }) })
  const all = languages([dir], 'de')
  t.deepEqual(translations(all.get('pt-br'), 'abcd'), ['BR', 'pt', 'de', 'd'])
  t.deepEqual(translations(all.get('xx'), 'abcd'), ['a', 'de', 'de', 'd'])
  t.deepEqual(translations(all.get('en-gb'), 'bc'), ['b', 'c'])
  t.deepEqual(translations(all.get(null), 'bc'), ['b', 'c'])
})

test('several folders have the precedence that they have in Django', (t) => {
  const first = catalogs(t, { pt_BR: po({ a: '1' }), pt: po({ b: '1', c: '1' }) })
  const second = catalogs(t, { pt_BR: po({ a: '2', b: '2' }), pt: po({ c: '2' }) })
  const all = languages([first, join(first, 'missing'), second])
  t.deepEqual(translations(all.get('pt-br'), 'abc'), ['1', '2', '2'])
  t.deepEqual(translations(all.get('pt'), 'abc'), ['a', '1', '1'])
})

test('folders are found under the names that gettext tries', (t) => {
  const all = languages([catalogs(t, { de_DE: po({ a: 'de' }), sr_Latn: po({ a: 'sr' }), es_419: po({ a: 'es' }) })])
  t.deepEqual(
    ['de', 'sr-latn', 'es-419', 'de-at'].map((code) => all.get(code).gettext('a')),
    ['de', 'sr', 'es', 'a'],
  )
})

test('contexts, line ends and the empty message', (t) => {
  const polish = languages([catalogs(t, { pl: POLISH })]).get('pl')
  for (const round of ['looked up', 'remembered']) {
    t.deepEqual(translations(polish, ['', 'file']), ['', 'plik'], round)
    t.deepEqual(translations(polish, ['a\r\nb', 'a\rb', 'x\r\ny']), ['dwie linie', 'dwie linie', 'x\ny'])
    t.is(polish.gettext('file', 'verb'), 'złóż')
    t.is(polish.gettext('file', 'other'), 'file')
    t.is(polish.gettext('x\r\ny', 'verb'), 'x\r\ny')
    t.is(polish.ngettext('file', 'files', 5, 'other'), 'plików')
  }
  t.is(languages().get('en').gettext('x\r\ny'), 'x\ny')
})

test('counts may be fractional, negative or huge', (t) => {
  const polish = languages([catalogs(t, { pl: POLISH })]).get('pl')
  const counts = [1, 1n, 22, 12, 1.5, 2.5, -8, 10n ** 30n + 22n, 10n ** 30n + 1n]
  const forms = counts.map((n) => polish.ngettext('file', 'files', n))
  t.is(forms.join(' '), 'plik plik pliki plików plików pliki pliki pliki plików')
  t.deepEqual(
    [1, 1.5, 0].map((n) => polish.ngettext('cat', 'cats', n)),
    ['cat', 'cats', 'cats'],
  )
})

test('answers stay right when the cache overflows', (t) => {
  const polish = languages([catalogs(t, { pl: POLISH })]).get('pl')
  const ids = Array.from({ length: 30 }, (_, index) => String(index).repeat(40_000))
  t.true(ids.every((id) => polish.gettext(id) === id && polish.gettext('file') === 'plik'))
})

test('a .mo file is read unless a .po file is beside it, and reset reads again', (t) => {
  const dir = folder(t, { 'de/LC_MESSAGES/django.mo': mo('a', 'compiled') })
  const all = languages([dir])
  t.is(all.get('de').gettext('a'), 'compiled')
  writeFileSync(join(dir, 'de/LC_MESSAGES/django.po'), po({ a: 'edited' }))
  t.is(all.get('de').gettext('a'), 'compiled')
  all.reset()
  t.is(all.get('de').gettext('a'), 'edited')
})

test('a broken catalog is an error that names the file and the line', (t) => {
  const all = languages([catalogs(t, { de: 'msgid "a"\nmsgstr "b' })])
  t.throws(() => all.get('de'), { name: 'TemplateError', message: /django\.po:2: the string has no closing quote/ })
  t.is(all.get('fr').code, 'fr')
})

test('no code leads outside the folders', (t) => {
  const root = catalogs(t, { de: po({ a: 'outside' }), '.': po({ a: 'outside' }), 'inner/fr': '' })
  const all = languages([join(root, 'inner')])
  const codes = ['../de', '..', 'fr/../../de', '..\\de', join(root, 'de'), 'de\0', '__proto__', 'a'.repeat(9999)]
  for (const code of codes) t.is(all.get(code).gettext('a'), 'a')
})

test('codes and engines that select the same things share one native locale', (t) => {
  const [one, other] = [0, 1].map(() => languages([catalogs(t, { de: po({ a: 'b' }) })]))
  const ids = new Set()
  for (let n = 0; n < 700; n++) {
    for (const { id } of [one.get(`de-x${n}`), other.get(`de-x-${n}`), one.get(`zz-${n}`)]) ids.add(id)
  }
  t.deepEqual(ids, new Set([one.get('de').id, one.get(null).id]))
})

test('with no catalog, names and units come from Intl', (t) => {
  const all = languages([catalogs(t, { de: po({ March: 'Lenz' }) })], 'de')
  const russian = all.get('ru')
  t.deepEqual(translations(russian, ['March', 'jan', 'Monday', 'Mon']), ['март', 'янв', 'понедельник', 'пн'])
  t.deepEqual([russian.gettext('March', 'alt. month'), russian.gettext('Jan.', 'abbrev. month')], ['марта', 'янв.'])
  const years = (n) => russian.ngettext('%(num)d year', '%(num)d years', n).replace('%(num)d', n)
  t.deepEqual([1, 2, 5, 1011, 2021].map(years), ['1 год', '2 года', '5 лет', '1011 лет', '2021 год'])
  t.deepEqual(translations(all.get('de'), ['March', 'May']), ['Lenz', 'Mai'])
  t.is(all.get('ja').gettext('March', 'alt. month'), '3月')
  t.is(all.get('fa').gettext('January'), 'ژانویه')
  t.is(all.get('en-gb').gettext('Sept.', 'abbrev. month'), 'Sept.')
})

test("the host's locale never shows, and plain English needs no Intl", (t) => {
  const script = `
    const { Languages } = require('./dist/i18n/languages.js')
    const march = (code) => new Languages({ localeDirs: [], defaultLanguage: 'en' }).get(code).gettext('March')
    const unknown = march('xx')
    globalThis.Intl = null
    console.log(unknown, march('en'))`
  const env = { ...process.env, LC_ALL: 'fr_FR.UTF-8' }
  t.is(execFileSync(process.execPath, ['-e', script], { env, encoding: 'utf8' }), 'March March\n')
})

test('language info has the fallbacks and the key order of Django', (t) => {
  const french = languages([catalogs(t, { fr: po({ German: 'allemand' }) })]).get('fr')
  t.is(
    JSON.stringify(languageInfo('de-at', french)),
    '{"bidi":false,"code":"de","name":"German","name_local":"Deutsch","name_translated":"allemand"}',
  )
  t.is(languageInfo('zh-tw', french).code, 'zh-hant')
  t.throws(() => languageInfo('constructor', french), { message: "Unknown language code 'constructor'" })
  t.is(new Map(availableLanguages(french)).get('de'), 'allemand')
})
