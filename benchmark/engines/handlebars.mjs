import Handlebars from 'handlebars'

function compile(page) {
  if (!page.handlebars) return undefined
  const engine = Handlebars.create()
  const helpers = { ...page.helpers, isNot: (a, b) => a !== b, above: (a, b) => a > b }
  const knownHelpers = Object.fromEntries(Object.keys(helpers).map((name) => [name, true]))
  engine.registerHelper(helpers)
  for (const [name, source] of Object.entries(page.handlebars)) {
    engine.registerPartial(name, engine.compile(source, { knownHelpers, knownHelpersOnly: true, assumeObjects: true }))
  }
  return engine.partials[page.page]
}

export const handlebars = { name: 'Handlebars', role: 'context', compile }
