import { spawnSync } from 'node:child_process'
import { mkdirSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { folderOf } from '../libraries/_render.mjs'

const PACKAGE = fileURLToPath(new URL('../..', import.meta.url))

/** A project that has the package installed, and the commands to run in it. */
export function projectOf(t, files) {
  const root = folderOf(t, files)
  mkdirSync(join(root, 'node_modules'))
  symlinkSync(PACKAGE, join(root, 'node_modules/nuages'), 'junction')
  const run = (script, args) =>
    spawnSync(process.execPath, [join(PACKAGE, script), ...args], { cwd: root, encoding: 'utf8' })
  const strictly = [
    '--noEmit',
    '--strict',
    '--module',
    'node16',
    '--types',
    'node',
    '--typeRoots',
    join(PACKAGE, 'node_modules/@types'),
  ]
  return {
    root,
    nuages: (...args) => run('dist/cli/main.js', args),
    tsc: (...names) => run('node_modules/typescript/bin/tsc', [...strictly, ...names]),
  }
}
