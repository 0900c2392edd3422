// Rewrites the snapshots of generated code, after a change to the compiler. Build first.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expectedFolder, snapshots } from '../__test__/snapshots/_snapshots.mjs'

const taken = await Promise.all(snapshots.map(async ({ file, take }) => [file, await take()]))
rmSync(expectedFolder, { recursive: true, force: true })
mkdirSync(expectedFolder)
for (const [file, text] of taken) writeFileSync(join(expectedFolder, file), text)
console.log(`Wrote ${taken.length} snapshots.`)
