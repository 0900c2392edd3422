// What the compiler decides before a render must stay true: for each language, after a reload, and for any value.
import test from 'ava'
import { Engine, Library, markSafe, MemoryLoader } from 'nuages'
import { eachFailure, engineOf, folderOf, output } from '../libraries/_render.mjs'

const catalog = (pairs, rule = 'nplurals=2; plural=n != 1;') =>
  `msgid ""\nmsgstr "Content-Type: text/plain; charset=UTF-8\\nPlural-Forms: ${rule}\\n"\n\n${pairs}`
const hello = (text) => catalog(`msgid "Hello"\nmsgstr "${text}"\n`)

test('each language gets its own messages, however many there are', async (t) => {
  const codes = 'af ar bg ca cs da de el es et fi fr he hu it ja ko lt nl pl'.split(' ')
  const root = folderOf(t, Object.fromEntries(codes.map((code) => [`${code}/LC_MESSAGES/django.po`, hello(`<${code}>`)])))
  const templates = { page: '{% load i18n %}{% include "a" %}{% language "de" %}{% include "a" %}{% endlanguage %}', a: '{% load i18n %}{% translate "Hello" %}{{ _("Hello") }}' }
  const page = engineOf(templates, { localeDirs: [root] }).getTemplate('page')
  for (const language of [...codes, ...codes, ...codes]) t.is(page.render({}, { language }), `<${language}><${language}><de><de>`)
})

test('languages that share their forms keep their own plural rules', (t) => {
  const entry = 'msgid "%(n)s cat"\nmsgid_plural "%(n)s cats"\nmsgstr[0] "gato %(n)s"\nmsgstr[1] "%(n)s gatos"\n'
  const root = folderOf(t, { 'pt/LC_MESSAGES/django.po': catalog(entry), 'es/LC_MESSAGES/django.po': catalog(entry, 'nplurals=2; plural=n < 1 || n > 2;') })
  const source = '{% load i18n %}{% for n in ns %}{% blocktranslate count n=n %}{{ n }} cat{% plural %}{{ n }} cats{% endblocktranslate %};{% endfor %}'
  const page = new Engine({ localeDirs: [root] }).fromString(source)
  for (let round = 0; round < 3; round++) {
    t.is(page.render({ ns: [1, 2, 600] }, { language: 'pt' }), 'gato 1;2 gatos;600 gatos;')
    t.is(page.render({ ns: [1, 2, 600] }, { language: 'es' }), 'gato 1;gato 2;600 gatos;')
  }
})

test('a route takes the same values whether or not it is compiled in', async (t) => {
  const urls = { int: '/i/<int:a>/', slug: ['/s/<slug:a>/', '/other/<path:a>'], amp: '/a&b/<a>', root: '/<path:a>' }
  const source = '{% url "int" a as i %}{{ i }}|{% url "slug" a=a %}|{% url "amp" a as m %}{{ m }}|{% url "root" a %}'
  const cases = [
    [1234, '/i/1234/|/s/1234/|/a&amp;b/1234|/1234'],
    [-1, '|/s/-1/|/a&amp;b/-1|/-1'],
    ['07', '/i/07/|/s/07/|/a&amp;b/07|/07'],
    [1.5, '|/other/1.5|/a&amp;b/1.5|/1.5'],
    ["é'", '|/other/%C3%A9&#x27;|/a&amp;b/%C3%A9&#x27;|/%C3%A9&#x27;'],
    ['/evil.example', '|/other//evil.example||/%2Fevil.example'],
    [markSafe('a@b'), '|/other/a@b|/a&amp;b/a@b|/a@b'],
  ]
  for (const useThousandSeparator of [false, true]) {
    const page = new Engine({ urls, useThousandSeparator }).fromString(source)
    for (const [a, expected] of cases) t.is(await output(page, { a }), expected)
  }
  await eachFailure(new Engine({ urls }).fromString('{% url "int" a %}'), { a: '' }, (error) => t.is(error.name, 'NoReverseMatch'))
})

test("another engine's template takes the routes of the render", async (t) => {
  const inner = new Engine({ urls: { home: '/inner/' } }).fromString('{% url "home" %}')
  t.is(await output(inner), '/inner/')
  t.is(await output(new Engine({ urls: { home: '/outer/' } }).fromString('{% include inner %}'), { inner }), '/outer/')
})

test('an edited parent, include or tag template shows in a page that had inlined it', async (t) => {
  const loader = new MemoryLoader({
    page: '{% extends "base" %}{% block a %}{{ block.super }}{% include "row" %}{% badge %}{% endblock %}',
    base: '({% block a %}b{% endblock %})',
    row: '{% firstof "r" as a %}{{ a }}',
    badge: 't',
  })
  const engine = new Engine({ loaders: [loader], builtins: [new Library().inclusionTag('badge', 'badge', () => ({}))] })
  t.is(await output(engine.getTemplate('page')), '(brt)')
  for (const [name, source] of Object.entries({ base: '[{% block a %}B{% endblock %}]', row: 'R', badge: 'T' })) loader.set(name, source)
  t.is(await output(engine.getTemplate('page')), '[BRT]')
})

test('a parent that a variable names may differ from one render to the next', async (t) => {
  const parents = Object.fromEntries([...'abcd'].map((name) => [name, `${name}{% block x %}{% endblock %}`]))
  const page = engineOf({ ...parents, page: '{% extends parent %}{% block x %}!{% endblock %}' }).getTemplate('page')
  for (const parent of 'abacdb') t.is(await output(page, { parent }), `${parent}!`)
})

test("what a tag sets hides the locals of outer layers, and lasts as long as its own", async (t) => {
  const library = new Library()
    .simpleTag('set', (context, name, value) => context.set(name, value), { takesContext: true })
    .inclusionTag('same', 'same', (context) => context, { takesContext: true })
    .inclusionTag('own', 'own', () => new Map([['a', 'm']]))
  const templates = {
    page: '{% with a="w" %}{% for b in "12" %}{{ a }}{{ b }}{% set "a" b %}{% set "b" "s" %}{% include "row" %}{% same %}{% own %},{% endfor %}{{ a }}{% endwith %}',
    row: '{{ a }}{{ b }}{% set "a" "r" %}{{ a }}',
    same: '{{ a }}{{ forloop.counter }}',
    own: '{{ a }}{{ b }}{% cycle "x" "y" as a silent %}{% set "c" a %}{{ c }}',
  }
  t.is(await output(engineOf(templates, { builtins: [library] }).getTemplate('page')), 'w11sr11mx,122sr22mx,w')
})

test('a long page keeps its locals where it is split into several functions', async (t) => {
  const row = '{% if a %}{{ a }}{% endif %}{% firstof last "-" as before %}{% firstof a as last %}'
  const page = engineOf({ page: `{% for a in "xy" %}${row.repeat(150)}{{ before }}{% include "end" %}{% endfor %}`, end: '{{ last }}{{ forloop.counter }}' })
  t.is(await output(page.getTemplate('page')), `${'x'.repeat(152)}1${'y'.repeat(152)}2`)
})

test('a method is called only while it and its owner allow it', (t) => {
  class Post {
    title() {
      return 'T'
    }
  }
  const page = new Engine().fromString('{{ post.title }}')
  for (let render = 0; render < 3; render++) t.is(page.render({ post: new Post() }), 'T')
  Post.prototype.title.altersData = true
  t.is(page.render({ post: new Post() }), '')
})

test('querystring changes the same keys with plain values as with any other', async (t) => {
  const request = new Request('http://localhost/?a=1&b=x+y&a=2&c=%C3%A9')
  const page = new Engine().fromString('{% querystring b=v c=None d=v %}')
  for (const v of ['p q&', markSafe('p q&')]) t.is(await output(page, { v }, { request }), '?a=1&amp;a=2&amp;b=p+q%26&amp;d=p+q%26')
})

test('a query string that is already encoded gives the links of one that is parsed', (t) => {
  const page = new Engine().fromString('{% querystring a=1 c=None %} {% querystring request.GET a=1 c=None %}')
  const pieces = ['a', 'b', 'c', 'x-y', '=', '=', '&', '&', '+', '%20', '%', '~', '?', '7', 'é']
  let state = 1
  const piece = () => pieces[(state = (state * 48_271) % 2_147_483_647) % pieces.length]
  const searches = Array.from({ length: 3000 }, (_, at) => Array.from({ length: at % 9 }, piece).join(''))
  for (const search of [...searches, 'b=1&a=2&b=3+4&c=5&', 'b=&b=', 'b=1&'.repeat(70)]) {
    const [quick, parsed] = page.render({ request: { GET: new URLSearchParams(`?${search}`) } }, { request: { url: `/?${search}` } }).split(' ')
    t.is(quick, parsed, search)
  }
})

const FIELD = `{% load i18n %}<p{% if field.error %} class="bad"{% endif %}>{{ label }}:{{ field.value|upper }}{% url "home" as link %}\
{% if label == "b" %}{{ link }}{% endif %}{% translate "Yes" %}{% ifchanged field.value %}!{% endifchanged %}{% include "hint" %}{{ field.fail }}</p>`

test('a template that is included in many places keeps the variables and the settings of each', async (t) => {
  const use = (at) => `{% include "field" with field=fields.${at % 3} label="${'ab'[at % 2]}" %}`
  const around = [
    (at) => use(at),
    (at) => `{% for hint in "xy" %}${use(at)}{% endfor %}`,
    (at) => `{% autoescape off %}${use(at)}{% endautoescape %}`,
    (at) => `{% with hint=fields.0.value %}${use(at)}{% endwith %}`,
    (at) => use(at).replace(' %}', ' only %}'),
    (at) => `{% spaceless %}${use(at)}{% endspaceless %}`,
  ]
  const data = { fields: [{ value: 'a<' }, { value: 1, error: true }, {}], hint: 'outer' }
  for (const run of [1, 2, 7, 42]) {
    const uses = Array.from({ length: 42 }, (_, at) => around[Math.floor(at / run) % around.length](at))
    const engine = engineOf({ field: FIELD, hint: '({{ hint }})' }, { urls: { home: '/' } })
    t.is(await output(engine.fromString(uses.join('\n')), data), uses.map((source) => engine.fromString(source).render(data)).join('\n'))
  }
})

test('an error in a template that is included in many places names the one that failed', async (t) => {
  const page = Array.from({ length: 20 }, (_, at) => `{% include "field" with field=fields.${at} %}`).join('\n')
  const template = engineOf({ page, field: FIELD, hint: '' }, { urls: { home: '/' } }).getTemplate('page')
  const fields = Array.from({ length: 20 }, () => ({}))
  await output(template, { fields })
  fields[12] = { fail: () => fields.absent.name }
  await eachFailure(template, { fields }, ({ templateStack }) => {
    t.deepEqual(templateStack.map(({ templateName, line }) => [templateName, line]), [['field', 1], ['page', 13]])
  })
})
