import { rmSync } from 'node:fs'
import test from 'ava'
import { build } from 'esbuild'
import { RENDER, RENDERED, installedProject } from './_project.mjs'

/** Bundles a program into out/, and returns its project. */
async function bundle(t, options) {
  const project = installedProject(t)
  project.write('main.mjs', `import { Engine } from 'nuages'; ${RENDER}`)
  const common = { absWorkingDir: project.folder, entryPoints: ['main.mjs'], bundle: true, platform: 'node' }
  const { warnings } = await build({ ...common, ...options })
  t.deepEqual(warnings, [])
  return project
}

const copyBinary = { loader: { '.node': 'copy' } }

test('a bundle can leave the binary in node_modules', async (t) => {
  const project = await bundle(t, { outfile: 'out/main.cjs', external: ['@nuages/*'] })
  rmSync(project.path('node_modules/nuages'), { recursive: true })
  t.is(project.run('node', 'out/main.cjs'), RENDERED)
})

test('a minified bundle can carry the binary', async (t) => {
  const project = await bundle(t, { outfile: 'out/main.cjs', minify: true, ...copyBinary })
  rmSync(project.path('node_modules'), { recursive: true })
  t.is(project.run('node', 'out/main.cjs'), RENDERED)
})

test('an ES module bundle works once it has a require', async (t) => {
  const js = `import { createRequire } from 'node:module'; const require = createRequire(import.meta.url)`
  const project = await bundle(t, { outfile: 'out/main.mjs', format: 'esm', banner: { js }, ...copyBinary })
  rmSync(project.path('node_modules'), { recursive: true })
  t.is(project.run('node', 'out/main.mjs'), RENDERED)
})
