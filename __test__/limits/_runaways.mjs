/** Templates that would take the process down, by the limit that stops each. Each is made in the child that runs it. */
const loops = (body) =>
  `{% for a in many %}{% for b in many %}{% for c in many %}${body}{% endfor %}{% endfor %}{% endfor %}`
const nest = (times, open, core, close = '') => open.repeat(times) + core + close.repeat(times)
const series = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('')
const doubled = (name, core) => nest(60, `{% with ${name}=${name}|add:${name} %}`, core, '{% endwith %}')
const held = (value) => series(150, (index) => `{% with v${index}=${value} %}`) + '{% endwith %}'.repeat(150)

export const RUNAWAYS = {
  templateSize: {
    'a long template': () => 'x'.repeat(5_000_000),
    'a template of nothing but tags': () => '{{a}}'.repeat(800_000),
    'long names that every include must pass on': () =>
      `{% with ${series(30, (index) => `${'n'.repeat(50_000)}${index}=1 `)}%}` +
      `${'{% include a %}'.repeat(50_000)}{% endwith %}`,
    'a long cycle that is repeated': () => `{% cycle ${'a '.repeat(50_000)}as c %}${'{% cycle c %}'.repeat(50_000)}`,
  },
  nesting: {
    '100,000 nested tags': () => nest(100_000, '{% if a %}', '', '{% endif %}'),
    '100,000 unclosed tags': () => '{% for a in b %}'.repeat(100_000),
    '100,000 nots': () => `{% if ${'not '.repeat(100_000)}a %}{% endif %}`,
    '100,000 comparisons': () => `{% if ${'a == '.repeat(100_000)}a %}{% endif %}`,
  },
  depth: {
    'a template that includes itself': () => 'x{% include "page" %}',
    'a long template that includes itself': () => `{# ${'x'.repeat(4_000_000)} #}{% include "page" %}`,
    'a partial that calls itself': () => '{% partialdef p inline %}{% partial p %}{% endpartialdef %}',
    'a partial that includes itself': () => '{% partialdef p inline %}{% include "page#p" only %}{% endpartialdef %}',
    'a block that includes its template': () => '{% extends "base" %}{% block b %}{% block c %}{% include "page" %}{% endblock %}{% endblock %}',
  },
  dataDepth: {
    'deep data, printed': () => '{{ deep }}',
    'deep data, compared': () => '{% if deep == deepToo %}{% endif %}',
    'deep data in pprint': () => '{{ deep|pprint }}',
    'deep data in json_script': () => '{{ deep|json_script }}',
  },
  valueSize: {
    ljust: () => '{{ "a"|ljust:2000000000 }}',
    center: () => '{% with a="a"|center:2000000000 %}{% endwith %}',
    'a stringformat width': () => '{{ 1|stringformat:"2000000000d" }}',
    'a stringformat precision': () => '{{ 1.5|stringformat:".2000000000f" }}',
    'a floatformat precision': () => '{{ 1.5|floatformat:2000000000 }}',
    'lorem words': () => '{% lorem 2000000000 w %}',
    'lorem paragraphs': () => '{% lorem 2000000000 p random %}',
    'a doubled string': () => doubled('text', '{{ text }}'),
    'a doubled list': () => doubled('many', '{{ many }}'),
    'a string that is escaped over and over': () => `{{ "&"${'|addslashes|pprint'.repeat(60)} }}`,
    'a list joined by long text': () => '{% with a="a"|ljust:1000000 %}{{ many|join:a }}{% endwith %}',
    'an endless generator': () => '{% for a in endless %}{% endfor %}',
    'the length of an endless generator': () => '{{ endless|length }}',
  },
  outputSize: {
    'long text in loops': () => loops('x'.repeat(1000)),
    'long wide text in loops': () => loops('雲'.repeat(1000)),
  },
  steps: {
    'nested loops with empty bodies': () => loops(''),
    'includes that fan out': () =>
      `{% if many.40 %}${'{% include "page" with many=many|slice:":-24" %}'.repeat(2)}{% endif %}`,
    'many long strings': () => held('"雲"|ljust:16000000'),
    'many long lists': () => `{% with a="雲"|ljust:2000000 %}${held('a|make_list|safeseq')}{% endwith %}`,
  },
}

/** Renders a source three times, sync and async in turn, then a good template. */
export async function run({ Engine, MemoryLoader }, source) {
  const deep = () => Array.from({ length: 100_000 }).reduce((inner) => [inner], [])
  const data = {
    text: 'ab',
    many: Array.from({ length: 1000 }, (_, index) => index),
    deep: deep(),
    deepToo: deep(),
    *endless() {
      for (;;) yield 1
    },
  }
  const templates = { page: source, base: '{% block b %}{% endblock %}', good: '{{ text|upper }}' }
  const engine = new Engine({ loaders: [new MemoryLoader(templates)] })
  const errors = []
  for (const way of ['render', 'renderAsync', 'render']) {
    try {
      await engine.getTemplate('page')[way](data)
    } catch ({ name, limit, templateName, line }) {
      errors.push({ name, limit, templateName, line })
    }
  }
  return { errors, after: engine.renderToString('good', data) }
}
