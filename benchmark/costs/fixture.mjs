// The engine and the data that the rows of the table of costs run with.
import { Engine, FileSystemLoader, html, Library, markSafe, MemoryLoader } from 'nuages'
import { widgets, widgetTemplates } from 'nuages/widgets'
import { randomSource } from '../data.mjs'

export const USES_PER_RENDER = 100

export const templates = {
  plain: '{{ r.name }}',
  sets: '{% firstof r.name as name %}{{ name }}',
  base: '<p>{% block body %}{% endblock %}</p>',
  extends: '{% extends "base" %}{% block body %}{{ r.name }}{% endblock %}',
  badge: '<b>{{ name }}</b>',
  panel: '{% load components %}<article>{{ slot }}{% if slots.title %}<h2>{{ slots.title }}</h2>{% endif %}</article>',
  chip: '{% load components %}{% props name tone="plain" %}<b class="{{ tone }}">{{ name }}</b>',
  link: '{% load components %}<a {% attrs class="link" %}>',
  card: '<article class="{{ tone }}"><h2>{{ slots.title }}</h2>{{ slots.default }}</article>',
}

function slotted(opening, ...named) {
  const [name, ...words] = opening.args
  const template = opening.compile(name)
  const properties = words.map((word) => word.split('=')).map(([key, value]) => [key, opening.compile(value)])
  return function* (context) {
    const slots = new Map([['default', yield opening.render(context)]])
    for (const slot of named) slots.set(slot.args[0], yield slot.render(context))
    const values = new Map([['slots', slots]])
    for (const [key, value] of properties) values.set(key, yield value.resolve(context))
    return yield context.include(yield template.resolve(context), values, { only: true })
  }
}

function echo(opening) {
  const value = opening.compile(opening.args[0])
  return (context) => html`${value.resolve(context)}`
}

const library = new Library()
  .filter('twice', (number) => number * 2)
  .simpleTag('same', (value) => value)
  .simpleTag('bold', (text) => html`<b>${text}</b>`)
  .simpleTag('maybe', (text) => (text === '' ? '' : html`<b>${text}</b>`))
  .simpleBlockTag('maybe_box', (content) => (content.length === 0 ? '' : html`<div>${content}</div>`))
  .simpleTag('link', (text, { href }) => html`<a href="${href}">${text}</a>`)
  .simpleTag('site_name', (context) => context.get('site'), { takesContext: true })
  .inclusionTag('badge', 'badge', ({ name }) => ({ name }))
  .simpleBlockTag('box', (content) => html`<div>${content}</div>`)
  .tag('echo', echo)
  .tag('slotted', slotted, { middle: ['part'], end: 'endslotted' })

class Owner {
  constructor(first, last, city) {
    Object.assign(this, { first, last, address: { city } })
  }

  get initial() {
    return this.first[0]
  }

  fullName() {
    return `${this.first} ${this.last}`
  }
}

function makeData({ below, words, times }) {
  const kind = () => ['green', 'black', 'white'][below(3)]
  const plain = times(USES_PER_RENDER, (at) => ({
    id: 1000 + at,
    name: words(2, 30),
    text: `${words(6, 30)}\n${words(3, 30)} www.example.com ${words(4, 30)}`,
    markup: `<p>${words(2, Infinity)} <b>${words(2, Infinity)}</b></p>`,
    kind: kind(),
    count: below(5),
    price: (199 + below(20000)) / 100,
    size: 1e6 + below(9e6),
    active: below(2) === 0,
    image: `img/${at}.png`,
    language: ['de', 'fr', 'ja'][below(3)],
    template: 'plain',
    tags: times(3, () => words(1, 30)),
    parts: times(3, () => ({ kind: kind() })),
    attrs: { id: words(1, 30), title: words(2, 30) },
  }))
  const rows = JSON.parse(JSON.stringify(plain)).map((row) =>
    Object.assign(row, {
      markup: markSafe(row.markup),
      added: new Date(1.7e12 + below(9e6) * 1e3),
      due: new Date(Date.now() + (1e5 + below(9e6)) * 1e3),
      owner: new Owner(words(1, 30), words(1, 30), words(1, 30)),
      lookup: new Map([['kind', row.kind]]),
    }),
  )
  return { rows, site: 'Harbor', languages: ['de', 'fr'], csrf_token: 'k3y'.repeat(10), csp_nonce: 'r4nd0m' }
}

const LOAD = '{% load cache components humanize i18n l10n static tz vite widgets %}'
const data = makeData(randomSource(1))
const options = { request: { url: '/items/?q=green+tea&sort=name&page=2' } }

const engine = new Engine({
  loaders: [new MemoryLoader(templates), new FileSystemLoader([widgetTemplates])],
  builtins: [library],
  libraries: { widgets },
  whitespaceControl: true,
  vite: {
    manifest: {
      'src/main.ts': { file: 'assets/main.js', css: ['assets/main.css'], imports: ['_shared.js'] },
      '_shared.js': { file: 'assets/shared.js' },
    },
  },
  urls: { home: '/', item: '/items/<int:id>/', edit: '/items/<slug:kind>/<int:id>/edit/' },
})

/** A function that renders `source` once for each of the rows. */
export function loopOver(source) {
  const template = engine.fromString(`${LOAD}{% for r in rows %}${source};{% endfor %}`)
  return () => template.renderToBuffer(data, options)
}
