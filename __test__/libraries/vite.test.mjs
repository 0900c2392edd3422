import { existsSync, readFileSync, realpathSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import test from 'ava'
import { Engine, Library, TemplateError, TemplateSyntaxError } from 'nuages'
import { build, createServer } from 'vite'
import { everyWay } from '../limits/_render.mjs'
import { folderOf } from './_render.mjs'

const SOURCES = {
  'src/main.ts': "import './main.css'\nimport { greet } from './shared'\ngreet('main' as string)\nimport('./lazy')",
  'src/admin.ts': "import { greet } from './shared'\nimport logo from './logo.png?no-inline'\ngreet(logo)",
  'src/shared.ts': "import './shared.css'\nexport const greet = (name: string) => console.log(name)",
  'src/lazy.ts': "import './lazy.css'\nconsole.log('lazy')",
  'src/logo.png': 'not really an image',
  ...Object.fromEntries(['main', 'shared', 'lazy', 'print'].map((name) => [`src/${name}.css`, `.${name} { color: red }`])),
}

const reference = readFileSync(new URL('../../docs/libraries/vite.md', import.meta.url), 'utf8')
const [PRODUCTION, DEVELOPMENT] = Array.from(reference.matchAll(/```html\n([^]*?)\n```/g), ([, html]) => html)

const project = (t) => ({ root: realpathSync(folderOf(t, SOURCES)), base: '/static/', configFile: false, logLevel: 'silent' })

async function built(t, entries, options) {
  const config = project(t)
  const input = entries.map((entry) => join(config.root, entry))
  await build({ ...config, build: { manifest: true, outDir: 'static', rollupOptions: { input }, ...options } })
  return { root: config.root, manifest: join(config.root, 'static/.vite/manifest.json') }
}

const pageWith = (entries) => `{% load vite %}{% vite ${entries} %}`
const tagsOf = (options, entries, data) => new Engine(options).fromString(pageWith(entries)).render(data)
const unhashed = (html) => html.replace(/-[\w-]{8}\./g, '-HASH.')
const urlsIn = (html) => Array.from(html.matchAll(/(?:href|src)="(.*?)"/g), ([, url]) => url)
const namesIn = (html) => urlsIn(unhashed(html)).map((url) => url.replace(/^.*\/|-HASH/g, ''))

test('a real build gives the tags of the reference, and each names a file', async (t) => {
  const { root, manifest } = await built(t, ['src/main.ts', 'src/admin.ts', 'src/print.css'])
  const vite = { manifest }
  await everyWay(pageWith('"src/main.ts"'), { vite }, async (render) => t.is(unhashed(await render({})), PRODUCTION))

  const together = tagsOf({ vite }, '"./src/main.ts" "src/print.css" script', { script: '/src/admin.ts' })
  t.deepEqual(namesIn(together), ['main.css', 'shared.css', 'print.css', 'main.js', 'admin.js', 'shared.js'])
  t.deepEqual(urlsIn(together).filter((url) => !existsSync(join(root, url))), [])

  const options = { vite: { manifest: pathToFileURL(manifest) }, staticUrl: 'https://cdn.example.com/v2/' }
  t.is(unhashed(tagsOf(options, '"src/print.css"')), '<link rel="stylesheet" href="https://cdn.example.com/v2/assets/print-HASH.css">')
  t.is(unhashed(tagsOf({ vite, staticFiles: manifest }, '"src/main.ts"')), PRODUCTION)
  t.throws(() => tagsOf({ vite }, '"src/mian.ts"'), { instanceOf: TemplateError, message: /has no entry 'src\/mian\.ts'\. Did you mean 'src\/main\.ts'\?/ })
  t.throws(() => tagsOf({ vite }, '"src/logo.png"'), { message: /neither a script nor a stylesheet/ })
})

test('a build with one stylesheet links it', async (t) => {
  const { manifest } = await built(t, ['src/main.ts'], { cssCodeSplit: false })
  t.deepEqual(namesIn(tagsOf({ vite: { manifest } }, '"src/main.ts"')), ['style.css', 'main.js'])
})

test('a real dev server answers each URL that the tag writes', async (t) => {
  t.is(tagsOf({ vite: { manifest: 'absent.json', devServer: 'http://localhost:5173/static/' } }, '"src/main.ts"'), DEVELOPMENT)

  const server = await createServer({ ...project(t), server: { host: '127.0.0.1', port: 0, watch: null, ws: false } })
  t.teardown(() => server.close())
  await server.listen()
  const devServer = `http://127.0.0.1:${server.httpServer.address().port}/static`
  const html = tagsOf({ vite: { devServer } }, '"src/main.ts" "src/print.css"')
  t.deepEqual(namesIn(html), ['print.css', 'client', 'main.ts'])
  const typeOf = async (url) => (await fetch(url, { headers: { accept: url.endsWith('.css') ? 'text/css' : '*/*' } })).headers.get('content-type')
  t.deepEqual(await Promise.all(urlsIn(html).map(typeOf)), ['text/css', 'text/javascript', 'text/javascript'])
})

const CIRCLE = {
  'main.js': { file: 'main.js', isEntry: true, imports: ['_a.js'], css: ['main.css'] },
  '_a.js': { file: 'a.js', imports: ['_b.js', 'main.js'], css: ['a.css'] },
  '_b.js': { file: 'b.js', imports: ['_a.js'], css: ['b.css', 'a.css'] },
}

test('imports are followed to any depth, and round a circle only once', (t) => {
  t.deepEqual(namesIn(tagsOf({ vite: { manifest: CIRCLE } }, '"main.js"')), ['main.css', 'b.css', 'a.css', 'main.js', 'b.js', 'a.js'])
})

test("every tag has its own render's nonce, escaped", async (t) => {
  for (const vite of [{ manifest: CIRCLE, devServer: false }, { devServer: 'http://localhost:5173' }]) {
    await everyWay(pageWith('"main.js"'), { vite }, async (render, way) => {
      const lines = (await render({ csp_nonce: `"${way}` })).split('\n')
      t.true(lines.length > 1 && lines.every((line) => line.includes(`" nonce="&quot;${way}">`)))
      t.notRegex(await render({ csp_nonce: null }), /nonce/)
    })
  }
  const template = new Engine({ vite: { manifest: CIRCLE }, strict: true }).fromString(pageWith('entry'))
  t.regex(await template.renderAsync({ entry: Promise.resolve('main.js'), csp_nonce: Promise.resolve('n') }), /main\.js" nonce="n"/)
  t.notRegex(template.render({ entry: 'main.js' }), /nonce/)
})

test('a name from the data stays inside its URL', (t) => {
  const [, url] = urlsIn(tagsOf({ vite: { devServer: 'http://localhost:5173' } }, 'entry', { entry: '//a"><b>?&#.js' }))
  t.is(url, 'http://localhost:5173/a%22%3E%3Cb%3E%3F&amp;%23.js')
  t.deepEqual(urlsIn(tagsOf({ vite: { manifest: { a: { file: 'a "b".js' } } } }, '"a"')), ['/static/a%20%22b%22.js'])
})

test('the manifest is read on first use, then after reset() or under debug', (t) => {
  const manifest = join(folderOf(t, {}), 'manifest.json')
  const engines = [false, true].map((debug) => new Engine({ vite: { manifest }, debug }))
  const files = () => engines.map((engine) => namesIn(engine.fromString(pageWith('"a"')).render())[0])
  const write = (file) => writeFileSync(manifest, JSON.stringify({ a: { file } }))
  t.throws(files, { instanceOf: TemplateError, message: /Cannot read the Vite manifest[^]*Run 'vite build'/ })
  write('one.js')
  t.deepEqual(files(), ['one.js', 'one.js'])
  write('two.js')
  t.deepEqual(files(), ['one.js', 'two.js'])
  engines[0].reset()
  t.deepEqual(files(), ['two.js', 'two.js'])
})

test('a wrong option, tag or manifest is explained', (t) => {
  const options = [
    [{}, /needs a 'manifest' or a 'devServer'/],
    ['manifest.json', /'vite' must be an object/],
    [{ manifets: 'a' }, /Did you mean 'manifest'/],
    [{ devServer: 'localhost:5173' }, /'devServer' must be a URL/],
    [{ devServer: true }, /'devServer' must be a URL/],
  ]
  for (const [vite, message] of options) t.throws(() => new Engine({ vite }), { instanceOf: TypeError, message })
  t.throws(() => tagsOf({}, '"a"'), { instanceOf: TemplateError, message: /needs the engine's option vite/ })
  t.throws(() => tagsOf({}, ''), { instanceOf: TemplateSyntaxError, message: /This tag is written/ })
  t.throws(() => tagsOf({ vite: { manifest: CIRCLE } }, 'absent'), { message: /needs the path of an entry/ })
  t.throws(() => tagsOf({ vite: { manifest: { paths: {}, version: '1.1' } } }, '"a"'), { message: /is not one that Vite wrote/ })
})

test("a user's own library of the same name wins", (t) => {
  t.is(tagsOf({ libraries: { vite: new Library().simpleTag('vite', (entry) => `own ${entry}`) } }, '"a"'), 'own a')
})
