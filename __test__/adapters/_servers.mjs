// Each real framework behind one shape: every path renders the same view.
import { once } from 'node:events'
import { createServer } from 'node:http'
import { getRequestListener } from '@hono/node-server'
import express5 from 'express'
import express4 from 'express4'
import Fastify from 'fastify'
import { Hono } from 'hono'
import Koa from 'koa'
import { Engine, MemoryLoader } from 'nuages'
import { install } from 'nuages/express'
import { views as fastifyViews } from 'nuages/fastify'
import { render } from 'nuages/fetch'
import { views as honoViews } from 'nuages/hono'
import { views as koaViews } from 'nuages/koa'

export const engineOf = (sources, options) => new Engine({ loaders: [new MemoryLoader(sources)], ...options })

/** Serves a Node request listener on loopback until the test ends, and gives its address. */
export async function listen(t, listener) {
  const server = createServer(listener).listen(0, '127.0.0.1')
  await once(server, 'listening')
  t.teardown(() => server.close().closeAllConnections())
  return `http://127.0.0.1:${server.address().port}`
}

export async function listenFastify(t, app) {
  await app.ready()
  return listen(t, app.routing)
}

export const listenFetch = (t, handler) => listen(t, getRequestListener(handler, { overrideGlobalObjects: false }))

export const textAt = async (url, init) => (await fetch(url, init)).text()

export function gate() {
  let open
  const promise = new Promise((resolve) => (open = resolve))
  return { promise, open }
}

const onExpress =
  (express) =>
  (t, { engine, options, view, locals, status, errors }) => {
    const app = express()
    install(app, engine, options)
    app.use((req, res) => {
      Object.assign(res.locals, locals)
      res.status(status).render(...view())
    })
    app.use((error, req, res, _next) => {
      errors.push(error)
      if (!res.headersSent) res.status(error.status ?? 500).send('failed')
    })
    return listen(t, app)
  }

const SERVERS = {
  'Express 4': onExpress(express4),
  'Express 5': onExpress(express5),

  Fastify(t, { engine, options, view, locals, status, errors }) {
    const app = Fastify()
    app.register(fastifyViews, { engine, ...options })
    app.all('/*', (request, reply) => {
      Object.assign(reply.locals, locals)
      return reply.code(status).view(...view())
    })
    app.setErrorHandler((error, request, reply) => {
      errors.push(error)
      reply.code(error.status ?? 500).send('failed')
    })
    return listenFastify(t, app)
  },

  Koa(t, { engine, options, view, locals, status, errors }) {
    const app = new Koa()
    app.silent = true
    app.use((ctx, next) =>
      next().catch((error) => {
        errors.push(error)
        ctx.status = error.status ?? 500
        ctx.body = 'failed'
      }),
    )
    app.use(koaViews(engine, options))
    app.use((ctx) => {
      Object.assign(ctx.state, locals)
      ctx.status = status
      return ctx.render(...view())
    })
    return listen(t, app.callback())
  },

  Hono(t, { engine, options, view, locals, status, errors }) {
    const app = new Hono()
    app.use(honoViews(engine, options))
    app.all('*', (c) => {
      for (const [name, value] of Object.entries(locals)) c.set(name, value)
      c.status(status)
      return c.render(...view())
    })
    app.onError((error, c) => {
      errors.push(error)
      return c.text('failed', error.status ?? 500)
    })
    return listenFetch(t, app.fetch)
  },

  Fetch(t, { engine, options, view, status, errors }) {
    return listenFetch(t, (request) => {
      const [name, data, viewOptions] = view()
      return render(engine, request, name, data, { status, ...options, ...viewOptions }).catch((error) => {
        errors.push(error)
        return new Response('failed', { status: error.status ?? 500 })
      })
    })
  },
}

/** Declares a test for each framework. `serve(engine, view, more)` gives the address and the errors handled. */
export function onEach(test, title, run, except = []) {
  for (const [name, start] of Object.entries(SERVERS)) {
    if (except.includes(name)) continue
    test(`${name}: ${title}`, (t) =>
      run(t, async (engine, view, more) => {
        const errors = []
        const site = { engine, view: typeof view === 'function' ? view : () => view, locals: {}, status: 200, errors }
        return { url: await start(t, { ...site, ...more }), errors }
      }))
  }
}
