import { buffer } from 'node:stream/consumers'
import ours from 'nuages/nunjucks'
import real from 'nunjucks'

/** An environment of `engine`, which is the nunjucks package or ours, over templates in memory. */
export function environmentOf(engine, templates, options = {}) {
  const loader = {
    getSource: (name) => (Object.hasOwn(templates, name) ? { src: templates[name], path: name } : null),
    isRelative: (name) => name.startsWith('./'),
    resolve: (from, to) => to.slice(2),
  }
  const env = new engine.Environment(loader, { ...options })
  env.addFilter('own', function (value, ...args) {
    return `${typeof value}${JSON.stringify(args)}${this.ctx.b}`
  })
  return env.addTest('own', (value) => value)
}

const FAILED = { failed: true }

function expected({ templates, options, dataFor }) {
  const env = environmentOf(real, templates, options)
  return new Promise((resolve) => env.render('page', dataFor(real), (error, output) => resolve(error ? { ...FAILED, error } : { output })))
}

const MODES = {
  sync: (template, data) => template.render(data),
  buffer: (template, data) => template.renderToBuffer(data).toString(),
  async: (template, data) => template.renderAsync(data),
  stream: async (template, data) => (await buffer(template.renderToStream(data))).toString(),
}

/** Renders a case with Nunjucks, and then with ours in each of `modes`. Gives Nunjucks's answer, and the first that differs. */
export async function compare(testCase, modes) {
  const wanted = await expected(testCase)
  const { engine } = environmentOf(ours, testCase.templates, testCase.options)
  for (const mode of modes) {
    let found
    try {
      found = { output: await MODES[mode](engine.getTemplate('page'), testCase.dataFor(ours)) }
    } catch (error) {
      found = { ...FAILED, error }
    }
    if (found.output !== wanted.output) return { wanted, difference: { mode, ...found } }
  }
  return { wanted }
}
