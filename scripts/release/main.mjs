import { mkdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { fail, npm, readFlags, root } from '../run.mjs'
import { buildNatively, crossBuild, hostTarget } from './build.mjs'
import { packMain, packPlatform, project } from './pack.mjs'

const usage = `Usage: npm run release [-- --target TARGET...]

Builds this machine's binary and packs it and the main package into release/.
Each --target adds a binary. Name this machine's own target to link it for glibc 2.17 too.

Targets:
  ${project.napi.targets.join('\n  ')}`

function release(named) {
  const targets = new Set([hostTarget(), ...named])
  for (const target of targets) {
    if (!project.napi.targets.includes(target)) fail(`There is no package for the target ${target}.\n\n${usage}`)
  }

  const destination = join(root, 'release')
  // dist/ goes too: tsc leaves behind the output of files that no longer exist.
  for (const folder of [destination, join(root, 'dist')]) rmSync(folder, { recursive: true, force: true })
  mkdirSync(destination)

  npm(['run', 'build:ts'])
  for (const target of targets) {
    packPlatform(target, named.includes(target) ? crossBuild(target) : buildNatively(target), destination)
  }
  packMain(destination)
}

release(readFlags(usage, { target: { type: 'string', multiple: true, default: [] } }).target)
