// Nunjucks, minijinja and Liquid are near enough to Django's syntax for their templates to be made from ours.
import { Liquid } from 'liquidjs'
import { Environment } from 'minijinja-js'
import engine from 'nunjucks'
import * as helpers from '../helpers.mjs'
import { sources as django } from './nuages.mjs'

const rewritten = (rules) =>
  Object.fromEntries(
    Object.entries(django).map(([name, source]) => [name, rules.reduce((text, [from, to]) => text.replaceAll(from, to), source)]),
  )

const filters = (clip) => [
  ["|stringformat:'s'", ''],
  ['truncatechars:80', clip],
  ['floatformat:2', 'fixed'],
  ['date:"M j, Y"', 'day'],
]

const jinja = (pairs, isNot) =>
  rewritten([
    ...filters('clip(80)'),
    [' with widget=option', ''],
    ['widget.attrs.items', pairs],
    ['widget.', 'option.'],
    ['is not False', `${isNot} false`],
    ['is not True', `${isNot} true`],
  ])

const nunjucksSources = jinja('option.attrs', '!==')

export function createNunjucks(sources = nunjucksSources) {
  const loader = { getSource: (name) => ({ src: sources[name], path: name, noCache: false }) }
  const environment = new engine.Environment(loader, { autoescape: true })
  for (const [name, helper] of Object.entries(helpers)) environment.addFilter(name, helper)
  return environment
}

export const nunjucks = {
  name: 'Nunjucks',
  open(edit) {
    const environment = createNunjucks(edit(nunjucksSources))
    return (page) => {
      const template = environment.getTemplate(page, true)
      return (data) => template.render(data)
    }
  },
}

const minijinjaSources = jinja('option.attrs|items', 'is not')

export const minijinja = {
  name: 'minijinja-js',
  isWasm: true,
  open(edit) {
    const environment = new Environment()
    environment.debug = false
    for (const [name, helper] of Object.entries(helpers)) environment.addFilter(name, helper)
    // Its data cannot hold a Date, and it escapes only in templates named *.html.
    environment.addFilter('day', (time) => helpers.day(new Date(time)))
    for (const [name, source] of Object.entries(edit(minijinjaSources))) {
      environment.addTemplate(`${name}.html`, source.replace(/(include|extends) (\S+)/g, '$1 $2 ~ ".html"'))
    }
    const undated = (data) => ({ ...data, products: data.products.map((item) => ({ ...item, added: item.added.getTime() })) })
    return (page) => (data) => environment.renderTemplate(`${page}.html`, page === 'shop' ? undated(data) : data)
  },
}

const liquidSources = rewritten([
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
  open(edit) {
    const liquidJs = new Liquid({ templates: edit(liquidSources), cache: true, outputEscape: 'escape', relativeReference: false })
    for (const [name, helper] of Object.entries(helpers)) liquidJs.registerFilter(name, helper)
    return (page) => {
      const template = liquidJs.parseFileSync(page)
      return (data) => liquidJs.renderSync(template, data)
    }
  },
}
