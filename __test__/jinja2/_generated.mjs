/** Runs a generated case. */
import { Jinja2, markSafe, MemoryLoader } from 'nuages'

export const MODES = ['sync', 'buffer', 'async', 'stream']

const revived = (context) => JSON.parse(JSON.stringify(context), (_, value) => (value?.$safe === undefined ? value : markSafe(value.$safe)))

async function renderIn(mode, template, data) {
  if (mode === 'sync') return template.render(data)
  if (mode === 'buffer') return String(template.renderToBuffer(data))
  if (mode === 'async') return template.renderAsync(data)
  const chunks = []
  for await (const chunk of template.renderToStream(data)) chunks.push(chunk)
  return String(Buffer.concat(chunks))
}

/** The first render has compact code, and the second has inlined code. */
export async function outcomesOf({ templates, context, options }, mode) {
  const engine = new Jinja2({ ...options, loaders: [new MemoryLoader(templates)] })
  const attempt = async () => {
    try {
      return { output: await renderIn(mode, engine.getTemplate('page'), revived(context)) }
    } catch (error) {
      // Anything else is a fault of Nuages itself.
      return /^Template|^VariableDoesNotExist/.test(error.name) ? { error: error.message } : { crash: error.stack }
    }
  }
  return [await attempt(), await attempt()]
}

/** Where Jinja2 raises, any error of a template agrees. */
export const agrees = (outcome, answer) => ('output' in answer ? outcome.output === answer.output : 'error' in outcome)
