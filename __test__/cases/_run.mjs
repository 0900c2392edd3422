/** Runs a case, in the format that README.md describes. */
import { readFileSync } from 'node:fs'
import { buffer } from 'node:stream/consumers'
import { Engine, markSafe, MemoryLoader, TemplateError } from 'nuages'
import '../_tiers.mjs'
import { Temporal } from 'temporal-polyfill'
import { decimal } from '../values/_decimal.mjs'

export const SHARED = JSON.parse(readFileSync(new URL('shared.json', import.meta.url), 'utf8'))

class Instance {
  toString() {
    return this.label
  }
}

const MAKERS = {
  '@bigint': BigInt,
  '@date': (text) => Temporal.PlainDate.from(text),
  '@decimal': decimal,
  '@float': Number,
  '@function': (result) => () => result,
  '@instance': (fields) => Object.assign(new Instance(), fields),
  '@instant': (text) => (/\.\d{4}/.test(text) ? Temporal.Instant.from(text) : new Date(text)),
  '@map': (entries) => new Map(entries),
  '@naive': (text) => Temporal.PlainDateTime.from(text),
  '@query': (text) => new URLSearchParams(text),
  '@safe': markSafe,
  '@time': (text) => Temporal.PlainTime.from(text),
  '@zoned': (text) => Temporal.Instant.from(text.split(' ')[0]).toZonedDateTimeISO(text.split(' ')[1]),
}

export function revive(value) {
  if (Array.isArray(value)) return value.map(revive)
  if (typeof value !== 'object' || value === null) return value
  const entries = Object.entries(value).map(([key, item]) => [key, revive(item)])
  const [tag, content] = entries[0] ?? []
  return Object.hasOwn(MAKERS, tag) ? MAKERS[tag](content) : Object.fromEntries(entries)
}

export const RENDERERS = {
  sync: (template, data, options) => template.render(data, options),
  buffer: (template, data, options) => template.renderToBuffer(data, options).toString(),
  async: (template, data, options) => template.renderAsync(data, options),
  stream: async (template, data, options) => (await buffer(template.renderToStream(data, options))).toString(),
}

export const MODES = Object.keys(RENDERERS)

export const request = new Request(`http://localhost/?${SHARED.query}`)

/**
 * Renders a case once for each of `modes`, with one engine. The first three renders in a mode use the three tiers.
 * A `fault` is an error that no template may cause.
 */
export async function outcomesOf(testCase, modes, { data = revive(testCase.data ?? SHARED.data), catalogs = [] } = {}) {
  const cache = new Map()
  const engine = new Engine({
    loaders: [new MemoryLoader({ ...testCase.templates, main: testCase.template })],
    localeDirs: [new URL('locale', import.meta.url), ...catalogs],
    urls: SHARED.urls,
    now: () => new Date(SHARED.now),
    cache,
    ...testCase.options,
  })
  const outcomes = []
  for (const mode of modes) {
    cache.clear()
    try {
      outcomes.push({
        output: await RENDERERS[mode](engine.getTemplate('main'), data, { request, ...testCase.render }),
      })
    } catch (error) {
      outcomes.push(error instanceof TemplateError ? { error: error.name } : { fault: error.stack })
    }
  }
  return outcomes
}

/** Where Django crashed with a Python error, anything but a fault will do. */
export function agrees(outcome, { output, error, crash }) {
  return outcome.fault === undefined && (crash !== undefined || (outcome.output === output && outcome.error === error))
}
