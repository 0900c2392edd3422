// The build reads the Rust sources. These tests change a copy of them, and run the same two steps on it.
import { spawnSync } from 'node:child_process'
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import test from 'ava'
import { addonTypes } from '../../scripts/contract/addon.mjs'
import { constants } from '../../scripts/contract/constants.mjs'
import { sourcesIn } from '../../scripts/contract/sources.mjs'

const root = fileURLToPath(new URL('../..', import.meta.url))
const CORE = 'crates/nuages-core/src'
const BINDING = 'crates/nuages-node/src'

test('a misspelt helper or member, a renamed constant and a changed addon function each fail the build', (t) => {
  const copy = mkdtempSync(join(tmpdir(), 'nuages-contract-'))
  t.teardown(() => rmSync(copy, { recursive: true }))
  for (const name of [CORE, BINDING, 'scripts', 'ts', 'package.json', 'tsconfig.json']) {
    cpSync(join(root, name), join(copy, name), { recursive: true })
  }
  symlinkSync(join(root, 'node_modules'), join(copy, 'node_modules'), 'junction')
  const edit = (name, before, after) => writeFileSync(join(copy, name), readFileSync(join(copy, name), 'utf8').replace(before, after))
  writeFileSync(join(copy, CORE, 'tags/new.rs'), '// $inComment\njs!(c, "{text}=$spacless(r);r.chrage(1);");')
  edit(`${CORE}/render/tape.rs`, 'const WIDE_INT:', 'const LONG_INT:')
  edit(`${BINDING}/zones.rs`, 'fn zone_id(name: String', 'fn zone_id(name: u32')

  const run = (...args) => spawnSync(process.execPath, args, { cwd: copy, encoding: 'utf8' })
  t.like(run('scripts/contract/main.mjs'), { status: 0, stderr: '' })
  const { status, stdout } = run('node_modules/typescript/bin/tsc', '--noEmit')
  t.not(status, 0)
  for (const fault of [/'spacless' does not exist/, /'chrage' does not exist/, /'WideInt' does not exist/, /'string' is not (assignable|comparable) to .*'number'/]) {
    t.regex(stdout, fault)
  }
  t.notRegex(stdout, /inComment/)
})

test("a constant's new value reaches TypeScript", (t) => {
  const sources = sourcesIn(join(root, CORE), '.rs')
  sources.set('render/tape.rs', 'pub const SHIFT: u32 = 1_0;\npub mod kind {\n    pub const BIG_INT: i32 = (1 << super::SHIFT) - 1;\n}\n')
  t.regex(constants(sources), /export const SHIFT = 10\n+export const enum Entry \{\n {2}BigInt = 1023,/)
  sources.set('render/tape.rs', 'pub const WORDS: usize = size_of::<u8>();')
  t.throws(() => constants(sources), { message: /cannot work out WORDS/ })
})

test('a type that cannot be translated is an error, and never `any`', (t) => {
  const types = (signature) => addonTypes(new Map([['a.rs', `#[napi]\npub fn do_it${signature} {}\n`]]))
  t.regex(types('(env: &Env, names: Option<Vec<String>>) -> Result<Option<(u32, bool)>>'), /doIt\(names: ReadonlyArray<string> \| undefined\): \[number, boolean\] \| null/)
  t.throws(() => types('(value: Mystery)'), { message: /a\.rs: .* no TypeScript type for 'Mystery'/ })
})
