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
  env.addGlobal('fn', function (...args) {
    return `(${args.map((arg) => (arg?.__keywords ? Object.keys(arg) + (arg.caller?.() ?? '') : typeof arg))})${this.lookup('c')}`
  })
  return env.addTest('own', (value) => value)
}

function expected({ templates, options, dataFor }) {
  const env = environmentOf(real, templates, options)
  return new Promise((resolve) => env.render('page', dataFor(real), (error, output) => resolve(error ? { error } : { output })))
}

const MODES = {
  sync: (template, data) => template.render(data),
  buffer: (template, data) => template.renderToBuffer(data).toString(),
  async: (template, data) => template.renderAsync(data),
  stream: async (template, data) => (await buffer(template.renderToStream(data))).toString(),
}

/**
 * Renders a case with ours in each of `modes`, and with Nunjucks. Gives Nunjucks's answer, and the first that differs.
 * A case that doubles a value in a loop would keep Nunjucks busy for minutes, so it gives nothing.
 */
export async function compare(testCase, modes) {
  const { engine } = environmentOf(ours, testCase.templates, { ...testCase.options, limits: { valueSize: 200_000 } })
  const answers = []
  for (const mode of modes) {
    try {
      answers.push({ mode, output: await MODES[mode](engine.getTemplate('page'), testCase.dataFor(ours)) })
    } catch (error) {
      if (error.limit === 'valueSize') return undefined
      answers.push({ mode, error })
    }
  }
  const wanted = await expected(testCase)
  return { wanted, difference: answers.find(({ output }) => output !== wanted.output) }
}
