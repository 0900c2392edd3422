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

/** The merged text. Merging a second time must change nothing. */
function merge(t, old, messages, options) {
  const path = join(folder(t, old === undefined ? {} : { 'django.po': old }), 'django.po')
  const used = collectMessages([['t.html', messages.map((message) => ({ comments: [], line: 1, ...message }))]])
  const run = () => mergeCatalog(path, used, { locale: 'de', keepUnused: false, ...options })
  const { text } = run()
  writeAtomically(path, text)
  t.like(run(), { text, status: 'unchanged' })
  return text
}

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
  const merged = mergeBody(t, '', [{ id: `${'word '.repeat(20)}"\\\t\nend` }])
  t.is(
    merged,
    `#: t.html:1\nmsgid ""\n"${'word '.repeat(15)}"\n"${'word '.repeat(5)}\\"\\\\\\t\\n"\n"end"\nmsgstr ""\n`,
  )
})

test('any charset is read, and UTF-8 is written', (t) => {
  const clean = `${HEADER}# é\n#: t.html:1\nmsgid "a"\nmsgstr "ß"\n`
  const saved = [
    Buffer.from(clean.replace('UTF-8', 'ISO-8859-1'), 'latin1'),
    Buffer.from(`\ufeff${clean.replaceAll('\n', '\r\n')}`, 'utf16le'),
    `\ufeff${clean}`,
  ]
  for (const bytes of saved) t.is(merge(t, bytes, [{ id: 'a' }]), clean)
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
