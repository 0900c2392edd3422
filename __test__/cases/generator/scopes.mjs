/** Cases of little but what a template shares with those it calls: two names, the loop, the state of tags, and settings. */
import { Random } from './random.mjs'

const DEEPEST = 3
const READERS_OF_STATE = [
  '{% cycle "1" "2" "3" %}',
  '{% cycle "4" "5" %}{% if y == "a" %}{% resetcycle %}{% endif %}',
  '{% ifchanged %}{{ z }}{% else %}={% endifchanged %}',
  '{{ forloop.counter }}.{{ forloop.parentloop.revcounter }}',
  '{{ mark }}',
]

/** `callable` holds the tags that render something else from here. */
function body(r, callable, depth = 1) {
  const name = () => r.word('y z')
  const value = () => (r.chance(0.7) ? `"${r.word('a b c d e f g h')}"` : name())
  const inner = () => body(r, callable, depth + 1)
  const leaves = [
    () => '{{ y }},{{ z }};',
    () => `{% firstof ${value()} as ${name()} %}`,
    () => `{% cycle ${value()} ${value()} as ${name()} silent %}`,
    () => r.pick(READERS_OF_STATE),
    ...callable.map((call) => () => call(name, value)),
  ]
  const containers = [
    () => `{% with ${r.word('x y z')}=${value()} %}${inner()}{% endwith %}`,
    () => `{% for ${r.word('x y z')} in "${r.word('1 12')}" %}${inner()}{% endfor %}`,
    () => `{% if ${name()} < "e" %}${inner()}{% endif %}`,
    () => `{% spaceless %}${inner()}{% endspaceless %}`,
    () => `{% ifchanged ${r.maybe(0.7, name)} %}${inner()}{% endifchanged %}`,
    () => `{% autoescape ${r.word('on off')} %}${inner()}{% endautoescape %}`,
  ]
  return r.several(1, 4, () => r.pick(depth < DEEPEST && r.chance(0.4) ? containers : leaves)()).join('') + '{{ y }},{{ z }};'
}

export function generateScopes(seed) {
  const r = new Random(seed)
  const include = (template) => (name, value) => `{% include "${template}"${r.maybe(0.4, () => ` with ${name()}=${value()}`)}${r.maybe(0.2, () => ' only')} %}`
  const partial = (name) => () => `{% partial ${name} %}`
  const withPartials = (callable, rest) => {
    const [inner, outer] = [body(r, callable, DEEPEST - 1), body(r, [...callable, partial('p')], DEEPEST - 1)]
    return `{% partialdef p %}${inner}{% endpartialdef %}{% partialdef q %}${outer}{% endpartialdef %}${rest([...callable, partial('p'), partial('q')])}`
  }
  const row = withPartials([], (callable) => body(r, callable, DEEPEST))
  // Whether two includes share an ifchanged depends on Django's loader.
  const templates = { row: row.replaceAll(/\{% ifchanged[^%]*%\}/g, '{% if z %}').replaceAll('endifchanged', 'endif') }
  const page = (callable) => withPartials(callable, (all) => body(r, all))
  const data = { mark: '<', ...(r.chance(0.5) && { z: 'Z' }) }
  if (r.chance(0.6)) return { name: `seed ${seed}`, template: page([include('row')]), templates, data }
  templates.base = `${body(r, [])}{% with x=1 %}{% block b %}${page([include('row')])}{% endblock %}${body(r, [], DEEPEST)}{% endwith %}{{ y }},{{ z }}`
  return { name: `seed ${seed}`, template: `{% extends "base" %}{% block b %}${page([() => '{{ block.super }}'])}{% endblock %}`, templates, data }
}
