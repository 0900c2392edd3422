// Each real framework behind one shape: every path renders the same view.
import { once } from 'node:events'
import { createServer } from 'node:http'
import { createServer as createHttp2Server, Http2ServerRequest, Http2ServerResponse } from 'node:http2'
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
export async function listen(t, listener, http2 = false) {
  const server = (http2 ? createHttp2Server : createServer)(listener).listen(0, '127.0.0.1')
  const sockets = []
  server.on('connection', (socket) => sockets.push(socket))
  await once(server, 'listening')
  t.teardown(() => {
    server.close()
    for (const socket of sockets) socket.destroy()
  })
  return `http://127.0.0.1:${server.address().port}`
}

export async function listenFastify(t, app, http2) {
  await app.ready()
  return listen(t, app.routing, http2)
}

export const listenFetch = (t, handler, http2) => listen(t, getRequestListener(handler, { overrideGlobalObjects: false }), http2)

export const textAt = async (url, init) => (await fetch(url, init)).text()

export function gate() {
  let open
  const promise = new Promise((resolve) => (open = resolve))
  return { promise, open }
}

/** Rows without end. `closed` settles when the render lets go of them. */
export function endless(row) {
  const [started, closed] = [gate(), gate()]
  const rows = {
    count: 0,
    started: started.promise,
    closed: closed.promise,
    [Symbol.asyncIterator]: () => rows,
    next: async () => (started.open(), rows.count++, { value: await row(), done: false }),
    return: async () => (closed.open(), { done: true }),
  }
  return rows
}

/** Express knows only HTTP/1. Packages that bridge it put its methods on the prototypes of HTTP/2, as this does. */
function bridge(express, app) {
  const graft = (base, methods, own) => Object.create(Object.create(base.prototype, describe(methods)), describe(own))
  const describe = Object.getOwnPropertyDescriptors
  app.http2Request = graft(Http2ServerRequest, express.request, app.request)
  app.http2Response = graft(Http2ServerResponse, express.response, app.response)
  return () => Object.assign(app, { request: app.http2Request, response: app.http2Response })
}

const onExpress =
  (express) =>
  (t, { engine, options, view, locals, status, errors, before, http2 }) => {
    const app = express()
    const switchToHttp2 = http2 ? bridge(express, app) : undefined
    install(app, engine, options)
    switchToHttp2?.()
    app.use(async (req, res) => {
      await before?.(res)
      Object.assign(res.locals, locals)
      res.status(status).render(...view())
    })
    app.use((error, req, res, _next) => {
      errors.push(error)
      if (!res.headersSent) res.status(error.status ?? 500).send('failed')
    })
    return listen(t, app, http2)
  }

const SERVERS = {
  'Express 4': onExpress(express4),
  'Express 5': onExpress(express5),

  Fastify(t, { engine, options, view, locals, status, errors, before, http2 }) {
    const app = Fastify({ http2 })
    app.register(fastifyViews, { engine, ...options })
    app.all('/*', async (request, reply) => {
      await before?.(reply.raw)
      Object.assign(reply.locals, locals)
      return reply.code(status).view(...view())
    })
    app.setErrorHandler((error, request, reply) => {
      errors.push(error)
      reply.code(error.status ?? 500).send('failed')
    })
    return listenFastify(t, app, http2)
  },

  Koa(t, { engine, options, view, locals, status, errors, before, http2 }) {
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
    app.use(async (ctx) => {
      await before?.(ctx.res)
      Object.assign(ctx.state, locals)
      ctx.status = status
      return ctx.render(...view())
    })
    return listen(t, app.callback(), http2)
  },

  Hono(t, { engine, options, view, locals, status, errors, before, http2 }) {
    const app = new Hono()
    app.use(honoViews(engine, options))
    app.all('*', async (c) => {
      await before?.(c.env.outgoing)
      for (const [name, value] of Object.entries(locals)) c.set(name, value)
      c.status(status)
      return c.render(...view())
    })
    app.onError((error, c) => {
      errors.push(error)
      return c.text('failed', error.status ?? 500)
    })
    return listenFetch(t, app.fetch, http2)
  },

  Fetch(t, { engine, options, view, status, errors, before, http2 }) {
    const handler = async (request, { outgoing }) => {
      await before?.(outgoing)
      const [name, data, viewOptions] = view()
      return render(engine, request, name, data, { status, ...options, ...viewOptions }).catch((error) => {
        errors.push(error)
        return new Response('failed', { status: error.status ?? 500 })
      })
    }
    return listenFetch(t, handler, http2)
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
