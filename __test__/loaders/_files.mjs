import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'

/** Writes `files` into a folder that lasts as long as the test, and returns a function that joins paths to it. */
export function folderWith(t, files = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'nuages-')))
  t.teardown(() => rmSync(root, { recursive: true, force: true }))
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true })
    writeFileSync(join(root, name), content)
  }
  return (...parts) => join(root, ...parts)
}

export const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le')
