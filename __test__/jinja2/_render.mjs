import { Jinja2, MemoryLoader } from 'nuages'

export const engineWith = (sources, options) => new Jinja2({ loaders: [new MemoryLoader(sources)], ...options })

export const render = (source, data, options) => new Jinja2(options).fromString(source).render(data)
