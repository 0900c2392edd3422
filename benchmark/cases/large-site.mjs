// A site of 300 pages that are all different, each rendered a few dozen times. V8 optimises few of them, and the code
// that they share sees records of hundreds of shapes.
import { Engine, html, Library, MemoryLoader } from 'nuages'
import { dataSets, randomSource } from '../data.mjs'
import { toFunction, toPug } from '../derive.mjs'
import { engines } from '../engines/index.mjs'
import { bytes, string } from '../engines/nuages.mjs'
import { checkEquivalent } from '../equivalence.mjs'
import { writeOut } from '../measure.mjs'
import { summarise } from '../compare.mjs'

const PAGES = 300
const PASSES_PER_ROUND = 4
const FIELDS = 'title summary city owner status code colour size note group origin rank'.split(' ')

const helpers = { t: (message) => message, url: (section, id) => `/${section}/${id}/` }
const library = new Library()
  .simpleTag('link', (label, { href }) => html`<a href="${href}">${label}</a>`)
  .inclusionTag('badge', 'badge', (text) => ({ text }))

/** Each kind of cell, in the Django language and in EJS's syntax. */
const CELLS = [
  (field) => [`{{ r.${field} }}`, `<%= r.${field} %>`],
  (field) => [`{{ r.${field}|upper }}`, `<%= r.${field}.toUpperCase() %>`],
  (field) => [`{{ r.${field}_extra|default:"-" }}`, `<%= r.${field}_extra || '-' %>`],
  (field) => [`{% if r.${field}_extra %}<i>{{ r.${field} }}</i>{% endif %}`, `<% if (r.${field}_extra) { %><i><%= r.${field} %></i><% } %>`],
  (field, section) => [`<a href="{% url "${section}" r.id %}">{{ r.${field} }}</a>`, `<a href="<%= h.url('${section}', r.id) %>"><%= r.${field} %></a>`],
  (field) => [`{% translate "Shown" %} {{ r.${field} }}`, `<%= h.t('Shown') %> <%= r.${field} %>`],
  (field) => [`{% badge r.${field} %}`, `<b class="badge"><%= r.${field} %></b>`],
  (field) => [`{% link r.${field} href=r.path %}`, `<a href="<%= r.path %>"><%= r.${field} %></a>`],
]

function makePage(index) {
  const { below, times } = randomSource(index)
  const id = `section${index}`
  const fields = times(6, (at) => `${FIELDS[below(FIELDS.length)]}${at}`)
  const cells = fields.map((field) => CELLS[below(CELLS.length)](field, id))
  const [row, embeddedRow] = [0, 1].map((language) => `<tr>${cells.map((cell) => `<td>${cell[language]}</td>`).join('')}</tr>`)
  const loop = `<% for (var i = 0, records = it.records; i < records.length; i++) { var r = records[i] %>${embeddedRow}<% } %>`
  const embedded = `<title><%= it.title %></title><header><%= it.user %></header><main><table id="${id}">${loop}</table></main>`
  const record = ({ below: choose, words }) => ({
    id: choose(1000),
    path: `/${id}/${choose(1000)}/`,
    ...Object.fromEntries(fields.map((field) => [field, words(2, 30)])),
    ...Object.fromEntries(fields.filter(() => choose(4) === 0).map((field) => [`${field}_extra`, words(1, 30)])),
  })
  return {
    id,
    page: id,
    make: (random) => ({ title: random.words(3, 30), user: random.words(1, 30), records: random.times(20, () => record(random)) }),
    helpers,
    django: {
      [id]: `{% extends "layout" %}{% block main %}<table id="${id}">{% for r in records %}{% include "${id}-row" %}{% endfor %}</table>{% endblock %}`,
      [`${id}-row`]: `{% load i18n %}${row}`,
    },
    embedded: { [id]: embedded },
    pug: { [id]: toPug(embedded) },
    byHand: toFunction(embedded, helpers),
  }
}

/** One engine for the whole site, which finds each page by its name. */
function ourSite(pages, method) {
  const shared = {
    layout: '<title>{{ title }}</title><header>{{ user }}</header><main>{% block main %}{% endblock %}</main>',
    badge: '<b class="badge">{{ text }}</b>',
  }
  const engine = new Engine({
    loaders: [new MemoryLoader(Object.assign(shared, ...pages.map(({ django }) => django)))],
    builtins: [library],
    urls: Object.fromEntries(pages.map(({ id }) => [id, `/${id}/<int:id>/`])),
  })
  return pages.map(({ id }) => (data) => engine.getTemplate(id)[method](data))
}

export async function largeSite({ rounds }) {
  const pages = Array.from({ length: PAGES }, (_, index) => makePage(index))
  const data = pages.map((page) => dataSets(page))
  const peers = engines.filter(({ role }) => role === 'rival' || role === 'baseline')
  const sites = [
    ...[string, bytes].map((engine) => ({ engine, renders: ourSite(pages, engine.name) })),
    ...peers.map((engine) => ({ engine, renders: pages.map((page) => engine.compile(page)) })),
  ]
  // These two renders of each page also take it past its compiling, in every engine.
  for (const set of [0, 1]) {
    const expected = sites[0].renders.map((render, index) => render(data[index][set]))
    for (const { engine, renders } of sites) {
      const outputs = engine === string ? expected : renders.map((render, index) => render(data[index][set]))
      outputs.forEach((output, index) => checkEquivalent(`${engine.name} on '${pages[index].id}'`, output, expected[index], engine))
    }
  }
  function timeRound({ engine, renders }, round) {
    const start = performance.now()
    for (let pass = round * PASSES_PER_ROUND; pass < (round + 1) * PASSES_PER_ROUND; pass++) {
      renders.forEach((render, index) => writeOut(render(data[index][pass % data[index].length])))
    }
    return [engine.name, ((performance.now() - start) * 1000) / PAGES / PASSES_PER_ROUND]
  }
  // With more rounds, the pages would no longer be rare.
  const results = Array.from({ length: Math.min(rounds, 9) }, (_, round) =>
    Object.fromEntries(sites.map((_, index) => timeRound(sites[(index + round) % sites.length], round))),
  )
  return summarise({ id: 'site', title: `${PAGES} pages, each rendered rarely` }, sites.map(({ engine }) => engine), results)
}
