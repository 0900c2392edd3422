import test from 'ava'
import { Engine } from 'nuages'
import { catalogs } from './_files.mjs'

const header = (charset) => `msgid ""\nmsgstr "Content-Type: text/plain; charset=${charset}\\n"\n\n`
const ENTRY = 'msgid "a"\nmsgstr "A"\n'

/** The translation of "a". Each character of `text` is one byte of the file. */
function translated(t, text, start = header('UTF-8')) {
  const localeDirs = [catalogs(t, { de: Buffer.from(start + text, 'latin1') })]
  return new Engine({ localeDirs, language: 'de' }).fromString('{{ _("a") }}').render()
}

test('every spelling of the fuzzy flag hides a translation', (t) => {
  for (const flags of ['#= fuzzy', '#! fuzzy', '#, no-wrap fuzzy', '#,\tfuzzy\tno-wrap', '#, range: 1..5 fuzzy', '#~ #, fuzzy', '#, fuz\\\nzy']) {
    t.is(translated(t, `${flags}\n${ENTRY}`), 'a', flags)
  }
  for (const comment of ['# fuzzy', '# , fuzzy', '#, Fuzzy', '#, not-fuzzy', '#. fuzzy', '#, fuzzy\ndomain "x"']) {
    t.is(translated(t, `${comment}\n${ENTRY}`), 'A', comment)
  }
})

test('what msgfmt accepts around an entry is accepted', (t) => {
  for (const lines of ['# caf\xe9', '#: caf\xe9.html:1', '# a\rb', '# one\\\ntwo', 'domain "django"', '#~ msgid "x"\n#~ msgstr "\\351"']) {
    t.is(translated(t, `${lines}\n${ENTRY}`), 'A', lines)
  }
  t.is(translated(t, 'msgid "a"\nmsgstr "\xc3\xa9"', `# Jos\xe9\n${header('UTF-8')}`), 'é')
  t.is(translated(t, 'msgid "a"\nmsgstr "\xe9"', `domain "x"\n${header('ISO-88\\\n59-1')}`), 'é')
})

test('strings are read as msgfmt reads them', (t) => {
  for (const [strings, text] of [
    ['"A\\\n  B"', 'A  B'],
    ['\\\n"A"\\\n', 'A'],
    ['"\\303"\n"\\251"', 'é'],
    ['"\\xc3" "" "\\xa9!"', 'é!'],
    ['"\\3\\\n03\\251"', 'é'],
    ['"\\x0041\\501"', 'AA'],
    ['"A\rB"', 'A\rB'],
    ['"A" # caf\xe9', 'A'],
  ]) {
    t.is(translated(t, `msgid "a"\nmsgstr ${strings}\n`), text, strings)
  }
})

test('a comment that ends in a backslash does not hide the entry under it', (t) => {
  t.is(translated(t, `#. In C:\\\n${ENTRY}`), 'A')
})

test('bytes that do not fit are still refused in a translation, at their line', (t) => {
  t.throws(() => translated(t, '# a\\\nb\nmsgid "a"\nmsgstr "caf\xe9" # c'), { message: /po:7: the text is not valid UTF-8/ })
  t.throws(() => translated(t, `msgid "b"\nmsgstr "\\303"\n\n${ENTRY}`), { message: /po:5: the escaped bytes/ })
})
