// The template that docs/architecture.md follows. `node scripts/snapshots.mjs` rewrites its reader on that page.
import { execFileSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const root = fileURLToPath(new URL('../..', import.meta.url))
export const pagePath = join(root, 'docs/architecture.md')
export const page = readFileSync(pagePath, 'utf8')

export const blocksOf = (language) => Array.from(page.matchAll(new RegExp(`^\`\`\`${language}\n([^]*?)\n\`\`\``, 'gm')), ([, code]) => code)
export const [source] = blocksOf('django')

export function inspected(tier) {
  const cwd = mkdtempSync(join(tmpdir(), 'nuages-'))
  try {
    writeFileSync(join(cwd, 'greeting.html'), source)
    const command = [join(root, 'dist/cli/main.js'), 'inspect', 'greeting.html', '--tier', tier]
    const output = execFileSync(process.execPath, command, { cwd, encoding: 'utf8' })
    return output.slice(output.indexOf('// Readers')).trimEnd()
  } finally {
    rmSync(cwd, { recursive: true })
  }
}

export const pageWithRealReader = () => page.replace(blocksOf('js')[0], () => inspected('compact'))
