// Jinja2 raises an error for each of these: see docs/engine/jinja2-differences.md.
import test from 'ava'
import { render } from './_render.mjs'

const LENIENCIES = [
  ['{{ nil[1:] }}', '[]'],
  ['{{ nil[1:] }}', '', 'chainable'],
  ["{{ 1 < 'a' }}", 'True'],
  ['{{ missing|int }} {{ missing|float }} {{ missing|tojson }}', '0 0.0 null'],
  ["{{ ' a '|trim(missing) }} {{ 'aba'.rfind('a', none, missing) }}", 'a 2'],
  ['{{ 1 in [missing] }}', 'False', 'strict'],
  ['{% for i in [1, 2] %}{{ loop.changed(missing) }}{% endfor %}', 'TrueFalse', 'strict'],
  ['{{ (1 if false).name }}', '', 'chainable'],
]

for (const [source, expected, mode = 'lenient'] of LENIENCIES) {
  test(`${source} renders when undefined values are ${mode}`, (t) => {
    t.is(render(source, { nil: null }, { undefined: mode }), expected)
  })
}
