import { execFileSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { sources } from '../engines/nuages.mjs'
import { median } from '../measure.mjs'
import { amount } from '../publish.mjs'

const COMMAND = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url))
const PARTS = ['base', 'nav', 'section', 'shop', 'card']
const SITES = 200

function writeSites(root) {
  for (let site = 0; site < SITES; site++) {
    mkdirSync(join(root, `${site}`))
    for (const part of PARTS) {
      writeFileSync(join(root, `${site}/${part}.html`), sources[part].replace(/(extends|include) "(\w+)"/g, `$1 "${site}/$2.html"`))
    }
  }
}

export function check() {
  const root = mkdtempSync(join(tmpdir(), 'nuages-'))
  try {
    writeSites(root)
    const durations = Array.from({ length: 7 }, () => {
      const start = performance.now()
      execFileSync(process.execPath, [COMMAND, 'check', root])
      return performance.now() - start
    })
    return `\`nuages check\` takes ${amount(median(durations))} ms, with Node's start, for ${amount(SITES * PARTS.length)} files: copies of the shop page's five.`
  } finally {
    rmSync(root, { recursive: true })
  }
}
