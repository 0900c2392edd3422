// Test runners and bundlers, which run the package among other globals than Node's.
import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import test from 'ava'
import { build } from 'esbuild'
import { installedIn, root } from './_installed.mjs'

const run = (cwd, ...args) => spawnSync(process.execPath, args, { cwd, encoding: 'utf8' })

for (const environment of ['jsdom', 'node']) {
  test(`everything loads and renders in Jest's ${environment} environment`, (t) => {
    const project = installedIn(t, {
      'package.json': '{}',
      'a.test.js': readFileSync(new URL('_in-jest.cjs', import.meta.url)),
      'site.zip': readFileSync(new URL('../loaders/site.zip', import.meta.url)),
      'templates/a.html': 'é {{ a }}',
      'templates/latin.html': Buffer.from('a\né b', 'latin1'),
      'locale/de/LC_MESSAGES/django.po': 'msgid "Cloud"\nmsgstr "Wolke"\n',
    })
    const jest = join(root, 'node_modules/jest/bin/jest.js')
    const { status, stderr } = run(project, jest, '--runInBand', '--no-watchman', `--env=${environment}`, '--transform={}', '--cacheDirectory=cache')
    t.is(status, 0, stderr)
    t.regex(stderr, /Tests: +6 passed/)
  })
}

test('a bundle in ES module format finds the templates of packages', async (t) => {
  const project = installedIn(t, {
    'node_modules/theme/templates/a.html': '{% input "q" %}',
    'main.mjs': `import { Engine } from 'nuages'
      import { viewEngine } from 'nuages/express'
      import { widgets, widgetTemplates } from 'nuages/widgets'
      const engine = new Engine({ dirs: [widgetTemplates], appDirs: true, apps: ['theme'], builtins: [widgets] })
      console.log(await viewEngine(engine)('a.html'))`,
  })
  const js = `import { createRequire } from 'node:module'; const require = createRequire(import.meta.url)`
  const options = { bundle: true, platform: 'node', format: 'esm', banner: { js }, external: ['@nuages/*', 'nunjucks'] }
  await build({ ...options, absWorkingDir: project, entryPoints: ['main.mjs'], outfile: 'out/main.mjs' })
  t.like(run(root, join(project, 'out/main.mjs')), { stderr: '', stdout: '<input type="text" name="q">\n' })
})
