import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import test from 'ava'
import { expectedFolder, snapshots } from './_snapshots.mjs'

const ADVICE = 'If the change is meant, run `node scripts/snapshots.mjs` and commit what it writes.'

for (const { file, take } of snapshots) {
  test(`the compiler still writes ${file}`, async (t) => {
    t.is(await take(), readFileSync(join(expectedFolder, file), 'utf8'), ADVICE)
  })
}

test('every snapshot has its template', (t) => {
  t.deepEqual(readdirSync(expectedFolder).sort(), snapshots.map(({ file }) => file).sort(), ADVICE)
})
