import test from 'ava'
import { projectOf } from './_project.mjs'

function faults(project, ...args) {
  const { stdout, stderr, status } = project.nuages('check', '--format', 'json', ...args)
  if (stderr !== '') throw new Error(stderr)
  const { errors } = JSON.parse(stdout)
  if (status !== Number(errors.length > 0)) throw new Error(`The exit code is ${status}.`)
  return errors.map(({ file, line, column, kind }) => `${file.replaceAll('\\', '/')}:${line}:${column} ${kind}`)
}

test('sound templates pass', (t) => {
  const { nuages } = projectOf(t, {
    't/base.html': '{% block a %}{% block b %}{% endblock %}{% endblock %}{% include "base.html" %}{% include name %}',
    't/x/page.html':
      '{% extends "../base.html" %}{% block b %}{% block new %}{% partial p %}{% endblock %}{% endblock %}{% partialdef p %}{% endpartialdef %}',
    't/x/leaf.html': '{% extends "./page.html" %}{% block new %}{% include "./page.html#p" %}{% endblock %}',
    't/open.html': '{% extends layout %}{% block any %}{% endblock %}',
    't/script.html':
      '<style>@media a{#b {\n}}</style>f({{\na: 1}\n){% verbatim %}{{\na }}{% endverbatim %}{% comment %}{% if\na %}{% endcomment %}{# a #}',
    't/logo.png': Buffer.from([0x89, 0xff]),
  })
  t.like(nuages('check', 't'), { status: 0, stdout: 'Checked 5 templates: no errors.\n' })
})

test('an error is printed with its place and its source', (t) => {
  const { nuages } = projectOf(t, { 'a.html': '\n  {% include "b.htm" %}', 'b.html': '' })
  const stdout = `a.html:2:3: Template 'b.htm' does not exist. Did you mean 'b.html'? [missing-template]
  2 |   {% include "b.htm" %}
    |   ^^^^^^^^^^^^^^^^^^^^^

Checked 2 templates: 1 error.
`
  t.like(nuages('check', '.'), { status: 1, stdout })
})

test('every kind of fault is found, once, in its own file', (t) => {
  const project = projectOf(t, {
    't/base': '{% block a %}{% endblock %}',
    't/block': '{% extends "base" %}\n{% block b %}{% block c %}{% endblock %}{% endblock %}',
    't/broken': '{% include\n"base" %}\n{{ a\n|upper }}\n{# one\n{{ two }} #}\n{{ a }',
    't/broken-if': '{% if a\n%}{% endif %}',
    't/bytes': Buffer.from([0x61, 0x0a, 0xff]),
    't/cycle-a': '{% extends "cycle-b" %}',
    't/cycle-b': '{% extends "cycle-a" %}',
    't/filters': '😀{{ "😀"|nope }}{{ a b }}\n{% include "none" %}',
    't/innocent': '{% extends "orphan" %}{% block z %}{% include "tag" %}{% include "bytes" %}{% endblock %}',
    't/library': '{% load nope %}',
    't/never': '{% if False %}{% include "none" %}{% partial p %}{% include "base#p" %}{% endif %}',
    't/orphan': '{% extends "none" %}',
    't/self': '{% extends "self" %}',
    't/tag': '{% nope %}',
  })
  t.deepEqual(faults(project, 't'), [
    't/block:2:1 unused-block',
    't/broken:1:1 broken-tag',
    't/broken:3:1 broken-tag',
    't/broken:5:1 broken-tag',
    't/broken:7:1 broken-tag',
    't/broken-if:1:1 broken-tag',
    't/broken-if:2:3 syntax',
    't/bytes:2:1 unreadable',
    't/cycle-a:1:1 inheritance-cycle',
    't/cycle-b:1:1 inheritance-cycle',
    't/filters:1:2 syntax',
    't/filters:1:16 syntax',
    't/filters:2:1 missing-template',
    't/library:1:1 syntax',
    't/never:1:15 missing-template',
    't/never:1:35 missing-partial',
    't/never:1:50 missing-partial',
    't/orphan:1:1 missing-template',
    't/self:1:1 inheritance-cycle',
    't/tag:1:1 syntax',
  ])
  const quiet = [
    '--ignore',
    'missing-template',
    '--ignore',
    'syntax',
    ...['b*', 'c*', 'never'].flatMap((glob) => ['--exclude', glob]),
  ]
  t.deepEqual(faults(project, 't', ...quiet), ['t/self:1:1 inheritance-cycle'])
})

test('a file with endless faults gets a bounded report', (t) => {
  t.is(faults(projectOf(t, { 't/a': '{% if\n'.repeat(5000) }), 't').length, 100)
})

test('a template may extend one of its own name, and hidden ones are checked', (t) => {
  const project = projectOf(t, {
    'a/base': '{% extends "base" %}{% block x %}{% endblock %}',
    'a/page': '',
    'b/base': '{% block x %}{% include "none" %}{% endblock %}',
    'b/page': '{% nope %}',
    'b/other': '{% nope %}',
    'c/child': '{% extends "base" %}',
  })
  t.deepEqual(faults(project, 'a', 'b'), ['b/base:1:14 missing-template', 'b/other:1:1 syntax', 'b/page:1:1 syntax'])
  t.deepEqual(faults(project, 'c', '--dir', 'b'), [])
})

test("--config brings the project's libraries, options and other backends", (t) => {
  const project = projectOf(t, {
    'config.mjs': `import { DjangoTemplates, Engines, Jinja2, Library, Nunjucks } from 'nuages'
      const shop = new Library().filter('money', String).inclusionTag('card', 'card.html', () => ({}))
      export default new Engines([
        { backend: DjangoTemplates, dirs: ['django'], options: { libraries: { shop }, multilineTags: true } },
        { backend: Jinja2, dirs: ['jinja'] },
        { backend: Nunjucks, dirs: ['njk'] },
      ], { debug: true })`,
    'django/a.html': '{% load shop %}{{ a\n|money }}{% card %}',
    'jinja/good.html': '{{ f(1) }}',
    'jinja/bad.html': '\n{% if %}',
    'njk/bad.njk': '\n\n{% nope %}',
    'extra/b.html': '{% load shop %}{% include "a.html" %}',
  })
  const files = (...args) =>
    faults(project, '--config', 'config.mjs', ...args).map((fault) => fault.replace(/:\d+ /, ' '))
  t.deepEqual(files(), ['django/a.html:2 missing-template', 'jinja/bad.html:2 syntax', 'njk/bad.njk:3 syntax'])
  t.deepEqual(files('jinja', 'extra'), ['jinja/bad.html:2 syntax'])
})

test('async loaders are waited for', (t) => {
  const project = projectOf(t, {
    'config.mjs': `import { Loader } from 'nuages'
      const rows = { a: '{% extends "b" %}{% block y %}{% endblock %}', b: '{% include "c" %}', c: '{{ deep }}' }
      class Rows extends Loader { async read(name) { return rows[name] } list() { return Object.keys(rows) } }
      export default { loaders: [new Rows()], debug: true }`,
  })
  t.deepEqual(faults(project, '--config', 'config.mjs'), ['a:1:18 unused-block'])
  t.regex(project.nuages('types', '--config', 'config.mjs', '--out', '-').stdout, /"a": {\n +deep: unknown/)
})

test('a wrong command line is explained', (t) => {
  const { nuages } = projectOf(t, {})
  for (const [args, message] of [
    [[], /There are no templates/],
    [['none'], /none is not a directory/],
    [['.', '--format', 'jsno'], /Did you mean 'json'/],
    [['.', '--ignore', 'all'], /takes one of: syntax/],
  ]) {
    const { status, stderr } = nuages('check', ...args)
    t.is(status, 1)
    t.regex(stderr, message)
  }
  t.regex(nuages('check', '--help').stdout, /--format/)
})

test('a raw body is not checked', (t) => {
  const config = "import { Library } from 'nuages'\nexport default { dirs: ['t'], builtins: [new Library().simpleBlockTag('code', String, { raw: true })] }"
  const project = projectOf(t, { 'c.mjs': config, 't/a.html': '{% code %}{% nothing %}{{ true }}{% if\n{% endcode %}\n{% if\n' })
  t.deepEqual(faults(project, '--config', 'c.mjs'), ['t/a.html:3:1 broken-tag'])
})
