import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'

/** A temporary folder with these files in it. */
export function folder(t, files = {}) {
  const root = mkdtempSync(join(tmpdir(), 'nuages é '))
  t.teardown(() => rmSync(root, { recursive: true }))
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true })
    writeFileSync(join(root, name), content)
  }
  return root
}

/** A folder of `.po` files, by locale. */
export function catalogs(t, texts) {
  const files = Object.entries(texts).map(([locale, text]) => [`${locale}/LC_MESSAGES/django.po`, text])
  return folder(t, Object.fromEntries(files))
}

export function po(translations) {
  const entry = ([id, text]) => `msgid ${JSON.stringify(id)}\nmsgstr ${JSON.stringify(text)}\n`
  return Object.entries(translations).map(entry).join('\n')
}

/** A `.mo` file with one ASCII translation. */
export function mo(id, text) {
  const header = Uint32Array.of(0x950412de, 0, 1, 20, 28, id.length, 36, text.length, 37 + id.length)
  return Buffer.concat([Buffer.from(header.buffer), Buffer.from(`${id}\0${text}\0`)])
}
