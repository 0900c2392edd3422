// Cases that each have one thing to be compared with. A case gives its `title`, the name of that `peer`, and `results`.
// A peer that is Nuages too is timed both ways, so that a string is compared with a string.
import { execFileSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { FileSystemLoader } from 'nuages'
import { widgets, widgetTemplates } from 'nuages/widgets'
import { dataSets } from '../data.mjs'
import { nunjucks } from '../engines/django-like.mjs'
import { eta } from '../engines/embedded.mjs'
import { bytes, string } from '../engines/nuages.mjs'
import { checkEquivalent } from '../equivalence.mjs'
import { cycling, interleave, warm } from '../measure.mjs'
import { catalog, inlineCatalog } from '../pages/catalog.mjs'
import { select } from '../pages/select.mjs'
import { shop } from '../pages/shop.mjs'

export async function timeChecked(renders, data, { rounds, milliseconds }) {
  const [reference] = Object.values(renders)
  for (const [name, render] of Object.entries(renders)) checkEquivalent(name, render(data[0]), reference(data[0]))
  const cases = Object.fromEntries(Object.entries(renders).map(([name, render]) => [name, cycling(render, data)]))
  for (const run of Object.values(cases)) warm(run, 3 * milliseconds)
  return interleave(cases, rounds, milliseconds)
}

/** Each start gets sources that V8 has not seen, or its cache of compiled code would serve them. */
export async function coldStart(timing) {
  let count = 0
  const edited = () => Object.fromEntries(Object.entries(shop.django).map(([name, source]) => [name, `${source}{% if new${count++} %}{% endif %}`]))
  const starts = [string, bytes, nunjucks].map((engine) => [engine.name, (data) => engine.compile({ ...shop, django: edited() })(data)])
  return { title: 'a new engine compiles and renders the shop page', peer: nunjucks.name, results: await timeChecked(Object.fromEntries(starts), dataSets(shop), timing) }
}

export function freshProcess({ rounds }) {
  const script = fileURLToPath(new URL('first-renders.mjs', import.meta.url))
  const time = ({ name }) => [name, 1000 * Number(execFileSync(process.execPath, [script, name, '1000']))]
  const results = Array.from({ length: rounds }, () => Object.fromEntries([string, bytes, eta].map(time)))
  return { title: "a new process's first 1,000 renders of the list", peer: eta.name, results }
}

async function againstOwn(page, peer, peerPage, data, timing) {
  const stringPeer = `${peer}, as a string`
  const renders = {
    [peer]: bytes.compile(peerPage),
    [bytes.name]: bytes.compile(page),
    [stringPeer]: string.compile(peerPage),
    [string.name]: string.compile(page),
  }
  return { title: page.title, peer, stringPeer, results: await timeChecked(renders, data, timing) }
}

export function selectTag(timing) {
  const withTag = {
    title: '`{% select %}` with 1,000 options',
    page: 'tag',
    django: { tag: '{% load widgets %}{% select name options value=chosen %}' },
    options: { loaders: [new FileSystemLoader([widgetTemplates])], libraries: { widgets } },
  }
  const data = dataSets(select).map((set) => Object.assign(set, { chosen: set.options.find(({ selected }) => selected).value }))
  return againstOwn(withTag, 'the same loop in a template', select, data, timing)
}

export const components = (timing) => againstOwn(catalog, 'the same markup inline', inlineCatalog, dataSets(catalog), timing)
