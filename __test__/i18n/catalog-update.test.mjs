import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import test from 'ava'
import { collectMessages, mergeCatalog, pluralForms, writeAtomically } from '../../dist/i18n/catalog-update.js'
import { folder } from './_files.mjs'

const HEADER = String.raw`# A title
msgid ""
msgstr ""
"X-Tool: kept\n"
"Content-Type: text/plain; charset=UTF-8\n"
"Plural-Forms: nplurals=2; plural=(n != 1);\n"

`

/** The merged file. Merging a second time must change nothing. */
function mergeBytes(t, old, messages, { file = 't.html', ...options } = {}) {
  const path = join(folder(t, old === undefined ? {} : { 'django.po': old }), 'django.po')
  const used = collectMessages([[file, messages.map((message) => ({ comments: [], line: 1, ...message }))]])
  const defaults = { locale: 'de', templates: [file], keepUnused: false, locations: 'full', wrap: true }
  const run = () => mergeCatalog(path, used, { ...defaults, ...options })
  const { bytes } = run()
  writeAtomically(path, bytes)
  t.is(run().status, 'unchanged')
  return bytes
}

const merge = (...args) => mergeBytes(...args).toString()
const mergeBody = (t, body, messages, options) => merge(t, HEADER + body, messages, options).replace(HEADER, '')

test("a new catalog has its locale's plural forms", (t) => {
  const messages = [
    { id: '%(n)s cat', context: 'pet', comments: ['Translators: x'] },
    { id: '%(n)s cat', plural: '%(n)s cats', context: 'pet', comments: ['Translators: x'], line: 4 },
  ]
  const [header, entry] = merge(t, undefined, messages, { locale: 'hr' }).split('\n\n')
  t.regex(header, /"Language: hr\\n"[^]*charset=UTF-8[^]*"Plural-Forms: nplurals=3; plural=n%10==1/)
  t.deepEqual(entry.trimEnd().split('\n'), [
    '#. Translators: x',
    '#: t.html:1 t.html:4',
    '#, python-format',
    'msgctxt "pet"',
    'msgid "%(n)s cat"',
    'msgid_plural "%(n)s cats"',
    ...[0, 1, 2].map((form) => `msgstr[${form}] ""`),
  ])
  t.deepEqual(['fr_CA', 'zh_CN', 'xx'].map(pluralForms), [pluralForms('fr'), 'nplurals=1; plural=0;', undefined])
})

test('translations, comments and flags stay; places and template comments are renewed', (t) => {
  const entry = (note, place) =>
    `# mine\n#. by hand\n#. Translators: ${note}\n#: ${place}\n#, fuzzy, no-wrap\n#| msgid "b"\nmsgid "a"\nmsgstr "A"\n\n# end\n`
  const merged = mergeBody(t, entry('old', 'gone.html:9'), [{ id: 'a', comments: ['Translators: new'] }])
  t.is(merged, entry('new', 't.html:1'))
})

test('an unused entry becomes obsolete, and comes back when it is used again', (t) => {
  const active = '# mine\n#: t.html:1\n#| msgid "b"\nmsgid "a"\nmsgstr "A"\n'
  const obsolete = '# mine\n#~| msgid "b"\n#~ msgid "a"\n#~ msgstr "A"\n'
  t.is(mergeBody(t, `${active}\nmsgid "untouched"\nmsgstr ""\n`, []), obsolete)
  t.is(mergeBody(t, obsolete, [{ id: 'a' }]), active)
  t.is(mergeBody(t, active, [], { keepUnused: true }), active)
})

test('a message that gains or loses its plural keeps its text and turns fuzzy', (t) => {
  const plural = (second) => `msgid "a"\nmsgid_plural "as"\nmsgstr[0] "A"\nmsgstr[1] "${second}"\n`
  t.is(mergeBody(t, 'msgid "a"\nmsgstr "A"\n', [{ id: 'a', plural: 'as' }]), `#: t.html:1\n#, fuzzy\n${plural('A')}`)
  t.is(
    mergeBody(t, plural('As'), [{ id: 'a' }]),
    '# Also translated as "As"\n#: t.html:1\n#, fuzzy\nmsgid "a"\nmsgstr "A"\n',
  )
})

test('of two entries for a message, the one in use stays and the other becomes a comment', (t) => {
  const merged = mergeBody(t, '#~ msgid "a"\n#~ msgstr "old"\n\nmsgid "a"\nmsgstr "new"\n', [{ id: 'a' }])
  t.is(merged, '# Also translated as "old"\n#: t.html:1\nmsgid "a"\nmsgstr "new"\n')
})

test('long and awkward text is wrapped and escaped', (t) => {
  const merged = merge(t, undefined, [{ id: `${'word '.repeat(20)}"\\\t\nend` }]).split('\n\n')[1]
  t.is(
    merged,
    `#: t.html:1\nmsgid ""\n"${'word '.repeat(15)}"\n"${'word '.repeat(5)}\\"\\\\\\t\\n"\n"end"\nmsgstr ""\n`,
  )
})

const ODD = {
  b: '#: ./t.html:1\n#,no-c-format\nmsgid  ""\n"b"\nmsgstr "B" ""  \n',
  old: '\n\n#: gone.html:3\n#~ msgid "old"\n#~ msgstr "alt"\n',
  a: '\n#:t.html:2\n#: t.html:1\n#.   Translators: x\n#.\n  msgid "100%%" msgstr ""\n',
  c: 'domain "django"\n#: t.html:1\nmsgid "c"\nmsgstr "\\303" "\\251\\\n."',
}
const USES = [{ id: '100%%', comments: ['Translators: x'] }, { id: '100%%', line: 2 }, { id: 'b' }, { id: 'c' }]
const NEW = '\n#: t.html:1\nmsgid "new"\nmsgstr ""\n'

test('entries that did not change keep their place and their bytes', (t) => {
  const { a, b, c, old } = ODD
  const body = b + old + a + c
  t.is(mergeBody(t, body, USES), body)
  t.is(mergeBody(t, body, USES.toSpliced(3, 0, { id: 'new' })), b + NEW + old + a + c)
  t.is(mergeBody(t, body, [...USES, { id: 'new' }]), `${body}\n${NEW}`)
  t.is(mergeBody(t, body, USES.with(2, { id: 'b', line: 7 })), body.replace('./t.html:1', './t.html:7'))
})

test('a header is completed only along with another change', (t) => {
  const old = 'msgid ""\nmsgstr "Content-Type: text/plain; charset=CHARSET\\n"\n\n#: t.html:1\nmsgid "a"\nmsgstr "A"\n'
  t.is(merge(t, old, [{ id: 'a' }]), old)
  t.regex(merge(t, old, [{ id: 'a' }, { id: 'é' }]), /charset=UTF-8\\n"\n"Plural-Forms: nplurals=2/)
})

test('a file keeps its charset, its byte-order mark and its line ends', (t) => {
  const old = `${HEADER}# é\n#: t.html:1\nmsgid "a"\nmsgstr "ss"\n`
  for (const save of [
    (text) => Buffer.from(text.replace('UTF-8', 'ISO-8859-1'), 'latin1'),
    (text) => Buffer.from(text, 'latin1'),
    (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`),
    (text) => Buffer.from(text.replaceAll('\n', '\r')),
  ]) {
    t.deepEqual(mergeBytes(t, save(old), [{ id: 'a' }, { id: 'new' }]), save(old + NEW))
  }
})

test('a file becomes UTF-8 if its charset lacks a new character, or if it is UTF-16 and changes', (t) => {
  const old = `${HEADER}# é\n#: t.html:1\nmsgid "a"\nmsgstr "ß"\n`
  const latin = Buffer.from(old.replace('UTF-8', 'ISO-8859-1').replace('ß', '\\337'), 'latin1')
  const wide = Buffer.from(`\ufeff${old.replaceAll('\n', '\r\n')}`, 'utf16le')
  for (const bytes of [latin, wide]) {
    t.deepEqual(mergeBytes(t, bytes, [{ id: 'a' }]), bytes)
    t.is(merge(t, bytes, [{ id: 'a' }, { id: '→' }]), old + NEW.replace('new', '→'))
  }
})

test('keepUnused keeps the places and notes that come from code, and renews those of templates', (t) => {
  const entry = (comments) => `${comments}\nmsgid "a"\nmsgstr "A"\n`
  const renewed = (comments, options) =>
    mergeBody(t, entry(comments), [{ id: 'a', line: 5, comments: ['Translators: new'] }], { keepUnused: true, ...options })
  const other = '__test__/install/example-page.html:2'
  t.is(
    renewed(`#. Translators: code\n#: app.js:3 t.html:1 my deleted.html:9\n#: \u2068my app.py\u2069:4 ${other}`),
    entry(`#. Translators: code\n#. Translators: new\n#: app.js:3 t.html:5 \u2068my app.py\u2069:4 ${other}`),
  )
  t.is(renewed('#. Translators: old\n#: t.html:1'), entry('#. Translators: new\n#: t.html:5'))
  t.is(renewed('#: Makefile v1.0 é.html:1', { file: 'v1.0 é.html' }), entry('#. Translators: new\n#: Makefile v1.0 é.html:5'))
  t.is(renewed('#: app.js:3 t.html:1', { keepUnused: false }), entry('#. Translators: new\n#: t.html:5'))
})

test('places can be shortened to files, or left out', (t) => {
  const body = (used, unused) => `${used}msgid "a"\nmsgstr "A"\n\n${unused}msgid "b"\nmsgstr "B"\n`
  const old = body('#: app.js:1 t.html:1\n', '#: app.js:2 app.js:3\n')
  const written = (locations) => mergeBody(t, old, [{ id: 'a' }, { id: 'a', line: 2 }], { keepUnused: true, locations })
  t.is(written('file'), body('#: app.js t.html\n', '#: app.js\n'))
  t.is(written('never'), body('', ''))
})

test('a new flag joins the others, however they are spelt', (t) => {
  const flagged = (flags) => mergeBody(t, `${flags}\nmsgid "a"\nmsgstr "A"\n`, [{ id: 'a', plural: 'as' }], { locations: 'never' }).split('\nmsgid')[0]
  t.is(flagged('#, range: 1..5 no-wrap'), '#, fuzzy, range: 1..5 no-wrap')
  t.is(flagged('#= no-wrap'), '#= no-wrap\n#, fuzzy')
  t.is(flagged('#! fuzzy'), '#! fuzzy')
})

test('plurals that were translated under no rule keep the default one', (t) => {
  const old = 'msgid "a"\nmsgid_plural "as"\nmsgstr[0] "A"\nmsgstr[1] "As"\n'
  t.regex(merge(t, old, [{ id: 'a', plural: 'as' }], { locale: 'ru' }), /nplurals=2; plural=\(n != 1\)/)
})

const posixTest = process.platform === 'win32' ? test.skip : test

posixTest('writing keeps links and permissions, and leaves no draft', (t) => {
  const root = folder(t, { real: 'old' })
  chmodSync(join(root, 'real'), 0o640)
  symlinkSync('real', join(root, 'link'))
  writeAtomically(join(root, 'link'), 'new')
  t.is(readFileSync(join(root, 'real'), 'utf8'), 'new')
  t.true(lstatSync(join(root, 'link')).isSymbolicLink())
  t.is(statSync(join(root, 'real')).mode & 0o777, 0o640)
  t.deepEqual(readdirSync(root).toSorted(), ['link', 'real'])
})
