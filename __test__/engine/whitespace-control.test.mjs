import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import test from 'ava'
import { Engine, Library, TemplateSyntaxError } from 'nuages'
import nunjucks from 'nunjucks'
import { randomSource } from '../../benchmark/data.mjs'
import { projectOf } from '../analysis/_project.mjs'
import { everyWay } from '../limits/_render.mjs'

const ON = { whitespaceControl: true }
const DATA = { sizes: ['S', 'M'], padded: ' x ', yes: true }
const render = (source, options) => new Engine({ ...ON, ...options }).fromString(source).render(DATA)

test("the reference's examples", async (t) => {
  const page = readFileSync(new URL('../../docs/language/options.md', import.meta.url), 'utf8')
  const examples = [/title="list.html"\n([^]*?)\n```\n\n```html\n([^]*?)\n```/.exec(page), ...page.matchAll(/^([^`\n]*) → (.*)$/gm)]
  t.is(examples.length, 7)
  for (const [, source, output] of examples) await everyWay(source, ON, async (run, way) => t.is(await run(DATA), output, `${source}, ${way}`))
})

test('seeded templates are trimmed as Nunjucks trims them', (t) => {
  const { below, times } = randomSource(16)
  const pick = (choices) => choices[below(choices.length)]
  const text = () => times(below(4), () => pick([' ', '\n', '\t', '  \n ', 'a', '-', 'é'])).join('')
  const tag = (open, inside, close) => `${open}${pick(['', '-'])} ${inside} ${pick(['', '-'])}${close}`
  const piece = (depth) =>
    pick([
      () => tag('{{', 'padded', '}}'),
      () => tag('{#', 'note', '#}'),
      () => tag('{%', pick(['if yes', 'if no']), '%}') + body(depth + 1) + tag('{%', 'else', '%}') + body(depth + 1) + tag('{%', 'endif', '%}'),
      () => tag('{%', 'for size in sizes', '%}') + body(depth + 1) + tag('{%', 'endfor', '%}'),
    ].slice(0, depth < 2 ? 4 : 2))()
  // Nunjucks looks only one token ahead, so text always stands between two tags here.
  const body = (depth) => `${times(below(3), () => `${text()}.${text()}${piece(depth)}`).join('')}${text()}.${text()}`
  const engine = new Engine(ON)
  for (const source of times(300, () => body(0))) t.is(engine.fromString(source).render(DATA), nunjucks.renderString(source, DATA), source)
})

test('a dash trims up to the next tag, and no further', (t) => {
  t.is(render(' {{- 1 -}} \n {{- 2 -}} '), '12')
  t.is(render('a {# note #} {{- 1 }}'), 'a 1')
  t.is(render('a {%- comment -%} x {%- endcomment -%} b'), 'ab')
  t.is(render('a\n{%-\nif yes\n-%}\nb{% endif %}', { multilineTags: true }), 'ab')
})

test('inheritance, includes and partials keep their own white space', async (t) => {
  const templates = {
    base: '<\n{%- block a -%}\n base \n{%- endblock a -%}\n>',
    part: ' part ',
    page: '\n{%- extends "base" -%}{% block a -%} {{ block.super }} {%- include "part" -%} {%- partialdef p inline -%} p {%- endpartialdef -%} {%- endblock %}',
  }
  await everyWay(templates, ON, async (run) => t.is(await run({}), '<base part p>'))
})

test('a custom tag never sees the dashes', (t) => {
  const library = new Library()
    .tag('words', (...clauses) => (context) => clauses.map((clause) => `${clause.contents}/${clause.args}/${clause.render(context)}`).join(';'), { middle: ['and'], end: 'endwords' })
    .simpleTag('same', (value) => value)
  t.is(render('{%- words a b -%} x {%- and -%} y {%- endwords -%} {% same -1 -%} .', { builtins: [library] }), 'words a b/a,b/x;and//y-1.')
})

test('an error keeps its line and column', (t) => {
  const { message } = t.throws(() => render('{{ 1 -}}\n\n  {%- nope %}'), { instanceOf: TemplateSyntaxError })
  t.regex(message, /Unknown tag 'nope'[^]*3:3/)
  t.notRegex(message, /trims/)
})

test('without the option, the error for a dash names it', (t) => {
  const faults = { '{%- if a %}{% endif %}': '{%-', '{% if a -%}{% endif %}': '-%}', '{% if a %}{%- endif %}': '{%-', '{{- a }}': '{{-', '{{ a -}}': '-}}', '{%-if a%}': '{%-' }
  for (const [source, mark] of Object.entries(faults)) {
    const { message } = t.throws(() => new Engine().fromString(source), { instanceOf: TemplateSyntaxError })
    t.true(message.includes(`'${mark}' trims white space only if the engine has the option whitespaceControl: true`), message)
    t.notRegex(message, /Did you mean/)
  }
  t.notRegex(t.throws(() => new Engine().fromString('{{-1|nope}}')).message, /whitespaceControl/)
  t.is(new Engine().fromString('a {#- note -#} b {{-1}}').render(), 'a  b -1')
})

test('with the option, the error for a dash that touches a word says so', (t) => {
  for (const source of ['{%-if a %}{% endif %}', '{{ a-}}']) {
    t.throws(() => render(source), { instanceOf: TemplateSyntaxError, message: /trims white space only if a space stands next to the dash/ })
  }
  t.throws(() => render('{{- -}}'), { message: /is empty/ })
  t.throws(() => new Engine({ whitespaceControl: 'yes' }), { message: /'whitespaceControl' must be a boolean/ })
})

const CONFIG = { 'config.mjs': "export default { dirs: ['views'], localeDirs: ['locale'], whitespaceControl: true }" }

test('makemessages finds the ids that a render looks up, on their lines', (t) => {
  const page = `{%- load i18n -%}

{#- Translators: a verb -#}
{%- translate "Open" -%}
{%- blocktranslate with n=1 -%}
  Page {{- n }} of many
{%- endblocktranslate -%}
{%- comment -%} {% translate "Hidden" %} {%- endcomment -%}`
  const { root, nuages } = projectOf(t, { ...CONFIG, 'views/page.html': page })
  t.is(nuages('makemessages', '--locale', 'de', '--config', 'config.mjs').stderr, '')
  const path = join(root, 'locale/de/LC_MESSAGES/django.po')
  const catalog = readFileSync(path, 'utf8')
  t.true(catalog.includes('#. Translators: a verb\n#: views/page.html:4\nmsgid "Open"'), catalog)
  t.true(catalog.endsWith('#: views/page.html:5\n#, python-format\nmsgid "Page%(n)s of many"\nmsgstr ""\n'), catalog)
  t.is(nuages('render', 'page.html', '--config', 'config.mjs').stdout, 'OpenPage1 of many')
})

test('check, types and inspect read the dashes', (t) => {
  const { root, nuages } = projectOf(t, {
    ...CONFIG,
    'views/page.html': '{%- if a -%} {{- b -}} {%- else -%} {{ b }} {%- endif -%} .{%- comment -%}{% broken\n{%- endcomment -%}',
  })
  const checked = nuages('check', '--config', 'config.mjs')
  t.is(checked.status, 0, checked.stdout)
  nuages('types', '--config', 'config.mjs')
  t.regex(readFileSync(join(root, 'nuages-templates.d.ts'), 'utf8'), /\bb: /)
  t.regex(nuages('inspect', 'page.html', '--config', 'config.mjs').stdout, /(before|after) "\."/)
  const { stdout, status } = nuages('check', 'views')
  t.is(status, 1)
  t.regex(stdout, /whitespaceControl/)
})

test('check finds a trimming tag that is broken across lines', (t) => {
  const { nuages } = projectOf(t, { ...CONFIG, 'views/page.html': '{%- include\n"a" %}\n{{- a|upper\n}}' })
  t.regex(nuages('check', '--config', 'config.mjs').stdout, /This \{% is not closed[^]*This \{\{ is not closed/)
})
