import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import test from 'ava'
import { Jinja2, MemoryLoader } from 'nuages'
import { projectOf } from './_project.mjs'

const CONFIGS = {
  Jinja2: "module.exports = new (require('nuages').Jinja2)({ dirs: ['views'] })",
  Nunjucks: "module.exports = require('nuages/nunjucks').configure('views')",
}

const FILES = {
  'views/base.html': '<title>{{ title }}</title>{% block main %}{% endblock %}',
  'views/forms.html': '{% macro field(name) %}<input name="{{ name }}">{% endmacro %}',
  'views/page.html':
    '{% extends "base.html" %}{% block main %}{% from "forms.html" import field %}{% for row in rows %}{{ field(row.id) }}{% endfor %}' +
    '{% for n in range(2) %}{{ n }}{% endfor %}{% if note %}{{ _("Note") }}{% endif %}{% endblock %}',
}

for (const [dialect, config] of Object.entries(CONFIGS)) {
  test(`the commands work on ${dialect} templates`, (t) => {
    const faulty = { 'views/lost.html': '{% extends "base.html" %}{% block mian %}{% include "form.html" %}{% endblock %}', 'views/open.html': '{% if a %}' }
    const { nuages } = projectOf(t, { ...FILES, ...faulty, 'config.cjs': config, 'data.json': '{"title": "<", "rows": [{"id": 7}]}' })
    const run = (...args) => nuages(...args, '--config', 'config.cjs')
    const { errors } = JSON.parse(run('check', '--format', 'json').stdout)
    t.deepEqual(errors.map(({ templateName, kind }) => `${templateName} ${kind}`), ['lost.html unused-block', 'lost.html missing-template', 'open.html syntax'])
    const types = run('types', '--out', '-', '--exclude', 'open.html').stdout
    t.regex(types, /"page.html": {\n(?: +_\?: unknown\n)? +note\?: unknown\n +\/\*\* rows, rows\[\].id \*\/\n +rows: unknown\n +title: unknown\n +}/)
    t.is(run('render', 'page.html', '--data', 'data.json').stdout, '<title>&lt;</title><input name="7">01')
    t.regex(run('inspect', 'page.html').stdout, /page.html:1/)
  })

  test(`makemessages reads ${dialect} templates`, (t) => {
    const { root, nuages } = projectOf(t, { ...FILES, 'config.cjs': config })
    t.is(nuages('makemessages', '-l', 'de', '--config', 'config.cjs').status, 0)
    t.regex(readFileSync(join(root, 'locale/de/LC_MESSAGES/django.po'), 'utf8'), /page.html:1\nmsgid "Note"/)
  })
}

test('analyze follows the scopes, parents and includes of a Jinja2 template', (t) => {
  const sources = {
    base: '{% block a %}{{ inherited }}{% endblock %}',
    row: '{{ item.name|upper }}{{ own }}',
    page:
      '{% extends "base" %}{% set own = 1 %}{% block a %}{{ super() }}{% for item in cart.lines %}{% include "row" %}{{ loop.index }}{% endfor %}' +
      '{% with u = user %}{{ u.mail.lower() }}{% endwith %}{{ theme|default("light") }}{{ range(2) }}{% endblock %}',
  }
  const { variables, ...rest } = new Jinja2({ loaders: [new MemoryLoader(sources)] }).getTemplate('page').analyze()
  t.deepEqual(variables, [
    { name: 'cart', required: true, paths: ['cart.lines', 'cart.lines[].name'] },
    { name: 'inherited', required: true, paths: ['inherited'] },
    { name: 'theme', required: false, paths: ['theme'] },
    { name: 'user', required: true, paths: ['user', 'user.mail'] },
  ])
  t.deepEqual(rest, { filters: ['default', 'upper'], blocks: ['a'], templates: ['base', 'row'], complete: true })
})
