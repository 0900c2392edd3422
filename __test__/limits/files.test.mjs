import { execFile } from 'node:child_process'
import { promisify } from 'node:util'
import test from 'ava'
import { folderWith, utf16 } from '../loaders/_files.mjs'

const FILES = {
  'à la base.html': '[{% block b %}{% endblock %}]\n',
  'ma pagé.html':
    '{% extends "à la base.html" %}{% load i18n %}\n{% block b %}{{ name }}\n{% translate "cloud" %}{% endblock %}',
  'mes données.json': '{\n"name": "Zoé"\n}\n',
  'été 1/fr/LC_MESSAGES/django.po':
    'msgid ""\nmsgstr "Content-Type: text/plain; charset=UTF-8\\n"\n\nmsgid "cloud"\nmsgstr "nuée"\n',
}

const WAYS_TO_SAVE = {
  'a UTF-8 mark': (text) => `\ufeff${text}`,
  'UTF-16LE and CRLF': (text) => utf16(text.replaceAll('\n', '\r\n')),
  'UTF-16BE': (text) => utf16(text).swap16(),
}

for (const [title, save] of Object.entries(WAYS_TO_SAVE)) {
  test(`the command reads templates, data and catalogs saved with ${title}`, async (t) => {
    const saved = Object.fromEntries(Object.entries(FILES).map(([name, text]) => [name, save(text)]))
    const at = folderWith(t, { ...saved, 'config.cjs': "module.exports = { localeDirs: [__dirname + '/été 1'] }" })
    const options = ['--data', at('mes données.json'), '--config', at('config.cjs'), '--language', 'fr']
    const run = await promisify(execFile)(process.execPath, [
      'dist/cli/main.js',
      'render',
      at('ma pagé.html'),
      ...options,
    ])
    t.is(run.stdout, '[Zoé\nnuée]\n')
  })
}
