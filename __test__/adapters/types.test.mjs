// The file that `nuages types` writes, where people render.
import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import test from 'ava'
import { projectOf } from '../analysis/_project.mjs'

const TEMPLATES = {
  't/page.html': '{{ title }}{{ note|default:"" }}{% partialdef row %}{{ row }}{% endpartialdef %}',
  't/plain.html': '',
  't/users/index.html': '{{ users }}',
  't/themed.html': '{{ theme }}',
}

const RIGHT = ["'page.html', { title: 1, other: 1 }", "'plain.html'", "'page.html#row', { row: 1 }, { language: 'fr' }", 'name', "['a', 'b'], {}", "engine.fromString('')"]
const WRONG = ["'pgae.html', { title: 1 }", "'page.html'", "'page.html', { note: 1 }", "'page.html#row', {}"]

/** Lines that must compile, and lines that must not once there are declarations. */
function linesOf(isDeclared) {
  const lines = (right, wrong) => [...right, ...wrong.map((line) => (isDeclared ? `// @ts-expect-error\n${line}` : line))].join('\n')
  const calls = (start, right = [], wrong = []) => lines(...[[...RIGHT, ...right], [...WRONG, ...wrong]].map((list) => list.map((args) => `${start}${args})`)))
  const inExpress = calls(
    'res.status(200).render(',
    ["'page', { title: 1 }", "'users', { users: [] }", "'page#row', { row: 1 }", "'old.pug'", "'themed.html'", "'plain', (error, html) => html.length", "'page', { title: 1 }, (error, html) => html.length"],
    ["'pgae'", "'users', {}"],
  )
  const templates = ['engine', 'engines'].flatMap((owner) => [`${owner}.getTemplate`, `await ${owner}.getTemplateAsync`]).map((get) =>
    lines(
      [`;(${get}('page.html')).render({ title: 1 })`, `;(${get}('plain.html')).render()`, `;(${get}(name)).render()`],
      [`;(${get}('pgae.html'))`, ...['render', 'renderAsync', 'renderToBuffer', 'renderToBufferAsync', 'renderToStream'].map((mode) => `;(${get}('page.html')).${mode}({})`)],
    ),
  )
  return `import express, { type Request, type RequestHandler, type Response } from 'express'
import Fastify from 'fastify'
import { Hono } from 'hono'
import Koa from 'koa'
import { __express, BaseEngine, DjangoTemplates, Engine, Engines, type Renderable, type Template } from 'nuages'
import { install, viewEngine } from 'nuages/express'
import 'nuages/fastify'
import { render, TemplateResponse } from 'nuages/fetch'
import 'nuages/hono'
import 'nuages/koa'
declare global { namespace Express { interface Locals { theme: string } } }
declare module 'koa' { interface DefaultState { theme: string } }
declare module 'hono' { interface ContextVariableMap { theme: string } }
declare const name: string
declare const request: globalThis.Request
const engine = new Engine()
const engines = new Engines([{ backend: DjangoTemplates }])
${templates.join('\n')}
export const template: Template = engine.getTemplate('page.html')
export const renderable: Renderable = engines.getTemplate('page.html')
export const exported = engine.getTemplate('page.html')
export class Mine extends Engine { override getTemplate(name: string): Template { return super.getTemplate(name) } }
export abstract class Theirs extends BaseEngine { override getTemplate(name: string): Renderable { return super.getTemplate(name) } }

const app = express().engine('html', viewEngine(engine)).engine('txt', __express)
install(app, engines)
const parsed: RequestHandler<{ id: string }, unknown, { age: number }> = (req, res, next) => next()
app.post('/:id', parsed, (req, res) => res.json(req.body.age.toFixed() + req.params.id))
app.get<{ id: number }>('/:id', (req, res) => res.send(req.params.id.toFixed()))
app.use('/sub', express()).use('/router', express.Router()).use('/files', express.static('files'), [express.json()])
app.use('/', (error: Error, req: Request, res: Response, next: () => void) => next())
app.get('/:id', (req, res) => {\nreq.params.id.trim()\nres.locals.any = 1\n${inExpress}\n})
express.Router().post('/', express.json(), async (req, res) => {\n${inExpress}\n})
app.use((req: Request, res: Response) => {\n${inExpress}\n})
Fastify().get('/', (_, reply) => {\n${calls('reply.view(')}\n${calls('reply.viewAsync(')}\n})
new Koa().use((ctx) => {\n${calls('ctx.render(', ["'themed.html'"])}\n})
new Hono().get('/', (c) => {\n${calls('c.render(', ["'themed.html'"])}\nreturn c.text('')\n})
${calls('render(engine, request, ')}
${lines(["new TemplateResponse(engine, request, 'page.html').data.title = 1"], ["new TemplateResponse(engine, request, 'pgae.html')"])}
`
}

function projectWithFrameworks(t, source) {
  const project = projectOf(t, { ...TEMPLATES, 'app.mts': source })
  const installed = fileURLToPath(new URL('../../node_modules', import.meta.url))
  for (const name of ['@types', 'fastify', 'hono']) symlinkSync(join(installed, name), join(project.root, 'node_modules', name), 'junction')
  return project
}

test('a wrong name or a missing variable is a type error in getTemplate and in every adapter', (t) => {
  const { nuages, tsc } = projectWithFrameworks(t, linesOf(true))
  t.is(nuages('types', 't').status, 0)
  t.like(tsc('app.mts', 'nuages-templates.d.ts', '--declaration', '--skipLibCheck'), { stdout: '', status: 0 })
})

test('with no declarations, any name and any data pass', (t) => {
  t.like(projectWithFrameworks(t, linesOf(false)).tsc('app.mts', '--skipLibCheck'), { stdout: '', status: 0 })
})
