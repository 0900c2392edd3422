import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { parseTriple } from '@napi-rs/cli'
import { npm, root } from '../run.mjs'

const readManifest = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))
const platformFolder = (target) => join(root, 'npm', parseTriple(target).platformArchABI)

export const project = readManifest(root)

/** npm accepts a workflow's package only if it names the repository in which the workflow runs. */
function repository() {
  const { GITHUB_SERVER_URL: server, GITHUB_REPOSITORY: name } = process.env
  return server && name ? { type: 'git', url: `git+${server}/${name}.git` } : project.repository
}

/** Packs a manifest and files (pairs of source path and name in the package), leaving the work tree untouched. */
function pack(manifest, files, destination) {
  const stage = mkdtempSync(join(tmpdir(), 'nuages-pack-'))
  try {
    for (const [source, name] of [...files, [join(root, 'LICENSE'), 'LICENSE']]) {
      cpSync(source, join(stage, name), { recursive: true })
    }
    writeFileSync(join(stage, 'package.json'), `${JSON.stringify({ ...manifest, repository: repository() }, null, 2)}\n`)
    npm(['pack', '--loglevel=warn', '--pack-destination', destination], { cwd: stage })
  } finally {
    rmSync(stage, { recursive: true })
  }
}

export function packPlatform(target, binary, destination) {
  const folder = platformFolder(target)
  const manifest = { ...readManifest(folder), version: project.version }
  pack(manifest, [[binary, manifest.main], [join(folder, 'README.md'), 'README.md']], destination)
}

/**
 * The repository's manifest describes a build from source, and so is private. The published one gets its binary from
 * a platform package; naming those only here keeps `npm ci` working before a version is on the registry.
 */
export function packMain(destination) {
  const files = project.files.filter((name) => !name.endsWith('.node'))
  const optionalDependencies = Object.fromEntries(
    project.napi.targets.map((target) => [readManifest(platformFolder(target)).name, project.version]),
  )
  const manifest = { ...project, files, optionalDependencies }
  for (const key of ['private', 'scripts', 'devDependencies', 'allowScripts', 'ava', 'napi']) delete manifest[key]
  pack(manifest, [...files, 'README.md'].map((name) => [join(root, name), name]), destination)
}
