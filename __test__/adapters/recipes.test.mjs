// Runs the code of docs/servers/recipes.md. Each block begins with the name of its file.
import { spawnSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { pathToFileURL } from 'node:url'
import test from 'ava'
import Email from 'email-templates'
import { transformSync } from 'esbuild'
import express from 'express'
import Fastify from 'fastify'
import { Hono } from 'hono'
import Koa from 'koa'
import { createTransport } from 'nodemailer'
import { Engine } from 'nuages'
import { install, viewEngine } from 'nuages/express'
import { views as fastifyViews } from 'nuages/fastify'
import { views as honoViews } from 'nuages/hono'
import { views as koaViews } from 'nuages/koa'
import { root } from './_installed.mjs'
import { endless, engineOf, gate, listen, listenFastify, listenFetch } from './_servers.mjs'

const page = readFileSync(join(root, 'docs/servers/recipes.md'), 'utf8')
const recipes = Object.fromEntries(Array.from(page.matchAll(/```[jt]s\n\/\/ (\S+)\n([^]*?)```/g), ([, name, code]) => [name, code]))
const tsconfigRaw = { compilerOptions: { experimentalDecorators: true } }
const compiled = Object.entries(recipes).flatMap(([name, code]) =>
  name.endsWith('.ts') ? [[name.replace(/ts$/, 'js'), transformSync(code, { loader: 'ts', tsconfigRaw }).code]] : [],
)

const FILES = {
  ...recipes,
  ...Object.fromEntries(compiled),
  'package.json': '{ "type": "module" }',
  'templates/hello.html': 'Hello, {{ name }}',
  'emails/base.html': '<style>p { color: red }</style>{% block body %}{% endblock %}',
  'emails/welcome/subject.txt': 'Welcome, {{ user.name }}\n',
  'emails/welcome/text.txt': 'Dear {{ user.name }} <{{ user.email }}>',
  'emails/welcome/html.html': '{% extends "../base.html" %}{% block body %}<p>Dear {{ user.name }}</p>{% endblock %}',
  '_data/site.json': '{ "name": "Sky & sea" }',
  '_includes/base.html': '{{ site.name }}: {% block body %}{% endblock %}',
  '_includes/post.django': '<h1>{{ title }}</h1>{{ page.date|date:"j F Y" }}{{ content|safe }}',
  'index.django': '{% extends "base.html" %}{% block body %}{% for post in collections.post %}{{ post.url }} {{ post.data.title }} {{ post.content|striptags }}{% endfor %}{% endblock %}',
  'posts/a.md': '---\ntitle: A & B\ndate: 2024-03-01\ntags: post\nlayout: post.django\n---\n*Cirrus*',
  'kinds.django': '---\nkinds: [Low cloud]\npagination: { data: kinds, size: 1, alias: kind }\npermalink: "/{{ kind|slugify }}/"\n---\n{{ kind }}',
}

const outer = mkdtempSync(join(tmpdir(), 'nuages-'))
const project = join(outer, 'project')
for (const [name, text] of Object.entries(FILES)) {
  mkdirSync(dirname(join(project, name)), { recursive: true })
  writeFileSync(join(project, name), text)
}
mkdirSync(join(project, 'node_modules'))
symlinkSync(join(root, 'node_modules'), join(outer, 'node_modules'), 'junction')
symlinkSync(root, join(project, 'node_modules/nuages'), 'junction')
process.chdir(project)
test.after.always(() => {
  process.chdir(root)
  rmSync(outer, { recursive: true })
})

const load = (name) => import(pathToFileURL(join(project, name)))

for (const name of ['mail.mjs', 'email-templates.mjs']) {
  test(`${name} escapes only the HTML part, and rejects when a render fails`, async (t) => {
    const { sendWelcome } = await load(name)
    // This transport gives the message back, and sends nothing.
    const transport = createTransport({ jsonTransport: true })
    const sent = await sendWelcome(transport, { name: 'Tom & <Jo>', email: 'tom@example.com' })
    const { subject, text, html } = JSON.parse(sent.message)
    t.deepEqual([subject, text], ['Welcome, Tom & <Jo>', 'Dear Tom & <Jo> <tom@example.com>'])
    t.regex(html, /<p[^>]*>Dear Tom &amp; &lt;Jo&gt;<\/p>/)
    const broken = { email: 'tom@example.com', name: () => Promise.reject(new Error('No name')) }
    await t.throwsAsync(sendWelcome(transport, broken), { message: 'No name' })
  })
}

test('email-templates takes a view engine, and a failed render does not end the process', async (t) => {
  const engineSource = { html: viewEngine(new Engine({ dirs: ['emails'] })) }
  const email = new Email({ juice: false, views: { root: 'emails', options: { extension: 'html', engineSource } } })
  t.regex(await email.render('welcome/html', { user: { name: '<' } }), /<p>Dear &lt;<\/p>/)
  await t.throwsAsync(email.render('welcome/html', { user: () => Promise.reject(new Error('No user')) }), { message: 'No user' })
})

for (const server of ['express', 'fastify']) {
  test(`NestJS renders on ${server}`, async (t) => {
    const { Logger } = await import('@nestjs/common')
    Logger.overrideLogger(false)
    const { app } = await load(`on-${server}.js`)
    t.teardown(() => app.close())
    await app.listen(0, '127.0.0.1')
    const response = await fetch(await app.getUrl())
    t.deepEqual([response.headers.get('content-type'), await response.text()], ['text/html; charset=utf-8', 'Hello, world'])
  })
}

test('Eleventy builds pages, layouts, collections and permalinks', (t) => {
  const eleventy = join(root, 'node_modules/@11ty/eleventy/cmd.cjs')
  const { status, stderr } = spawnSync(process.execPath, [eleventy, '--formats=md,django'], { encoding: 'utf8' })
  t.is(status, 0, stderr)
  const built = (path) => readFileSync(join(project, '_site', path, 'index.html'), 'utf8').trim()
  t.is(built(''), 'Sky &amp; sea: /posts/a/ A &amp; B Cirrus')
  t.is(built('posts/a'), '<h1>A &amp; B</h1>1 March 2024<p><em>Cirrus</em></p>')
  t.is(built('low-cloud'), 'Low cloud')
})

const engine = engineOf({ 'a.html': '<!doctype html>{{ x }}{% for row in rows %}{{ row }}{% endfor %}' })

const COMPRESSED = {
  express(t, compress, view) {
    const app = compress(express().set('env', 'test'))
    install(app, engine)
    return listen(t, app.use((req, res) => res.render(...view())))
  },
  async fastify(t, compress, view) {
    const app = Fastify().register(fastifyViews, { engine })
    await compress(app)
    return listenFastify(t, app.get('/', (request, reply) => reply.view(...view())))
  },
  koa(t, compress, view, errors) {
    const app = compress(new Koa()).on('error', (error) => errors.push(error.message))
    return listen(t, app.use(koaViews(engine)).use((ctx) => ctx.render(...view())).callback())
  },
  hono: (t, compress, view) => listenFetch(t, compress(new Hono()).use(honoViews(engine)).get('/', (c) => c.render(...view())).fetch),
}

// @hono/node-server logs the late error that the test intends.
console.error = () => {}

for (const [name, start] of Object.entries(COMPRESSED)) {
  for (const encoding of name === 'hono' ? ['gzip'] : ['gzip', 'br']) {
    test(`${name} with ${encoding}: the head leaves first, a late error shows, and the render stops with its client`, async (t) => {
      let data
      const errors = []
      const url = await start(t, (await load(`compress-${name}.mjs`)).compress, () => ['a.html', data, { stream: true }], errors)
      async function afterHead(given) {
        data = given
        const response = await fetch(url, { headers: { 'accept-encoding': encoding } })
        t.is(response.headers.get('content-encoding'), encoding)
        const reader = response.body.pipeThrough(new TextDecoderStream()).getReader()
        t.is((await reader.read()).value, '<!doctype html>')
        return reader
      }

      const [tail, failure, rows] = [gate(), gate(), endless(() => new Promise(() => {}))]
      const whole = await afterHead({ x: tail.promise })
      tail.open('tail')
      t.deepEqual([(await whole.read()).value, (await whole.read()).done], ['tail', true])

      const broken = await afterHead({ x: () => failure.promise.then(() => Promise.reject(new Error('late'))) })
      failure.open()
      await t.throwsAsync(broken.read())
      await sleep(20)
      if (name === 'koa') t.is(errors.filter((message) => message === 'late').length, 1)

      await (await afterHead({ rows })).cancel()
      await rows.closed
    })
  }
}

test('the NestJS recipes pass the type checker', (t) => {
  const compilerOptions = { strict: true, noEmit: true, module: 'nodenext', types: ['node'], skipLibCheck: true, experimentalDecorators: true }
  writeFileSync('tsconfig.json', JSON.stringify({ compilerOptions, files: ['on-express.ts', 'on-fastify.ts'] }))
  t.is(spawnSync(process.execPath, [join(root, 'node_modules/typescript/bin/tsc')], { encoding: 'utf8' }).stdout, '')
})
