// Nunjucks, minijinja and Liquid are near enough to Django's syntax for their plain pages to be made from ours.
import { Liquid } from 'liquidjs'
import { Environment } from 'minijinja-js'
import engine from 'nunjucks'
import { clip, day, fixed, money } from '../helpers.mjs'
import { workloads } from '../workloads.mjs'
import { sources as plainSources } from './nuages.mjs'

const helpers = { clip, day, fixed, money }
const isPlain = (page) => workloads.some(({ id }) => id === page.id)

const rewriter = (rules) => (django) =>
  Object.fromEntries(
    Object.entries(django).map(([name, source]) => [name, rules.reduce((text, [from, to]) => text.replaceAll(from, to), source)]),
  )

const filters = (truncate) => [
  ["|stringformat:'s'", ''],
  ['truncatechars:80', truncate],
  ['floatformat:2', 'fixed'],
  ['date:"M j, Y"', 'day'],
]

const jinja = (pairs, isNot) =>
  rewriter([
    ...filters('clip(80)'),
    [' with widget=option', ''],
    ['widget.attrs.items', pairs],
    ['widget.', 'option.'],
    ['is not False', `${isNot} false`],
    ['is not True', `${isNot} true`],
  ])

const respelt = jinja('option.attrs', '!==')

export const toNunjucks = (page) => (isPlain(page) ? respelt(page.django) : undefined)

export function createNunjucks(sources = respelt(plainSources)) {
  const loader = { getSource: (name) => ({ src: sources[name], path: name, noCache: false }) }
  const environment = new engine.Environment(loader, { autoescape: true })
  for (const [name, helper] of Object.entries(helpers)) environment.addFilter(name, helper)
  return environment
}

export const nunjucks = {
  name: 'Nunjucks',
  role: 'context',
  compile(page) {
    if (!isPlain(page)) return undefined
    const template = createNunjucks(toNunjucks(page)).getTemplate(page.page, true)
    return (data) => template.render(data)
  },
}

const toMinijinja = jinja('option.attrs|items', 'is not')

export const minijinja = {
  name: 'minijinja-js',
  role: 'context',
  compile(page) {
    if (!isPlain(page)) return undefined
    const environment = new Environment()
    environment.debug = false
    for (const [name, helper] of Object.entries(helpers)) environment.addFilter(name, helper)
    // Its data cannot hold a Date, and it escapes only in templates named *.html.
    environment.addFilter('day', (time) => helpers.day(new Date(time)))
    for (const [name, source] of Object.entries(toMinijinja(page.django))) {
      environment.addTemplate(`${name}.html`, source.replace(/(include|extends) (\S+)/g, '$1 $2 ~ ".html"'))
    }
    const undated = (data) => ({ ...data, products: data.products.map((item) => ({ ...item, added: item.added.getTime() })) })
    return (data) => environment.renderTemplate(`${page.page}.html`, page.id === 'shop' ? undated(data) : data)
  },
}

const toLiquid = rewriter([
  ...filters('clip: 80'),
  [' with widget=option', ''],
  ['key, value in widget.attrs.items %}', 'pair in option.attrs %}{% assign value = pair[1] %}'],
  ['{{ key }}', '{{ pair[0] }}'],
  ['widget.', 'option.'],
  ['is not False', '!= false'],
  ['is not True', '!= true'],
  ['elif product.stock', 'elsif product.stock > 0'],
  ['{% extends', '{% layout'],
])

export const liquid = {
  name: 'LiquidJS',
  role: 'context',
  compile(page) {
    if (!isPlain(page)) return undefined
    const liquidJs = new Liquid({ templates: toLiquid(page.django), cache: true, outputEscape: 'escape', relativeReference: false })
    for (const [name, helper] of Object.entries(helpers)) liquidJs.registerFilter(name, helper)
    const template = liquidJs.parseFileSync(page.page)
    return (data) => liquidJs.renderSync(template, data)
  },
}
