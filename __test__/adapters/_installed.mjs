import { cpSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { folderOf } from '../libraries/_render.mjs'

export const root = fileURLToPath(new URL('../..', import.meta.url))

/** A project with a copy of the package as npm installs it, and the development dependencies in the folder above. */
export function installedIn(t, files) {
  const outer = folderOf(t, Object.fromEntries(Object.entries(files).map(([name, content]) => [`project/${name}`, content])))
  const project = join(outer, 'project')
  symlinkSync(join(root, 'node_modules'), join(outer, 'node_modules'), 'junction')
  for (const name of ['dist', 'templates', 'package.json']) cpSync(join(root, name), join(project, 'node_modules/nuages', name), { recursive: true })
  const binary = readdirSync(root).find((name) => name.startsWith(`nuages.${process.platform}-${process.arch}`))
  const home = join(project, 'node_modules/@nuages', binary.split('.')[1])
  mkdirSync(home, { recursive: true })
  cpSync(join(root, binary), join(home, 'index.node'))
  return project
}
