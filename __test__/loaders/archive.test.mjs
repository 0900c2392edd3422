import { readFileSync, writeFileSync } from 'node:fs'
import test from 'ava'
import { ArchiveLoader, Engine, TemplateError } from 'nuages'
import { folderWith } from './_files.mjs'

// Both were written by Python's zipfile, with the same files.
const SITE = new URL('site.zip', import.meta.url)
const bytes = readFileSync(SITE)
const open = (archive, options) => new ArchiveLoader(archive, { root: 'site', ...options })

for (const [form, archive] of Object.entries({
  'a file': SITE,
  'a Zip64 file': new URL('site-zip64.zip', import.meta.url),
  'bytes after a program': Buffer.concat([Buffer.from('#!/bin/sh\n'), bytes]),
})) {
  test(`templates are read from ${form}`, (t) => {
    const loader = open(archive)
    t.is(new Engine({ loaders: [loader] }).renderToString('page.html', { n: 1 }), 'stored 1\n')
    t.deepEqual(loader.list(), ['bzip.html', 'large.html', 'page.html', 'parts/été.html'])
  })
}

test('no name leaves the root', (t) => {
  for (const name of ['../secret.txt', '/secret.txt', 'parts/../../secret.txt', 'link.html', 'parts', '']) {
    t.is(open(bytes).read(name), undefined, name)
  }
})

test('a file is not unpacked past maxFileSize, or past the size that it claims', (t) => {
  t.is(open(bytes).read('large.html').length, 100_000)
  t.throws(() => open(bytes, { maxFileSize: 1000 }).read('large.html'), { message: /100000 bytes.*maxFileSize/ })
  const lying = Buffer.from(bytes)
  lying.writeUInt32LE(10, lying.lastIndexOf('site/large.html') - 46 + 24)
  t.throws(() => open(lying).read('large.html'), { message: /'site\/large.html' is damaged/ })
})

test('what cannot be read is named', (t) => {
  const altered = Buffer.from(bytes)
  altered.write('S', altered.indexOf('stored {{'))
  t.throws(() => open(altered).read('parts/été.html'), { message: /checksum/ })
  t.throws(() => open(bytes).read('bzip.html'), { message: /compression method 12/ })
  t.throws(() => open(bytes.subarray(0, 200)), { message: /not a zip archive/ })
})

test('damage to any one byte gives the right text, no text or a TemplateError', (t) => {
  for (let at = 0; at < bytes.length; at++) {
    const damaged = Buffer.from(bytes)
    damaged[at] ^= 0xff
    try {
      t.true([undefined, 'stored {{ n }}'].includes(open(damaged).read('parts/été.html')))
    } catch (error) {
      t.true(error instanceof TemplateError, `byte ${at}`)
    }
  }
})

test('a replaced archive is read again under debug', (t) => {
  const at = folderWith(t, { 'site.zip': bytes })
  const engine = new Engine({ loaders: [open(at('site.zip'))], debug: true })
  t.is(engine.renderToString('page.html'), 'stored \n')
  writeFileSync(at('site.zip'), 'gone')
  t.throws(() => engine.renderToString('page.html'), { message: /not a zip archive/ })
})
