// What `nuages inspect` prints for each file in templates/. `node scripts/snapshots.mjs` writes it to expected/.
import { execFile } from 'node:child_process'
import { readdirSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'

const here = (path) => fileURLToPath(new URL(path, import.meta.url))

export const expectedFolder = here('expected')

/** Every template has a snapshot of its inlined tier in sync mode. These have more. */
const VARIANTS = {
  'variables.html': { compact: ['--tier', 'compact'] },
  'include.html': { compact: ['--tier', 'compact'], lean: ['--tier', 'lean'] },
  'orders.html': { async: ['--mode', 'async'], stream: ['--mode', 'stream'] },
}

async function inspect(template, flags) {
  const command = [here('../../dist/cli/main.js'), 'inspect', template, '--config', here('nuages.config.mjs'), ...flags]
  return (await promisify(execFile)(process.execPath, command, { cwd: here('.') })).stdout
}

const templates = readdirSync(here('templates')).filter((name) => name.includes('.'))

export const snapshots = templates.flatMap((template) =>
  Object.entries({ '': [], ...VARIANTS[template] }).map(([variant, flags]) => ({
    file: [template.replace(/\.html$/, ''), variant, 'txt'].filter(Boolean).join('.'),
    take: () => inspect(template, flags),
  })),
)
