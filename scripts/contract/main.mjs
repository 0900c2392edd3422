// Writes what TypeScript must know of the Rust sources, so that no fact is kept twice. Run it before tsc.
// The files are not committed. docs/architecture.md describes them.
import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { root } from '../run.mjs'
import { addonTypes } from './addon.mjs'
import { constants } from './constants.mjs'
import { readerNames } from './reader-names.mjs'
import { ContractError, sourcesIn } from './sources.mjs'

const HEAD = '// Written from the Rust sources by scripts/contract. Change those, and run `npm run build:ts`.\n\n'

function write(path, text) {
  mkdirSync(dirname(path), { recursive: true })
  writeFileSync(path, HEAD + text)
}

try {
  const core = sourcesIn(join(root, 'crates/nuages-core/src'), '.rs')
  const binding = sourcesIn(join(root, 'crates/nuages-node/src'), '.rs')
  write(join(root, 'ts/native/generated/addon.ts'), addonTypes(binding))
  write(join(root, 'ts/native/generated/constants.ts'), constants(core))
  write(join(root, 'ts/runtime/generated/reader-names.ts'), readerNames(core, sourcesIn(join(root, 'ts'), '.ts')))
} catch (error) {
  if (!(error instanceof ContractError)) throw error
  console.error(error.message)
  process.exitCode = 1
}
