import test from 'ava'
import { Library, TemplateLimitError, TemplateSyntaxError } from 'nuages'
import { engineOf } from '../libraries/_render.mjs'

const library = new Library()
  .simpleTag('echo', (value) => value)
  .inclusionTag('card', 'card', (title) => ({ title }))
  .tag('fetch', (tag) => (tag.compile(tag.args[0]), () => ''))
  .tag('maybe', (...clauses) => (clauses.forEach((clause) => clause.compile(clause.args[0])), () => ''), {
    middle: ['or'],
    end: 'end',
  })

const TEMPLATES = {
  base: '{{ site }}{% block head %}{{ base_head }}{% block title %}{{ base_title }}{% endblock %}{% endblock %}{% block body %}{{ base_body|upper }}{% endblock %}',
  middle: '{% extends "base" %}{% block body %}{{ block.super }}{{ middle_body }}{% endblock %}',
  row: '{{ item.name }}{{ currency }}{% firstof 1 as own %}',
  card: '{{ title|title }}',
  tree: '{{ node.name }}{% for child in node.children %}{% include "tree" with node=child %}{% endfor %}',
  parts: '{{ outside }}{% partialdef cell %}{{ inside }}{% endpartialdef %}',
  broken: '{% nope %}',
}

const analyze = (source, templates = TEMPLATES) =>
  engineOf(templates, { builtins: [library] })
    .fromString(source)
    .analyze()
/** Each path, with `?` if its variable is optional. */
const needs = ({ variables }) =>
  variables.flatMap(({ paths, required }) => paths.map((path) => path + (required ? '' : '?'))).join(' ')

for (const [source, expected] of [
  ['{{ a.b|add:c }}{{ a.d }}{{ "é😀" }}{{ é }}{{ None }}', 'a.b a.d c é'],
  ['{{ a|default:b }}{% firstof c d %}{% if e.f == g %}{{ h }}{% endif %}', 'a? b c? d? e.f? g? h?'],
  ['{% if a %}{{ b }}{{ c }}{% else %}{{ b }}{% endif %}{% if a %}{{ d }}{% elif a %}{{ d }}{% endif %}', 'a? b c? d?'],
  [
    '{% for a in list %}{{ a.b }}{{ forloop.counter }}{{ c }}{% empty %}{{ d }}{% endfor %}{{ a }}',
    'a c d? list list[].b',
  ],
  ['{% for k, v in map.items %}{{ k }}{{ v.x }}{% endfor %}{% for a in b|first %}{{ a.x }}{% endfor %}', 'b map.items'],
  ['{% with a=a.b c=d|upper %}{{ a.x }}{{ c.x }}{% endwith %}', 'a.b a.b.x d'],
  [
    '{{ a }}{% url "x" as a %}{% now "Y" as b %}{{ b }}{% regroup c by k as d %}{{ d }}{% echo e as f %}{{ f }}',
    'a c e',
  ],
  ['{% with x=1 %}{% firstof 1 as a %}{% endwith %}{{ a }}', 'a'],
  [
    '{% if x %}{% firstof 1 as a %}{% firstof 1 as b %}{% else %}{% firstof 1 as b %}{% endif %}{{ a }}{{ b }}',
    'a? x?',
  ],
  [
    '{% load i18n %}{% blocktranslate with a=b count n=c %}{{ a }}{{ d }}{% plural %}{{ n }}{% endblocktranslate %}',
    'b c d',
  ],
  [
    '{% filter cut:a %}{{ var }}{% endfilter %}{% comment %}{{ b }}{% endcomment %}{% verbatim %}{{ c }}{% endverbatim %}',
    'a var',
  ],
  ['{% include "row" with item=a %}{{ own }}', 'a a.name currency own'],
  ['{% include "row" with item=a only %}', 'a a.name'],
  ['{% if a %}{% include "row" %}{% endif %}', 'a? currency? item.name?'],
  [
    '{% include "tree" with node=top %}',
    'top top.children top.children[] top.children[].children top.children[].children[] top.children[].name top.name',
  ],
  ['{% include "parts" %}', 'outside'],
  ['{% include "parts#cell" %}', 'inside'],
  [
    '{% for a in b %}{% partial p %}{% endfor %}{% partialdef p %}{{ a.x }}{% partial p %}{% endpartialdef %}',
    'b b[].x',
  ],
  ['{% partialdef p inline %}{{ a }}{% endpartialdef %}', 'a'],
  [
    '{% extends "base" %}{{ lost }}{% block head %}{{ a }}{% endblock %}{% block title %}{{ b }}{% endblock %}',
    'a base_body site',
  ],
  ['{% extends "middle" %}{% block body %}{{ a }}{% endblock %}{% block title %}{% endblock %}', 'a base_head site'],
  [
    '{% extends "middle" %}{% block head %}{% endblock %}{% block body %}{{ block.super|lower }}{% endblock %}',
    'base_body middle_body site',
  ],
  ['{% extends layout %}{% block a %}{{ b }}{% endblock %}', 'b? layout'],
  ['{% card a %}{% fetch b.c as d %}{{ d }}{% maybe e %}{{ f }}{% or g %}{% end %}', 'a b.c? e? f? g?'],
]) {
  test(source, (t) => t.is(needs(analyze(source)), expected))
}

test('filters, blocks and templates are those that render', (t) => {
  const source =
    '{% extends "middle" %}{% block head %}{% card a|lower %}{% endblock %}{% block stray %}{% include "row" %}{% endblock %}'
  t.like(analyze(source), {
    filters: ['lower', 'title', 'upper'],
    blocks: ['body', 'head'],
    templates: ['base', 'card', 'middle'],
    complete: true,
  })
})

test('what cannot be followed makes it incomplete', (t) => {
  t.like(analyze('{% include "none" %}'), { templates: ['none'], complete: false })
  t.like(analyze('{% include name %}'), { templates: [], complete: false })
  t.false(analyze('{% extends "a" %}', { a: '{% extends "b" %}', b: '{% extends "a" %}' }).complete)
  t.throws(() => analyze('{% include "broken" %}'), { instanceOf: TemplateSyntaxError })
})

test('includes that multiply or go very deep are bounded', (t) => {
  const series = (length, source) =>
    Object.fromEntries(Array.from({ length }, (_, at) => [`t${at}`, source(`"t${at + 1}"`)]))
  const doubling = series(40, (next) => `{% include ${next} with a=a.x %}{% include ${next} with a=a.y %}`)
  t.like(analyze('{% include "t0" %}', doubling).variables, [{ name: 'a', required: true }])
  const deep = series(2000, (next) => `{% if a %}{% include ${next} %}{% endif %}`)
  t.throws(() => analyze('{% include "t0" %}', deep), { instanceOf: TemplateLimitError })
})
