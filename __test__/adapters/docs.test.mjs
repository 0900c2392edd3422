import { execFileSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import test from 'ava'
import { listen, listenFastify, listenFetch, textAt } from './_servers.mjs'

const root = fileURLToPath(new URL('../..', import.meta.url))
const blocksOf = (page, language) =>
  Array.from(
    readFileSync(join(root, 'docs', page), 'utf8').matchAll(new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``, 'g')),
    (match) => match[1],
  )

// A project with this package inside, and this package's development dependencies above it.
const outer = mkdtempSync(join(tmpdir(), 'nuages-'))
const project = join(outer, 'project')
for (const folder of ['templates', 'node_modules']) mkdirSync(join(project, folder), { recursive: true })
symlinkSync(join(root, 'node_modules'), join(outer, 'node_modules'), 'junction')
symlinkSync(root, join(project, 'node_modules/nuages'), 'junction')
writeFileSync(join(project, 'templates/hello.html'), 'Hello, {{ name }}')
process.chdir(project)
test.after.always(() => {
  process.chdir(root)
  rmSync(outer, { recursive: true })
})

function run(name, code) {
  writeFileSync(name, code)
  return import(pathToFileURL(name))
}

const SERVE = {
  express: listen,
  fastify: listenFastify,
  koa: (t, app) => listen(t, app.callback()),
  hono: (t, app) => listenFetch(t, app.fetch),
  fetch: (t, app) => listenFetch(t, app.fetch),
}

const [setUp, ...examples] = blocksOf('servers/frameworks.md', 'js')
const adapterOf = (code) => /'nuages\/(\w+)'/.exec(code)[1]

test('the docs show every adapter', (t) => {
  t.deepEqual([...new Set(examples.map(adapterOf))], Object.keys(SERVE))
})

examples.forEach((code, index) => {
  test(`example ${index + 1}, of nuages/${adapterOf(code)}, serves its page`, async (t) => {
    const { app } = await run(`${index}.mjs`, `${setUp}${code}export { app }`)
    t.is(await textAt(await SERVE[adapterOf(code)](t, app)), 'Hello, world')
  })
})

test('the examples of widgets run', async (t) => {
  const { engine, html } = await run('widgets.mjs', `${blocksOf('libraries/widgets.md', 'js').join('')}export { engine, html }`)
  const page = engine
    .fromString(blocksOf('libraries/widgets.md', 'django')[0])
    .render({ user: { country: 'jp' }, countries: { jp: 'Japan' } })
  for (const text of [String(html), page]) t.true(text.includes('<option value="jp" selected>Japan</option>'))
})

test("the adapters' types work in their frameworks", (t) => {
  const uses = {
    express: `app.get('/', (req, res) => res.render(['a.html'], {}, { stream: true })); app.get('/', (req, res) => res.render('a', {}, (error, html) => html.length))`,
    fastify: `app.get('/', async (request, reply) => { reply.locals.a = 1; return (await reply.viewAsync('a')).trim() })`,
    koa: `app.use(views(engine, { language: (ctx) => ctx.acceptsLanguages('en') }))\n// @ts-expect-error\napp.use((ctx) => ctx.render(1))`,
    hono: `app.use(views(engine, { user: (c) => c.get('user') }))\n// @ts-expect-error\napp.get('/', (c) => c.render('a', {}, { stream: 1 }))`,
  }
  const files = examples.map((code, index) => {
    const typed = code.replace(/(?<=fetch: \(|view = \(|fetch\()request(?=\))/g, 'request: Request')
    writeFileSync(`${index}.mts`, `${setUp}${typed}${uses[adapterOf(code)] ?? ''}`)
    return `${index}.mts`
  })
  const compilerOptions = { strict: true, noEmit: true, module: 'nodenext', types: ['node'], skipLibCheck: true }
  writeFileSync('tsconfig.json', JSON.stringify({ compilerOptions, files }))
  try {
    t.is(execFileSync(process.execPath, [join(root, 'node_modules/typescript/bin/tsc')], { encoding: 'utf8' }), '')
  } catch (error) {
    t.fail(error.stdout)
  }
})
