import { lstatSync, mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import test from 'ava'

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

function canMakeLinks() {
  const folder = mkdtempSync(join(tmpdir(), 'nuages-'))
  try {
    symlinkSync('target', join(folder, 'link'), 'file')
    return lstatSync(join(folder, 'link')).isSymbolicLink()
  } catch {
    return false
  } finally {
    rmSync(folder, { recursive: true })
  }
}

/** Windows lets only some users make symbolic links, and Wine makes none. */
export const linkTest = process.platform !== 'win32' || canMakeLinks() ? test : test.skip

export const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le')
