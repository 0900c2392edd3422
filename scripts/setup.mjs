// Takes a fresh clone to a built package. Steps that are up to date cost little.
import { statSync } from 'node:fs'
import { join } from 'node:path'
import { npm, root } from './run.mjs'

const changedAt = (name) => statSync(join(root, name), { throwIfNoEntry: false })?.mtimeMs ?? 0

if (changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json')) npm(['ci', '--include=dev'])
npm(['run', 'build'])
