// node app.mjs FRAMEWORK ENGINE: serves each page at /ID on loopback, and tells its parent the port.
import express from 'express'
import fastify from 'fastify'
import { install } from 'nuages/express'
import { views } from 'nuages/fastify'
import { nunjucks } from '../engines/django-like.mjs'
import { eta } from '../engines/embedded.mjs'
import { createEngine } from '../engines/nuages.mjs'
import { dataSets, workloads } from '../workloads.mjs'

const [framework, engine] = process.argv.slice(2)
// The peers are called straight from the handler, with no view layer to pay for.
const compile = { Eta: eta, Nunjucks: nunjucks }[engine]?.compile

const routes = workloads.map((workload) => {
  const sets = dataSets(workload)
  let turn = 0
  return { path: `/${workload.id}`, page: workload.page, render: compile?.(workload), next: () => sets[turn++ % sets.length] }
})

if (framework === 'Express') {
  const app = express().disable('etag')
  if (!compile) install(app, createEngine())
  for (const { path, page, render, next } of routes) {
    app.get(path, (_, response) => (render ? response.send(render(next())) : response.render(page, next())))
  }
  const server = app.listen(0, '127.0.0.1', () => process.send(server.address().port))
} else {
  const app = fastify()
  if (!compile) await app.register(views, { engine: createEngine() })
  for (const { path, page, render, next } of routes) {
    app.get(path, (_, reply) => (render ? reply.type('text/html; charset=utf-8').send(render(next())) : reply.view(page, next())))
  }
  await app.listen({ port: 0, host: '127.0.0.1' })
  process.send(app.server.address().port)
}
process.on('disconnect', () => process.exit())
