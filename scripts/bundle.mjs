// Joins the modules that `require('nuages')` loads into dist/core.js, which loads in a fraction of their time.
// Run it after tsc. Each joined module's own file then only passes its exports on, so the modules that are loaded later
// (adapters, commands, the Jinja2 backend) share its classes and its state.
import { writeFileSync } from 'node:fs'
import { dirname, join, posix, relative, sep } from 'node:path'
import { rolldown } from 'rolldown'
import { root } from './run.mjs'

const sources = join(root, 'ts')
const ENTRY = '\0core'
const nameOf = (path) => relative(sources, path).replaceAll(sep, '/').replace(/\.ts$/, '')

async function bundle(entry, plugin = {}) {
  const resolveId = (id, importer, { kind }) => {
    if (id === ENTRY) return id
    // What the source loads with `require`, it wants late.
    if (kind !== 'require-call') return null
    const path = id.startsWith('.') && nameOf(join(dirname(importer), id))
    return { id: path ? (path.startsWith('.') ? path : `./${path}`) : id, external: true }
  }
  const load = (id) => (id === ENTRY ? entry : null)
  const build = await rolldown({ input: ENTRY, platform: 'node', makeAbsoluteExternalsRelative: false, plugins: [{ name: 'core', resolveId, load, ...plugin }] })
  const { output } = await build.generate({ format: 'cjs', strict: true, comments: false })
  return output[0].code
}

/** The exported names of each module that the main entry imports. */
async function findModules() {
  const infos = new Map()
  await bundle(`import ${JSON.stringify(join(sources, 'index.ts'))}`, {
    buildEnd() {
      for (const id of this.getModuleIds()) if (id.startsWith(sources)) infos.set(id, this.getModuleInfo(id))
    },
  })
  const namesOf = ({ exports, importedIds, code }) => {
    const passedOn = [...code.matchAll(/export \* from ["']\.(\/[^"']+)/g)].map(([, path]) => importedIds.find((id) => nameOf(id).endsWith(path)))
    return [...exports.filter((name) => name !== '*'), ...passedOn.flatMap((id) => namesOf(infos.get(id)))]
  }
  return Array.from(infos, ([path, info]) => ({ path, name: nameOf(path), names: namesOf(info) }))
}

const modules = (await findModules()).sort((a, b) => (b.name === 'index') - (a.name === 'index') || a.name.localeCompare(b.name))
const imports = modules.map(({ path }, index) => `import * as m${index} from ${JSON.stringify(path)}`)
const rows = modules.map(({ name, names }, index) => `'${name}': () => ({ ${names.map((key) => `${key}: m${index}.${key}`)} })`)
writeFileSync(join(root, 'dist/core.js'), await bundle(`${imports.join('\n')}\nexport const modules = { ${rows} }`))

for (const { name, names } of modules) {
  const core = posix.relative(posix.dirname(`/${name}`), '/core.js')
  const lines = [
    "'use strict'",
    "Object.defineProperty(exports, '__esModule', { value: true })",
    `const joined = require('./${core}').modules['${name}']()`,
    // Node finds the names that `import` sees by reading these assignments.
    ...names.map((key) => `exports.${key} = joined.${key}`),
  ]
  writeFileSync(join(root, 'dist', `${name}.js`), `${lines.join('\n')}\n`)
}
