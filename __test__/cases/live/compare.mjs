/** Renders one case in every mode and tier, and says how the renders differ. */
import { isDeepStrictEqual } from 'node:util'
import { Engine, MemoryLoader } from 'nuages'
import { MODES, RENDERERS, request, revive, SHARED } from '../_run.mjs'
import { generate } from '../generator/index.mjs'
import { library, liveData } from './data.mjs'
import { generateLive } from './templates.mjs'

export const liveCase = (seed) => ({ ...generateLive(seed), open: liveData })

/** A case of the generator whose cases Django answers. */
export function plainCase(seed) {
  const { template, templates, data, options, render } = generate(seed, 'en de')
  return { templates: { ...templates, main: template }, options, render, open: () => ({ data: revive(data), log: [] }) }
}

/** Includes a case's template in so many places that they may share one function. */
export function repeated({ templates, ...rest }) {
  const [plain, bound] = ['{% include "body" %}', '{% include "body" with x=y %}']
  const uses = [plain.repeat(5), bound.repeat(4), `{% for y in "ab" %}${plain}${bound}{% endfor %}`, `{% autoescape off %}${plain}{% endautoescape %}`]
  return { ...rest, templates: { ...templates, body: templates.main + '{{ y }}.'.repeat(8), main: uses.join('|') } }
}

/** The first render in a mode uses compact readers, the second inlines what the first has seen, and the third is lean. */
const RENDERS = [1, 2, 3]

function rendererOf({ templates, options, render, open }, limits) {
  const cache = new Map()
  const engine = new Engine({
    loaders: [new MemoryLoader(templates)],
    builtins: [library],
    localeDirs: [new URL('../locale', import.meta.url)],
    urls: SHARED.urls,
    now: () => new Date(SHARED.now),
    cache,
    onCacheError() {},
    ...options,
    limits: { ...options.limits, ...limits },
  })
  return async (mode) => {
    cache.clear()
    const { data, log } = open()
    try {
      return { output: await RENDERERS[mode](engine.getTemplate('main'), data, { request, ...render }), log }
    } catch (error) {
      return { error: error.limit ?? error.name }
    }
  }
}

/** Bytes cannot hold half of a surrogate pair. */
const asBytes = (outcome) => (outcome.output === undefined ? outcome : { ...outcome, output: outcome.output.toWellFormed() })

/** Gives the first outcome, and the first one that differs from it, if any does. */
export async function compareRenders(testCase, limits, modes = MODES) {
  const render = rendererOf(testCase, limits)
  let first
  for (const mode of modes) {
    for (const number of RENDERS) {
      const outcome = await render(mode)
      first ??= outcome
      const expected = mode === 'buffer' || mode === 'stream' ? asBytes(first) : first
      if (!isDeepStrictEqual(outcome, expected)) return { first, difference: { render: `${mode} ${number}`, limits, outcome, expected } }
    }
  }
  return { first }
}

/** The least value of a limit with which a first render passes. */
async function leastLimit(testCase, name, most) {
  const passes = async (value) => (await rendererOf(testCase, { [name]: value })('sync')).error === undefined
  let [low, high] = [0, 1]
  while (!(await passes(high))) {
    if (high === most) return undefined
    ;[low, high] = [high, Math.min(4 * high, most)]
  }
  while (high - low > 1) {
    const middle = (low + high) >> 1
    if (await passes(middle)) high = middle
    else low = middle
  }
  return high
}

/** Bytes are counted where a string counts characters, and a stream holds only a chunk. */
const LIMITS = {
  steps: { most: 2 ** 20 },
  depth: { most: 64 },
  valueSize: { most: 2 ** 20 },
  dataDepth: { most: 64 },
  outputSize: { most: 2 ** 20, modes: ['sync', 'async'] },
}

/** Compares the renders on both sides of the point where the limit `name` is reached. */
export async function compareAtLimit(testCase, name) {
  const { most, modes } = LIMITS[name]
  if ((await rendererOf(testCase)('sync')).error !== undefined) return {}
  const least = await leastLimit(testCase, name, most)
  for (const value of [least, least - 1].filter((value) => value >= 1)) {
    const { difference } = await compareRenders(testCase, { [name]: value }, modes)
    if (difference !== undefined) return { least, difference }
  }
  return { least }
}
