import { Context, DjangoTemplates, Engine, Engines, Jinja2, markSafe, Nunjucks, RequestContext, Template } from 'nuages'
import type { Analysis, BaseEngine, LoadedTemplate, Origin, Renderable } from 'nuages'
import { exactly } from './exactly.mjs'

const engine = new Engine({ dirs: ['templates', new URL('file:///t')], timeZone: 'UTC', limits: { steps: 1 } })
// @ts-expect-error
new Engine({ debug: 'false' })
// @ts-expect-error
new Engine({ dir: 'templates' })
// @ts-expect-error
new Engine({ limits: { step: 1 } })

const template = engine.getTemplate('a.html')
exactly<Template>()(template)
exactly<Template>()(engine.getTemplate(markSafe('a.html')))
exactly<Template>()(engine.selectTemplate(['a.html', markSafe('b.html')]))
exactly<Promise<Template>>()(engine.getTemplateAsync('a.html'))
exactly<Promise<Template>>()(engine.selectTemplateAsync(['a.html']))
exactly<Template>()(engine.fromString(''))
// @ts-expect-error
engine.selectTemplate('a.html')
// @ts-expect-error
new Template('{{ a }}')

exactly<string>()(template.source)
exactly<Origin>()(template.origin)
exactly<Analysis>()(template.analyze())
exactly<string>()(template.render(new Map(), { autoescape: false, language: 'fr' }))
exactly<Buffer>()(template.renderToBuffer(new Context({ a: 1 })))
exactly<Promise<string>>()(template.renderAsync(new RequestContext(new Request('http://a.test/'))))
exactly<Promise<Buffer>>()(template.renderToBufferAsync({}, { signal: AbortSignal.abort() }))
exactly<AsyncIterableIterator<Buffer>>()(template.renderToStream())
// @ts-expect-error
template.render('a')
// @ts-expect-error
template.render({}, { autoescape: 'off' })
// @ts-expect-error
template.source = ''

const engines = new Engines([
  { backend: DjangoTemplates, options: { strict: true } },
  { backend: Jinja2, options: { trimBlocks: true } },
  { backend: Nunjucks, options: { throwOnUndefined: true } },
])
// @ts-expect-error An entry's options are those of its own backend.
new Engines([{ backend: DjangoTemplates, options: { trimBlocks: true } }])
exactly<LoadedTemplate>()(engines.getTemplate('a.html', { using: markSafe('django') }))
exactly<Jinja2>()(engines.get<Jinja2>('jinja2'))
exactly<Promise<string>>()(engines.renderToStringAsync(template, {}, { using: 'django', autoescape: false }))
exactly<string>()(engines.renderToString([markSafe('a.html')]))

const backends: BaseEngine[] = [engine, new DjangoTemplates(), new Jinja2(), new Nunjucks()]
for (const backend of backends) {
  exactly<Renderable>()(backend.getTemplate('a.html'))
  for (const view of ['a.html', markSafe('a.html'), ['a.html'], template]) {
    exactly<string>()(backend.renderToString(view, { a: 1 }))
    exactly<Promise<string>>()(backend.renderToStringAsync(view, { a: 1 }, { timeZone: 'UTC' }))
  }
  // @ts-expect-error
  void backend.renderToStringAsync(1)
  // @ts-expect-error
  void backend.renderToStringAsync('a.html', {}, { using: 'django' })
}
exactly<string>()(new Jinja2().getTemplate('a.html').source)
exactly<Promise<Buffer>>()(new Nunjucks().fromString('').renderToBufferAsync())
