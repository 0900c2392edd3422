// The .mts files here use the package's published declarations, and are compiled but never run.
import { spawnSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import test from 'ava'

const here = (path) => fileURLToPath(new URL(path, import.meta.url))

test('the public types accept what is right and refuse what is wrong', (t) => {
  const { stdout, status } = spawnSync(process.execPath, [here('../../node_modules/typescript/bin/tsc'), '-p', here('.')], { encoding: 'utf8' })
  t.deepEqual({ stdout, status }, { stdout: '', status: 0 })
})
