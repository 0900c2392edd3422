import { Engine, MemoryLoader } from 'nuages'

export const engineOf = (templates, options) => new Engine({ loaders: [new MemoryLoader(templates)], ...options })

export async function streamed(stream) {
  const chunks = []
  for await (const chunk of stream) chunks.push(chunk)
  return Buffer.concat(chunks).toString()
}

const WAYS = {
  render: (template, data, options) => template.render(data, options),
  renderToBuffer: (template, data, options) => template.renderToBuffer(data, options).toString(),
  renderAsync: (template, data, options) => template.renderAsync(data, options),
  renderToStream: (template, data, options) => streamed(template.renderToStream(data, options)),
}

/**
 * Calls `check(render, label)` three times for each way to render, since later renders run other code than the first.
 * `templates` is a source, or several with one named `page`.
 */
export async function everyWay(templates, options, check, ways = Object.keys(WAYS)) {
  const engine = engineOf(typeof templates === 'string' ? { page: templates } : templates, options)
  for (const way of ways) {
    for (const round of [1, 2, 3]) {
      await check(async (...args) => WAYS[way](engine.getTemplate('page'), ...args), `${way}, round ${round}`)
    }
  }
}

export const everyAsyncWay = (templates, options, check) =>
  everyWay(templates, options, check, ['renderAsync', 'renderToStream'])

export const range = (length) => Array.from({ length }, (_, index) => index)
