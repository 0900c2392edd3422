import { spawnSync } from 'node:child_process'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import test from 'ava'
import { Engine } from 'nuages'
import { folder, po } from './_files.mjs'

const makemessages = (cwd, ...args) =>
  spawnSync(process.execPath, [resolve('dist/cli/main.js'), 'makemessages', ...args], { cwd, encoding: 'utf8' })
const catalogPath = (root, locale) => join(root, 'locale', locale, 'LC_MESSAGES', 'django.po')
const read = (root, locale) => readFileSync(catalogPath(root, locale), 'utf8')
const config = (value) => `const nuages = require(${JSON.stringify(resolve('.'))})\nmodule.exports = ${value}`

test('writes a catalog that the engine then reads', (t) => {
  const root = folder(t, {
    'views/a é.html': '\ufeff{% load i18n %}\r\n{% blocktranslate %}5% for {{ a }}{% endblocktranslate %}',
    'views/logo.png': Buffer.of(0x89, 0xff),
  })
  const { status, stdout } = makemessages(root, '--locale', 'pt-br', '--dir', 'views')
  t.is(status, 0)
  t.regex(stdout, /pt_BR.LC_MESSAGES.django\.po: created; 1 in use, 1 to translate, 0 obsolete\n$/)
  t.true(read(root, 'pt_BR').endsWith('#: views/a é.html:2\n#, python-format\nmsgid "5%% for %(a)s"\nmsgstr ""\n'))

  writeFileSync(catalogPath(root, 'pt_BR'), read(root, 'pt_BR').replace(/""\n$/, '"5%% para %(a)s"\n'))
  t.regex(makemessages(root, '--all', '--dir', 'views').stdout, /unchanged; 1 in use, 0 to translate/)
  const engine = new Engine({ dirs: [join(root, 'views')], localeDirs: [join(root, 'locale')], language: 'pt-br' })
  t.is(engine.renderToString('a é.html', { a: 'x' }), '\n5% para x')
})

test('reads every engine of a config, hidden templates and --dir', (t) => {
  const root = folder(t, {
    'first/a.html': '{% translate\n"one" %}',
    'second/a.html': '{% translate "hidden" %}',
    'jinja/b.html': '{% trans n=2 %}cat{% pluralize %}cats{% endtrans %}',
    'extra/c.html': '{{ _("extra") }}',
    'config.cjs': config(`new nuages.Engines([
      { backend: nuages.DjangoTemplates, dirs: ['first', 'second'], options: { multilineTags: true } },
      { backend: nuages.Jinja2, dirs: ['jinja', 'second'] },
      { backend: class Plain extends nuages.BaseEngine {}, dirs: ['first'] },
    ])`),
  })
  const { stderr } = makemessages(root, '-l', 'de', '--config', 'config.cjs', '--dir', 'extra')
  t.is(stderr, "The engine 'plain' has no extractMessages method, so its templates are skipped.\n")
  const ids = Array.from(read(root, 'de').matchAll(/^msgid(?:_plural)? "(.+)"/gm), ([, id]) => id)
  t.deepEqual(ids, ['extra', 'one', 'cat', 'cats', 'hidden'])
})

test('unused entries turn obsolete unless they are to be kept', (t) => {
  const root = folder(t, { 'views/a.html': '', 'locale/de/LC_MESSAGES/django.po': po({ old: 'alt' }) })
  t.regex(makemessages(root, '-a', '--dir', 'views', '--keep-unused').stdout, /1 in use, 0 to translate, 0 obsolete/)
  makemessages(root, '-a', '--dir', 'views')
  t.true(read(root, 'de').endsWith('#~ msgid "old"\n#~ msgstr "alt"\n'))
})

test('says so when it has no plural rule', (t) => {
  const root = folder(t, { 'views/a.html': '' })
  t.regex(makemessages(root, '-l', 'xx', '--dir', 'views').stdout, /The plural rule of xx is not known/)
})

test('a fault is explained, and no catalog is written', (t) => {
  const root = folder(t, {
    'good/a.html': '{% translate "a" %}',
    'bad/a.html': '\n{% blocktranslate %}',
    'latin/a.html': Buffer.of(0xe9),
    'locale/fr/LC_MESSAGES/django.po': 'msgid "a"\nmsgstr b',
  })
  const cases = [
    [['--dir', 'bad'], /has no 'endblocktranslate'\n {2}in bad\/a\.html:2:1/],
    [['--dir', 'latin'], /a\.html, line 1: the bytes are not valid/],
    [['--dir', 'good', '-l', 'fr'], /django\.po:2: expected msgstr/],
    [['--dir', 'good', '-l', '../x'], /'\.\.\/x' is not a language code/],
    [['good'], /Give a directory as --dir DIR/],
    [[], /No templates were found/],
  ]
  for (const [args, message] of cases) {
    const { status, stderr } = makemessages(root, '-l', 'de', ...args)
    t.is(status, 1)
    t.regex(stderr, message)
  }
  t.false(existsSync(catalogPath(root, 'de')))
})

test('it warns when a large share of a catalog becomes obsolete', (t) => {
  const ids = Array.from({ length: 20 }, (_, index) => `m${index}`)
  const warning = (used, ...args) => {
    const root = folder(t, {
      'views/a.html': ids.slice(0, used).map((id) => `{% translate "${id}" %}`).join(''),
      'locale/de/LC_MESSAGES/django.po': po(Object.fromEntries(ids.map((id) => [id, 'x']))),
    })
    const { status, stderr } = makemessages(root, '-a', '--dir', 'views', ...args)
    t.is(status, 0)
    return stderr
  }
  t.regex(warning(5), /^Warning: 15 of the 20 entries in .*django\.po .* obsolete\.\n.*--keep-unused/)
  t.deepEqual([warning(17), warning(5, '--keep-unused')], ['', ''])
})

test("Django's options for places and wrapping", (t) => {
  const id = 'word '.repeat(20).trim()
  const entry = (...args) => {
    const root = folder(t, { 'views/a.html': `{% translate "${id}" %}` })
    const { stderr } = makemessages(root, '--no-wrap', '-l', 'de', ...args, '--dir', 'views')
    return stderr || read(root, 'de').split('\n\n')[1]
  }
  const fields = `msgid "${id}"\nmsgstr ""\n`
  t.is(entry('--add-location'), `#: views/a.html:1\n${fields}`)
  t.is(entry('--add-location', 'file'), `#: views/a.html\n${fields}`)
  t.deepEqual([entry('--add-location=never'), entry('--no-location')], [fields, fields])
  t.regex(entry('--add-location', 'line'), /--add-location is full, file or never, not 'line'/)
})
