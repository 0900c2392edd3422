import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { parseTriple } from '@napi-rs/cli'
import { fail, npm, outputOf, root, run } from '../run.mjs'

/** Older than the glibc of any system that Node runs on. */
const GLIBC = '2.17'
const LIBRARY_NAMES = { linux: 'libnuages_node.so', darwin: 'libnuages_node.dylib', win32: 'nuages_node.dll' }

export const hostTarget = () => outputOf('rustc', ['--print', 'host-tuple'])

export const binaryName = (target) => `nuages.${parseTriple(target).platformArchABI}.node`

/** Builds with the system's linker, as `npm run build` does. Returns the binary's path. */
export function buildNatively(target) {
  npm(['run', 'build:addon', '--', '--target', target])
  return join(root, binaryName(target))
}

/** Builds with Zig as the linker, which needs no SDK and lets us choose the glibc. Returns the binary's path. */
export function crossBuild(target) {
  const { platform } = parseTriple(target)
  if (platform === process.platform && platform !== 'linux') return buildNatively(target)
  if (platform === 'win32') fail(`${target} can be built only on Windows.`)
  if (spawnSync('cargo-zigbuild', ['--version']).error) {
    fail(`Building for ${target} needs cargo-zigbuild and Zig: pip install cargo-zigbuild ziglang`)
  }
  return zigBuild(target, 'release', process.env)
}

export function hasStandardLibrary(target, env) {
  return existsSync(outputOf('rustc', ['--print', 'target-libdir', '--target', target], { env }))
}

/** Builds with the Rust and the Zig that are on the PATH of `env`. Returns the binary's path. */
export function zigBuild(target, profile, env) {
  const args = ['zigbuild', '--profile', profile, '--locked', '--package', 'nuages-node']
  args.push('--target', target.endsWith('-linux-gnu') ? `${target}.${GLIBC}` : target)
  if (hasStandardLibrary(target, env)) {
    run('cargo', args, { env })
  } else {
    console.error(`Rust's standard library is not installed for ${target}: building it from source.`)
    run('cargo', [...args, '-Zbuild-std=std,panic_unwind'], { env: { ...env, RUSTC_BOOTSTRAP: '1' } })
  }

  const metadata = JSON.parse(outputOf('cargo', ['metadata', '--no-deps', '--format-version', '1'], { env }))
  const library = LIBRARY_NAMES[parseTriple(target).platform]
  return join(metadata.target_directory, target, profile === 'dev' ? 'debug' : profile, library)
}
