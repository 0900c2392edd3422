import test from 'ava'
import { Engine, FileSystemLoader, TemplateError } from 'nuages'
import { decodeText } from '../../dist/text/text-file.js'
import { folderWith, utf16 } from '../loaders/_files.mjs'

const CHILD = '{% extends "base.html" %}{% block a %}é\n😀\n{% endblock %}'
const utf32 = (text) => Buffer.from(Uint32Array.from(`\ufeff${text}`, (character) => character.codePointAt(0)).buffer)

for (const [form, bytes] of Object.entries({
  'a UTF-8 mark': `\ufeff${CHILD}`,
  'UTF-16LE': utf16(CHILD),
  'UTF-16BE': utf16(CHILD).swap16(),
  'UTF-32LE': utf32(CHILD),
  'UTF-32BE': utf32(CHILD).swap32(),
  CRLF: CHILD.replaceAll('\n', '\r\n'),
  CR: CHILD.replaceAll('\n', '\r'),
})) {
  test(`a template saved with ${form} renders as the clean one`, (t) => {
    const at = folderWith(t, { 'child.html': bytes, 'base.html': '\ufeff[{% block a %}{% endblock %}]' })
    t.is(new Engine({ dirs: [at()] }).renderToString('child.html'), '[é\n😀\n]')
  })
}

test('charsets have the meaning that Python gives them', (t) => {
  const bytes = Buffer.from([0x80, 0xe9])
  t.is(decodeText(bytes, 'f', 'latin-1'), '\x80é')
  t.is(decodeText(bytes, 'f', 'ISO-8859-1'), '\x80é')
  t.is(decodeText(bytes, 'f', 'cp1252'), '€é')
  t.is(decodeText(Buffer.from([0x93, 0xfa]), 'f', 'cp932'), '日')
  t.is(decodeText(Buffer.from('\ufeffé'), 'f', 'latin-1'), 'é')
  t.throws(() => decodeText(bytes, 'f', 'ascii'), { message: /not valid ascii/ })
  t.throws(() => decodeText(Buffer.from([0x81]), 'f', 'cp1252'), { message: /not valid cp1252/ })
  t.throws(() => new Engine({ fileCharset: 'klingon' }), { message: /'klingon' is not a known charset/ })
})

test('bytes that do not fit name the file, the line and fileCharset', (t) => {
  const at = folderWith(t, {
    'a.html': Buffer.concat([Buffer.from('\ufffd\r\nb\r'), Buffer.from('café\nd', 'latin1')]),
  })
  const error = t.throws(() => new Engine({ dirs: [at()] }).getTemplate('a.html'), { instanceOf: TemplateError })
  t.true(error.message.startsWith(`${at('a.html')}, line 3:`) && error.message.includes('fileCharset'))
  t.is(error.line, 3)
  t.throws(() => decodeText(Buffer.from('a\né').subarray(0, 3), 'f'), { message: /line 2/ })
  t.throws(() => decodeText(Buffer.from('<p>hi</p>', 'utf16le'), 'f'), { message: /UTF-16 without a byte-order mark/ })
})

test("a loader's own charset wins over its engine's", (t) => {
  const at = folderWith(t, { 'a.html': Buffer.from([0xe9]) })
  const render = (options) =>
    new Engine({ loaders: [new FileSystemLoader([at()], options)], fileCharset: 'latin-1' }).renderToString('a.html')
  t.is(render({}), 'é')
  t.is(render({ fileCharset: 'windows-1251' }), 'й')
})
