// Rewrites the snapshots of generated code and the architecture page's reader, after a change to the compiler. Build first.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pagePath, pageWithRealReader } from '../__test__/docs/_architecture.mjs'
import { expectedFolder, snapshots } from '../__test__/snapshots/_snapshots.mjs'

const taken = await Promise.all(snapshots.map(async ({ file, take }) => [file, await take()]))
rmSync(expectedFolder, { recursive: true, force: true })
mkdirSync(expectedFolder)
for (const [file, text] of taken) writeFileSync(join(expectedFolder, file), text)
writeFileSync(pagePath, pageWithRealReader())
console.log(`Wrote ${taken.length} snapshots.`)
