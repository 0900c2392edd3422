import { spawnSync } from 'node:child_process'
import { cpSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import test from 'ava'
import { folderOf } from '../libraries/_render.mjs'

const root = fileURLToPath(new URL('../..', import.meta.url))

test('the linter refuses an import that does not point down', (t) => {
  const project = folderOf(t, {
    'ts/engine/right.ts': "export * from '../runtime/run'\nexport * from '../native'\nexport * from './base'",
    'ts/runtime/up.ts': "export { Engine } from '../engine/engine'",
    'ts/runtime/deep/type.ts': "import type { Library } from '../../libraries/library'\nexport type L = Library",
    'ts/values/late.ts': "export const load = () => require('../runtime/run')",
    'ts/urls/sideways.ts': "export * from '../request/request'",
    'ts/cli/back-door.ts': "export * from '../native/binding'",
    'ts/loose.ts': 'export const a = 1',
  })
  for (const name of ['.oxlintrc.json', 'scripts/layers.mjs', 'scripts/run.mjs']) cpSync(join(root, name), join(project, name))
  symlinkSync(join(root, 'node_modules'), join(project, 'node_modules'), 'junction')
  const oxlint = [join(root, 'node_modules/oxlint/bin/oxlint'), '--format', 'unix', 'ts']
  const { status, stdout } = spawnSync(process.execPath, oxlint, { cwd: project, encoding: 'utf8' })
  const refused = Array.from(stdout.matchAll(/([\w-]+)\.ts:.*layers\(one-way\)/g), ([, name]) => name)
  t.deepEqual([status, refused.sort()], [1, ['back-door', 'late', 'loose', 'sideways', 'type', 'up']])
})
