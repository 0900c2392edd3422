import { existsSync } from 'node:fs'
import { join, toNamespacedPath } from 'node:path'
import type { Addon } from './generated/addon'
import { runsOnMusl } from './libc'
import { permissionAdvice } from './permissions'

const { version } = require('../../package.json') as { version: string }

/** The platforms whose binary may suit this process, the likeliest first. */
function platforms(): string[] {
  const name = `${process.platform}-${process.arch}`
  if (process.platform !== 'linux') return [process.platform === 'win32' ? `${name}-msvc` : name]
  return runsOnMusl() ? [`${name}-musl`, `${name}-gnu`] : [`${name}-gnu`, `${name}-musl`]
}

/** A clone of the repository, or an install from git, has its own binary. */
function loadLocalBuild(platform: string): Addon | undefined {
  // A bundle in ES module format has no `__dirname`.
  if (typeof __dirname !== 'string') return undefined
  // This module runs as part of dist/core.js.
  const path = join(__dirname, '..', `nuages.${platform}.node`)
  try {
    // Deno throws here if it may not read.
    if (!existsSync(path)) return undefined
    // Bundlers warn of a `require` whose argument is computed.
    const loaded = { exports: {} as Addon }
    process.dlopen(loaded, toNamespacedPath(path))
    return checked(loaded.exports)
  } catch (cause) {
    throw unusable(platform, path, cause, 'Build it again with `npm run build`, or delete it and install the prebuilt one')
  }
}

function loadPackage(platform: string): Addon {
  // Bundlers follow only literal names, and excuse a missing package only directly inside a `try`.
  try {
    switch (platform) {
      case 'linux-x64-gnu':
        return checked(require('@nuages/linux-x64-gnu'))
      case 'linux-x64-musl':
        return checked(require('@nuages/linux-x64-musl'))
      case 'linux-arm64-gnu':
        return checked(require('@nuages/linux-arm64-gnu'))
      case 'linux-arm64-musl':
        return checked(require('@nuages/linux-arm64-musl'))
      case 'darwin-x64':
        return checked(require('@nuages/darwin-x64'))
      case 'darwin-arm64':
        return checked(require('@nuages/darwin-arm64'))
      case 'win32-x64-msvc':
        return checked(require('@nuages/win32-x64-msvc'))
      case 'win32-arm64-msvc':
        return checked(require('@nuages/win32-arm64-msvc'))
    }
  } catch (cause) {
    const remedy = 'Install again with optional dependencies, or add it yourself'
    throw unusable(platform, `@nuages/${platform}`, cause, remedy)
  }
  throw new Error(`Nuages has no prebuilt binary for ${platform}. Install it from git, which builds one with Rust.`)
}

/** The two halves share a private protocol, so only the same release will do. */
function checked(binary: Addon): Addon {
  const found = binary.version()
  if (found !== version) throw new Error(`it is version ${found}, but nuages is version ${version}`)
  return binary
}

function unusable(platform: string, binary: string, cause: unknown, remedy: string): Error {
  const [reason] = (cause as Error).message.split('\n')
  const advice = permissionAdvice(cause) ?? `${remedy}:\n  npm install @nuages/${platform}@${version}`
  return new Error(`Nuages cannot use its binary ${binary}: ${reason}\n${advice}`, { cause })
}

/** The test for musl can be wrong, so the other libc gets a try. If that fails too, the first error is the useful one. */
function load(): Addon {
  const errors: unknown[] = []
  for (const platform of platforms()) {
    try {
      return loadLocalBuild(platform) ?? loadPackage(platform)
    } catch (error) {
      errors.push(error)
    }
  }
  throw errors[0]
}

export const addon: Addon = load()
