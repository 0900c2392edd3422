import { Engine, MemoryLoader } from 'nuages'
import { prices } from '../pages/prices.mjs'
import { workloads } from '../workloads.mjs'

/** The templates of the plain pages, and one engine for them all. */
export const sources = Object.assign({}, ...workloads.map(({ django }) => django))
export const createEngine = (templates = sources) => new Engine({ ...prices.options, loaders: [new MemoryLoader(templates)] })

function engineFor(name, renderer) {
  const compile = (page) => {
    const loaders = [new MemoryLoader(page.django), ...(page.options?.loaders ?? [])]
    const render = renderer(new Engine({ ...page.options, loaders }).getTemplate(page.page))
    return page.takesRequest ? (data) => render(data, { request: data.request }) : render
  }
  return { name, role: 'ours', compile }
}

export const string = engineFor('render', (template) => (data, options) => template.render(data, options))
export const bytes = engineFor('renderToBuffer', (template) => (data, options) => template.renderToBuffer(data, options))
