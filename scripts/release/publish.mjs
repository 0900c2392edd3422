// Publishes the tarballs of a release. It imports no package, so the job that may publish need install none.
import { spawnSync } from 'node:child_process'
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { fail, npmCommand, readFlags, root } from '../run.mjs'

const usage = `Usage: npm run release:publish [-- [--from FOLDER] [--dry-run]]

Publishes each platform's tarball and then the main one, from release/ or from FOLDER.
Versions that the registry already has are skipped, so a run that failed can be repeated.`

const FIRST_RELEASE = 'Trusted publishing cannot create a package. If this one is new, see "The first release" in CONTRIBUTING.md.'

const readManifest = (...folder) => JSON.parse(readFileSync(join(root, ...folder, 'package.json'), 'utf8'))
const { name: mainName, version } = readManifest()

function isPublished(name) {
  const view = npmCommand(['view', `${name}@${version}`, 'version', '--json', '--prefer-online'])
  const { status, stdout, stderr } = spawnSync(...view, { encoding: 'utf8' })
  if (status === 0) return stdout.includes(JSON.stringify(version))
  if (stdout.includes('"E404"')) return false
  return fail(`${stderr}\nCannot tell whether ${name}@${version} is published.`)
}

function publish({ name, tarball }, isDryRun) {
  if (isPublished(name)) return console.log(`${name}@${version} is already published.`)
  const tag = version.includes('-') ? 'next' : 'latest'
  const args = ['publish', tarball, '--access', 'public', '--tag', tag, ...(isDryRun ? ['--dry-run'] : [])]
  const { status } = spawnSync(...npmCommand(args), { stdio: 'inherit' })
  // The upload may have arrived although its answer did not.
  if (status !== 0 && !isPublished(name)) {
    fail(`Could not publish ${name}@${version}.${process.env.GITHUB_ACTIONS ? `\n${FIRST_RELEASE}` : ''}`)
  }
}

const flags = readFlags(usage, { from: { type: 'string', default: 'release' }, 'dry-run': { type: 'boolean' } })

const { GITHUB_REF_TYPE, GITHUB_REF_NAME } = process.env
if (GITHUB_REF_TYPE === 'tag' && GITHUB_REF_NAME !== `v${version}`) {
  fail(`The tag is ${GITHUB_REF_NAME}, but the version in package.json is ${version}.`)
}

// The main package goes last, so that nobody can install it before its binaries.
const names = [...readdirSync(join(root, 'npm')).map((platform) => readManifest('npm', platform).name), mainName]
const packages = names.map((name) => {
  return { name, tarball: resolve(flags.from, `${name.replace('@', '').replace('/', '-')}-${version}.tgz`) }
})
const missing = packages.map(({ tarball }) => tarball).filter((tarball) => !existsSync(tarball))
if (missing.length > 0) fail(`Nothing was published, because these are missing:\n  ${missing.join('\n  ')}`)

for (const item of packages) publish(item, flags['dry-run'])
