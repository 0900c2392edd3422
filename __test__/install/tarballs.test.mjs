import { readFileSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import test from 'ava'
import { root } from '../../scripts/run.mjs'
import {
  Project, RENDER, RENDERED, devTool, entryPoints, installedProject, mainTarball, platformTarball,
} from './_project.mjs'

test('require renders, with no compiler at hand', (t) => {
  const project = installedProject(t)
  for (const compiler of ['cargo', 'rustc', 'cc']) t.is(project.attempt(compiler).error?.code, 'ENOENT')
  t.is(project.run('node', '-e', `const { Engine } = require('nuages'); ${RENDER}`), RENDERED)
})

test('import renders', (t) => {
  const project = installedProject(t)
  project.write('main.mjs', `import { Engine } from 'nuages'; ${RENDER}`)
  t.is(project.run('node', 'main.mjs'), RENDERED)
})

test('import and require give the same exports from every entry point, with no framework installed', (t) => {
  const project = installedProject(t)
  const script = `
    const name = process.argv[1]
    const required = Object.entries(require(name))
    import(name).then((imported) => {
      const differing = required.filter(([key, value]) => key !== 'default' && imported[key] !== value)
      console.log(JSON.stringify({ empty: required.length === 0, differing: differing.map(([key]) => key) }))
    })`
  for (const name of entryPoints) {
    t.deepEqual(JSON.parse(project.run('node', '-e', script, name)), { empty: false, differing: [] }, name)
  }
})

test('TypeScript checks and compiles both module formats', (t) => {
  const project = installedProject(t)
  const source = `import { Engine } from 'nuages'
    ${RENDER}
    // @ts-expect-error A render gives a string.
    export const misused = (engine: Engine): number => engine.renderToString('page.html')`
  const typeRoots = [join(root, 'node_modules', '@types')]
  const compilerOptions = { strict: true, module: 'node16', target: 'es2022', types: ['node'], typeRoots }
  project.write('tsconfig.json', JSON.stringify({ compilerOptions }))
  project.write('main.mts', source)
  project.write('main.cts', source)
  project.run(devTool('tsc'))
  t.is(project.run('node', 'main.mjs'), RENDERED)
  t.is(project.run('node', 'main.cjs'), RENDERED)
})

test('the command renders the example page as Django does', (t) => {
  const example = join(root, 'examples', 'page')
  const args = ['render', join(example, 'page.html'), '--data', join(example, 'data.json')]
  const expected = readFileSync(new URL('example-page.html', import.meta.url), 'utf8')
  t.is(installedProject(t).run('node_modules/.bin/nuages', ...args), expected)
})

test('the process outlives workers that alone loaded the addon', (t) => {
  const project = installedProject(t)
  project.write('worker.cjs', `const { Engine } = require('nuages'); ${RENDER}`)
  project.write(
    'main.mjs',
    `import { once } from 'node:events'
    import { Worker } from 'node:worker_threads'
    const work = () => once(new Worker('./worker.cjs'), 'exit')
    for (let round = 0; round < 5; round++) await Promise.all([work(), work()])`,
  )
  t.is(project.run('node', 'main.mjs'), RENDERED.repeat(10))
})

test('the main package has no binary and no install script, and pins every platform package', (t) => {
  const project = installedProject(t)
  const manifest = JSON.parse(project.read('node_modules/nuages/package.json'))
  const { version, scripts, dependencies, optionalDependencies } = manifest
  const pins = readdirSync(join(root, 'npm')).map((platform) => [`@nuages/${platform}`, version])
  t.deepEqual(optionalDependencies, Object.fromEntries(pins))
  t.deepEqual([scripts, dependencies], [undefined, undefined])
  const files = readdirSync(project.path('node_modules/nuages'), { recursive: true })
  t.deepEqual(files.filter((name) => name.endsWith('.node')), [])
  t.true(files.includes('LICENSE'))
})

test('publint accepts both packages', (t) => {
  for (const tarball of [mainTarball, platformTarball]) new Project(t).run(devTool('publint'), '--strict', tarball)
})

test('arethetypeswrong accepts the main package', (t) => {
  // The default export of nuages/nunjucks has the same members as the module, so it does not matter which one a tool picks.
  const ignored = ['--ignore-rules', 'cjs-only-exports-default']
  new Project(t).run(devTool('attw'), mainTarball, '--no-definitely-typed', ...ignored)
})
