// `nuages check`, for someone who is moving a site from Django or from Nunjucks.
import test from 'ava'
import { Engine } from 'nuages'
import { Random } from '../cases/generator/random.mjs'
import { projectOf } from './_project.mjs'

const reportOf = (project, ...args) => JSON.parse(project.nuages('check', '--format', 'json', ...args).stdout)
const placesOf = (problems) => problems.map(({ templateName, line, kind }) => `${templateName}:${line} ${kind}`)

test('every unknown library, tag and filter is named, and counted', (t) => {
  const project = projectOf(t, {
    't/a': '{% load shop %}{% load extras %}{{ a|money }}{% badge a %}',
    't/b': '{% load badge from shop %}{% badge a %}{% badge b %}{% if a|money:"$" %}{% elif b|stars %}{% endif %}{% static "a" %}',
  })
  const summary = `Missing libraries   uses  templates
  shop                 2          2
  extras               1          1

Missing tags        uses  templates
  badge                3          2

Missing filters     uses  templates
  money                2          2
  stars                1          1

Checked 2 templates: 9 errors.
`
  t.like(project.nuages('check', 't', '--format', 'summary'), { status: 1, stdout: summary })
  t.true(project.nuages('check', 't').stdout.endsWith(`\n\n${summary}`))
  const { errors, missing } = reportOf(project, 't')
  t.deepEqual(missing[2], { kind: 'tag', name: 'badge', uses: 3, templates: 2 })
  t.regex(errors.at(-1).message, /Add \{% load static %\}/)
})

test('what stands in and after a faulty tag is still checked', (t) => {
  const project = projectOf(t, {
    't/base': '{% load shop %}{% panel %}{% block inside %}{% endblock %}{% endpanel %}',
    't/child': '{% extends "base" %}{% block inside %}{% endblock %}\n{% block typo %}{% endblock %}',
    't/clauses': '{% for a in b %}{% flag x %}\n{% include "none" %}{% else %}{% flag y %}{% endflag %}{% endflag %}{% empty %}{% endfor %}',
    't/opening': '{% if a = b %}{% elif c %}{% else %}{% endif %}\n{% for a %}{% endfor %}\n{% filter a b %}{% endfilter %}\n{% partial none %}',
    't/stops': '{% badge %}\n{% if a %}{% endfor %}\n{% include "none" %}',
  })
  t.deepEqual(placesOf(reportOf(project, 't').errors), [
    'base:1 syntax', 'base:1 syntax', 'child:2 unused-block', 'clauses:1 syntax', 'clauses:2 missing-template',
    'opening:1 syntax', 'opening:2 syntax', 'opening:3 syntax', 'opening:3 syntax', 'opening:4 missing-partial',
    'stops:1 syntax', 'stops:2 syntax',
  ])
})

test('routes and static files are checked against the config', (t) => {
  const right = ['"home"', '"post" 1', '"post" pk=post.pk', '"post" "a"|length', '"list"', '"list" page=2', '"none" as link', 'name 1']
  const wrong = ['"hmoe"', '"toString"', '"home" 1', '"post"', '"post" "one"', '"post" id=1', '"post" 1 pk=1']
  const lines = (tag, list) => list.map((args) => `{% ${tag} ${args} %}`).join('\n')
  const project = projectOf(t, {
    'nuages.config.mjs': `export default { dirs: ['t'], staticFiles: 'manifest.json', urls: { home: '', post: 'posts/<int:pk>/', list: '/list{/:page}' } }`,
    'manifest.json': JSON.stringify({ version: '1.1', paths: { 'site.css': 'site.1.css' } }),
    't/right': `{% load static %}${lines('url', right)}${lines('static', ['"site.css"', '"site.css?v=1"', '"img/"', 'path'])}`,
    't/wrong': `{% load static %}${lines('url', wrong)}\n{% static "stie.css" as path %}`,
  })
  const { errors } = reportOf(project)
  t.deepEqual(placesOf(errors), [
    ...[1, 2].map((line) => `wrong:${line} unknown-route`),
    ...[3, 4, 5, 6, 7].map((line) => `wrong:${line} route-arguments`),
    'wrong:8 missing-static',
  ])
  t.is(errors[0].message, "No URL is named 'hmoe'. Did you mean 'home'?")
  t.is(errors[4].message, `No URL fits 'post' with ("one"). Tried: posts/<int:pk>/`)
  t.regex(errors[7].message, /no entry for 'stie.css'. Did you mean 'site.css'\?/)
  t.deepEqual(reportOf(project, 't', '--no-config').errors, [])
})

test('a function of routes is asked, and a manifest that is not built yet is one warning', (t) => {
  const project = projectOf(t, {
    'nuages.config.mjs': `export default { dirs: ['t'], staticFiles: 'none.json', urls: (name) => (name === 'home' ? '/' : null) }`,
    't/a': '{% load static %}{% url "home" %}{% url "post" pk %}{% static "a" %}{% static "b" %}\n{% url "gone" %}',
  })
  const { errors, warnings } = reportOf(project)
  t.deepEqual([placesOf(errors), placesOf(warnings)], [['a:2 unknown-route'], ['a:1 missing-manifest']])
})

test('a habit from Nunjucks is answered with the Django way', (t) => {
  const engine = new Engine()
  for (const [source, advice] of [
    ['{% set a = 1 %}', '{% with name=value %}'],
    ['{% macro a() %}', '{% partialdef name %}'],
    ['{% raw %}', '{% verbatim %}'],
    ['{% for a in b %}{% else %}{% endfor %}', 'write {% empty %}'],
    ['{% if a %}{% elseif b %}{% endif %}', '{% elif … %}'],
    ['{{ a | dump }}', 'json_script'],
    ['{{ a | truncate(20) }}', '|truncatechars:20'],
    ['{{ a | default("none") }}', 'write |default:"none".'],
    ['{{ a|upper() }}', 'write |upper.'],
    ['{{ user.name() }}', 'write user.name.'],
    ['{% if can(user, "edit") %}{% endif %}', 'add a filter or a simple tag'],
    ['{{ super() }}', '{{ block.super }}'],
    ['{{ "a" if b else "c" }}', '|yesno'],
    ['{{ a ~ b }}', 'a|add:b'],
  ]) {
    const { message } = t.throws(() => engine.fromString(source), { name: 'TemplateSyntaxError' })
    t.true(message.includes(advice), message)
  }
})

test('the check finds a syntax error in just the templates that do not compile, and at the same place', (t) => {
  const pieces = [
    ...['if a', 'if', 'elif b', 'else', 'endif', 'for a in b', 'for', 'empty', 'endfor', 'x', 'endx', 'load q i18n', 'blocktrans', 'endblocktrans']
      .concat('filter (', 'endfilter', 'block a', 'endblock', 'extends', 'include a with', 'url "a" 1', 'cycle a b as c')
      .map((tag) => `{% ${tag} %}`),
    '{{ }}', '{{ é|nope:"é" }}', '{{ a|upper(é) }}', '{{ a }}', '😀', '\n',
  ]
  const random = new Random(1)
  const sources = Array.from({ length: 500 }, () => Array.from({ length: random.between(1, 6) }, () => random.pick(pieces)).join(''))
  const project = projectOf(t, { 'nuages.config.mjs': `import { MemoryLoader } from 'nuages'
    export default { loaders: [new MemoryLoader(${JSON.stringify({ ...sources })})] }` })
  const { errors } = reportOf(project)
  const engine = new Engine()
  sources.forEach((source, index) => {
    const places = errors.filter(({ templateName }) => templateName === `${index}`).map(({ line, column }) => `${line}:${column}`)
    try {
      engine.fromString(source)
    } catch ({ line, column }) {
      return t.true(places.includes(`${line}:${column}`), source)
    }
    t.deepEqual(places, [], source)
  })
})
