import { spawnSync } from 'node:child_process'
import { copyFileSync, cpSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import test from 'ava'

const root = fileURLToPath(new URL('../..', import.meta.url))
const built = join(root, readdirSync(root).find((name) => name.startsWith(`nuages.${process.platform}-${process.arch}`)))

/** The least of an executable that names its dynamic linker. */
function executable(linker, linkerAt = 200) {
  const bytes = Buffer.alloc(linkerAt + linker.length + 1)
  bytes.write('\x7fELF')
  bytes.writeBigUInt64LE(64n, 32)
  bytes.writeUInt16LE(56, 54)
  bytes.writeUInt16LE(2, 56)
  bytes.writeUInt32LE(3, 120)
  bytes.writeBigUInt64LE(BigInt(linkerAt), 128)
  bytes.write(linker, linkerAt)
  return bytes
}

const NODES = {
  gnu: executable('/lib64/ld-linux-x86-64.so.2'),
  musl: executable('/lib/ld-musl-x86_64.so.1'),
  patched: executable('/opt/lib/ld-musl-x86_64.so.1', 100_000),
  script: '#!/bin/sh\n',
}

/** A project that has the package's JavaScript and no binary. */
function project(t) {
  const folder = mkdtempSync(join(tmpdir(), 'nuages-binding-'))
  t.teardown(() => rmSync(folder, { recursive: true }))
  for (const name of ['dist', 'package.json']) cpSync(join(root, name), join(folder, 'node_modules/nuages', name), { recursive: true })
  for (const [name, bytes] of Object.entries(NODES)) writeFileSync(join(folder, name), bytes)
  return folder
}

/** Gives the path at which the platform's binary then belongs. */
function addPackage(folder, platform) {
  const home = join(folder, 'node_modules/@nuages', platform)
  mkdirSync(home, { recursive: true })
  return join(home, 'index.node')
}

/** What a render prints, or the message with which loading fails, when `process` has the properties of `system`. */
function outcome(folder, system) {
  const script = `
    for (const [key, value] of Object.entries(${JSON.stringify(system)})) Object.defineProperty(process, key, { value })
    try {
      console.log(new (require('nuages').Engine)({}).fromString('{{ "ciel"|upper }}').render())
    } catch (error) {
      console.log(error.message)
    }`
  return spawnSync(process.execPath, ['-e', script], { cwd: folder, encoding: 'utf8' }).stdout.trim()
}

const asksFor = (platform) => new RegExp(`Cannot find module '@nuages/${platform}'[^]*npm install @nuages/${platform}@`)
const linux = (execPath) => ({ platform: 'linux', arch: 'x64', execPath })

test('each platform asks for its own package', (t) => {
  const folder = project(t)
  for (const name of readdirSync(join(root, 'npm'))) {
    const [platform, arch, execPath] = name.split('-')
    t.regex(outcome(folder, { platform, arch, execPath }), asksFor(name))
  }
  t.regex(outcome(folder, { platform: 'freebsd', arch: 'x64' }), /no prebuilt binary for freebsd-x64/)
})

test('musl is recognised in a patched Node, and glibc is assumed of one that cannot be read', (t) => {
  const folder = project(t)
  t.regex(outcome(folder, linux('patched')), asksFor('linux-x64-musl'))
  for (const node of ['script', 'absent']) t.regex(outcome(folder, linux(node)), asksFor('linux-x64-gnu'))
})

for (const [guess, other] of [['gnu', 'musl'], ['musl', 'gnu']]) {
  test(`the ${other} binary is tried when the ${guess} one is missing or does not load`, (t) => {
    const folder = project(t)
    copyFileSync(built, addPackage(folder, `linux-x64-${other}`))
    t.is(outcome(folder, linux(guess)), 'CIEL')
    writeFileSync(addPackage(folder, `linux-x64-${guess}`), 'not a library')
    t.is(outcome(folder, linux(guess)), 'CIEL')
  })
}

test('when neither libc works, the error is about the likelier one', (t) => {
  const folder = project(t)
  writeFileSync(addPackage(folder, 'linux-x64-gnu'), 'not a library')
  t.regex(outcome(folder, linux('musl')), asksFor('linux-x64-musl'))
})

test('a runtime that forbids addons is told which flag to change, not to install again', (t) => {
  const folder = project(t)
  copyFileSync(built, addPackage(folder, built.split('.').at(-2)))
  const run = (flags, prelude = '') => {
    const script = `${prelude}; try { require('nuages'); console.log('loaded') } catch (error) { console.log(error.message) }`
    return spawnSync(process.execPath, [...flags, '-e', script], { cwd: folder, encoding: 'utf8' }).stdout.trim()
  }
  const permission = process.allowedNodeEnvironmentFlags.has('--permission') ? '--permission' : '--experimental-permission'
  const asDeno = `globalThis.Deno = {}; process.dlopen = () => { throw Object.assign(new Error('Requires ffi access'), { name: 'NotCapable' }) }`
  t.regex(run(['--no-addons']), /Remove --no-addons[^\n]*$/)
  t.regex(run([permission, '--allow-fs-read=*']), /add --allow-addons[^\n]*$/)
  t.regex(run([], asDeno), /Run Deno with --allow-ffi[^\n]*$/)
  t.is(run([permission, '--allow-fs-read=*', '--allow-addons']), 'loaded')
})
