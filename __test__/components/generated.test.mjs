// Seeded sites of components. Each template is made together with a JS function that renders it as the manual says.
import test from 'ava'
import { Library } from 'nuages'
import { engineOf, output } from '../libraries/_render.mjs'

const NAMES = ['a', 'b', 'c']
const builtins = [new Library().simpleTag('peek', (context, name) => context.get(name, ''), { takesContext: true })]

function siteOf(seed) {
  let state = seed * 2654435761 + 1
  const below = (count) => ((state = (Math.imul(state, 1103515245) + 12345) >>> 0) >>> 16) % count
  const pick = (list) => list[below(list.length)]
  const models = []
  const templates = {}
  const layer = (scope, values) => Object.assign(Object.create(scope), values)

  function value() {
    const [name, text] = [pick(NAMES), `t${below(9)}`]
    return below(2) ? [name, (scope) => scope[name]] : [`"${text}"`, () => text]
  }

  function call(level, depth) {
    const target = level + 1 + below(3 - level)
    const args = [...NAMES, 'class'].filter(() => below(2)).map((name) => [name, ...value()])
    const forwards = below(4) === 0
    const slots = ['default', 'x'].filter(() => below(3)).map((name) => [name, ...body(level, depth + 1)])
    const content = slots.map(([name, source]) => (name === 'x' ? `{% slot x %}.${source}{% endslot %}` : `.${source}`)).join('')
    const name = below(4) ? `"c${target}"` : `"c"|add:"${target}"`
    const head = `{% component ${name} ${args.map(([key, source]) => `${key}=${source}`).join(' ')}${forwards ? ' ...attrs' : ''}`
    const render = (scope) => {
      const given = new Map(args.map(([key, , get]) => [key, get(scope)]))
      if (forwards) for (const [key, held] of scope.attributes ?? []) given.set(key, key === 'class' && given.has(key) ? [given.get(key), held].filter(Boolean).join(' ') || (given.get(key) ?? held) : held)
      const filled = Object.fromEntries(slots.map(([key, , run]) => [key, () => `.${run(layer(scope, {}))}`]))
      return models[target](given, filled)
    }
    return [slots.length === 0 ? `${head} / %}` : `${head} %}${content}{% endcomponent %}`, render]
  }

  function node(level, depth) {
    const [name, slot] = [pick(NAMES), pick(['default', 'x'])]
    const path = slot === 'x' ? 'slots.x' : 'slot'
    const [source, get] = value()
    const kind = below(depth > 1 ? 6 : 12)
    if (kind === 0) return [`{{ ${name} }}`, (scope) => scope[name] ?? '']
    if (kind === 1) return [`{{ ${path} }}`, (scope) => scope.slots?.[slot]?.() ?? '']
    if (kind === 2) return [`{{ ${path}|cut:"~"|safe }}`, (scope) => scope.slots?.[slot]?.() ?? '']
    if (kind === 3) return [`{% peek "${name}" %}`, (scope) => scope[name] ?? '']
    if (kind === 4) return [`{% firstof ${source} as ${name} %}`, (scope) => ((scope[name] = get(scope) ?? ''), '')]
    if (kind === 5) return ['<{% attrs %}>', (scope) => `<${(scope.attributes ?? []).flatMap(([key, held]) => (held === undefined ? [] : `${key}="${held}"`)).join(' ')}>`]
    if (kind > 8 && level < 3) return call(level, depth)
    const [inner, run] = body(level, depth + 1)
    if (kind === 6) return [`{% for ${name} in "12" %}${inner}{% endfor %}`, (scope) => ((own) => ['1', '2'].map((item) => run(Object.assign(own, { [name]: item }))).join(''))(layer(scope, {}))]
    if (kind === 7) return [`{% if ${path} %}${inner}{% endif %}`, (scope) => (scope.slots?.[slot] ? run(scope) : '')]
    const included = `i${Object.keys(templates).length}`
    templates[included] = inner
    return [`{% include "${included}" with ${name}=${source} %}`, (scope) => run(layer(scope, { [name]: get(scope) ?? '' }))]
  }

  function body(level, depth) {
    const nodes = Array.from({ length: 1 + below(3) }, () => node(level, depth))
    return [nodes.map(([source]) => source).join('|'), (scope) => nodes.map(([, run]) => run(scope)).join('|')]
  }

  for (const level of [3, 2, 1]) {
    const [source, run] = body(level, 0)
    templates[`c${level}`] = `{% props a="d" %}(${source})`
    models[level] = (given, slots) => {
      const attributes = [...given].filter(([key]) => key !== 'a')
      return `(${run({ ...Object.fromEntries(given), a: given.get('a') ?? 'd', slots, attributes })})`
    }
  }
  const [[first, runFirst], [rest, runRest]] = [call(0, 0), body(0, 0)]
  templates.page = first + rest
  const data = { a: 'A', b: 'B' }
  const scope = { ...data }
  const loading = Object.entries(templates).map(([name, source]) => [name, `{% load components %}${source}`])
  return { templates: Object.fromEntries(loading), data, expected: runFirst(scope) + runRest(scope) }
}

test('generated sites render as their models do, in every tier and mode', async (t) => {
  for (let seed = 0; seed < Number(process.env.SEEDS ?? 100); seed++) {
    const { templates, data, expected } = siteOf(seed)
    const found = await output(engineOf(templates, { builtins }).getTemplate('page'), data).catch((error) => error)
    if (found !== expected) return t.is(found, expected, `seed ${seed}: ${JSON.stringify(templates, null, 1)}`)
  }
  t.pass()
})

test('a generated site passes the same limits on its first render as on later ones', (t) => {
  for (let seed = 0; seed < 25; seed++) {
    const { templates, data } = siteOf(seed)
    for (const name of ['steps', 'depth']) {
      const outcomes = (most, renders) => {
        const page = engineOf(templates, { builtins, limits: { [name]: most } }).getTemplate('page')
        return Array.from({ length: renders }, () => {
          try {
            return Boolean(page.render(data))
          } catch (error) {
            return error.limit === name ? false : error
          }
        })
      }
      let [low, high] = [0, name === 'steps' ? 2 ** 14 : 64]
      while (high - low > 1) {
        const middle = (low + high) >> 1
        if (outcomes(middle, 1)[0]) high = middle
        else low = middle
      }
      t.deepEqual(outcomes(high, 3), [true, true, true], `seed ${seed}, ${name} ${high}`)
      if (low > 0) t.deepEqual(outcomes(low, 3), [false, false, false], `seed ${seed}, ${name} ${low}`)
    }
  }
})
