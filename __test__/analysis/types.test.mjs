import test from 'ava'
import { projectOf } from './_project.mjs'

const TEMPLATES = {
  't/base.html': '{{ title }}{% block a %}{% endblock %}{{ csrf_token }}{{ site }}',
  't/page.html': '{% extends "base.html" %}{% block a %}{{ user.name }}{{ note|default:"" }}{% endblock %}',
  't/plain "é".html': '{% if a %}{% endif %}{% partialdef row %}{{ row }}{% endpartialdef %}',
}

const START = `import { Context, DjangoTemplates, Engine, Engines } from 'nuages'
const engine = new Engine()
const engines = new Engines([{ backend: DjangoTemplates }])
declare const name: string
declare const either: 'base.html' | 'page.html'
interface Page { title: string; user: object }
declare const page: Page
`

const RIGHT = [
  "'page.html', { title: 1, user: null }",
  "'page.html', { title: 1, user: 1, note: 1, other: 1 }, { language: 'fr' }",
  "'page.html', page",
  "'page.html', new Context()",
  `'plain "é".html'`,
  `'plain "é".html', page`,
  `'plain "é".html#row', { row: 1 }`,
  'name',
  '`pages/${name}.html`, {}',
  "['maybe.html', 'page.html'], {}",
  'either, page',
]
const WRONG = [
  "'pgae.html', page",
  "'page.html'",
  "'page.html', { title: 1 }",
  `'plain "é".html#row', {}`,
  'either, { title: 1 }',
]

const calls = (list, before = '') =>
  list.flatMap((args) => ['engine', 'engines'].map((owner) => `${before}${owner}.renderToString(${args})\n`)).join('')

test('with the declarations, a wrong name or a missing variable is a type error', (t) => {
  const source = START + calls(RIGHT) + calls(WRONG, '// @ts-expect-error\n')
  const { nuages, tsc } = projectOf(t, { ...TEMPLATES, 'app.mts': source, 'app.cts': source })
  t.like(nuages('types', 't', '--optional', 'site,other'), {
    status: 0,
    stdout: 'Wrote nuages-templates.d.ts: 4 templates.\n',
  })
  t.like(tsc('app.mts', 'app.cts', 'nuages-templates.d.ts'), { stdout: '', status: 0 })
})

test('without them anything goes, and extensions are typed', (t) => {
  const extensions = `import { conditionalEscape, html, Library, type LocalDate, type SafeString } from 'nuages'
import { createFilters, date, truncatechars, wordcount } from 'nuages/filters'
new Library()
  .filter('money', (cents: number, symbol = '$') => symbol + (cents / 100).toFixed(2))
  .filter('kind', (value) => (typeof value === 'string' ? value.length : 0))
  .filter('hour', (at: LocalDate) => at.hour, { expectsLocaltime: true })
  .filter('bold', (text, _, { autoescape }) => (autoescape ? conditionalEscape(text) : text), { needsAutoescape: true })
  .simpleTag('greet', (who: string, { loud = false }: { loud?: boolean } = {}) => (loud ? who.toUpperCase() : who))
  .simpleTag('loose', (value) => value === 1)
  .simpleTag('who', (context, key: string) => context.get(key), { takesContext: true })
  .simpleBlockTag('box', (content, kind: string) => html\`<p class="\${kind}">\${content.trim()}</p>\`)
  .simpleBlockTag('zone', (context, content: SafeString) => context.timeZone + content, { takesContext: true })
  .inclusionTag('card', ['a', 'b'], async (context) => ({ url: context.request?.url }), { takesContext: true })
  .tag('twice', (tag) => function* (context) { return html\`\${yield tag.render(context)}\${yield tag.render(context)}\` }, { end: 'end' })
export const text: string = truncatechars('a', wordcount('a')) + date(new Date()) + createFilters({ language: 'fr' }).intcomma(1n)
// @ts-expect-error
truncatechars('a')
// @ts-expect-error
date('2024-01-01')
`
  const { tsc } = projectOf(t, { 'app.mts': START + calls([...RIGHT, ...WRONG]), 'extensions.mts': extensions })
  t.like(tsc('app.mts', 'extensions.mts'), { stdout: '', status: 0 })
})

test('what context processors give is optional, and a broken template is still declared', (t) => {
  const config = "export default { dirs: ['t'], contextProcessors: [() => ({})] }"
  const { nuages } = projectOf(t, { ...TEMPLATES, 't/bad.html': '{% nope %}', 'config.mjs': config })
  const { status, stdout, stderr } = nuages('types', '--config', 'config.mjs', '--out', '-')
  t.regex(stdout, /\/\*\* user.name \*\/\n +user\?: unknown/)
  t.regex(stdout, /"bad.html": object/)
  t.regex(stderr, /do not compile.*bad.html/)
  t.is(status, 1)
})

test("a page needs what it gives to its components and their slots, and not what they keep to themselves", (t) => {
  const source =
    START +
    calls(["'page.html', { post: 1 }"]) +
    calls(["'page.html', { item: 1 }"], '// @ts-expect-error\n')
  const { nuages, tsc } = projectOf(t, {
    't/base.html': '',
    't/card.html': '{% load components %}{% props item tone="plain" %}{{ item.title }}{{ tone }}{{ slot }}{{ slots.footer }}',
    't/page.html': '{% load components %}{% component "card.html" item=post %}{% slot footer %}{{ author.name }}{% endslot %}{% endcomponent %}',
    'app.mts': source,
  })
  const [page] = /"page.html": \{[^}]*\}/.exec(nuages('types', 't', '--out', '-').stdout)
  t.deepEqual(page.match(/\w+\??(?=: unknown)/g), ['author?', 'post'])
  t.regex(page, /post\.title/)
  t.is(nuages('types', 't').status, 0)
  t.like(tsc('app.mts', 'nuages-templates.d.ts'), { stdout: '', status: 0 })
})
