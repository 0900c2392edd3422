import { execFile, execFileSync } from 'node:child_process'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import test from 'ava'
import { packMain, packPlatform, project } from '../../scripts/release/pack.mjs'
import { npmCommand, root } from '../../scripts/run.mjs'
import { Registry } from './_registry.mjs'

const { version } = project
const folder = mkdtempSync(join(tmpdir(), 'nuages-publish-'))
const tradesIdentity = Number.parseInt(execFileSync(...npmCommand(['--version']))) >= 11

test.before(() => {
  Object.assign(process.env, { GITHUB_SERVER_URL: 'https://example.com', GITHUB_REPOSITORY: 'owner/project' })
  const binary = join(folder, 'binary')
  writeFileSync(binary, 'Publishing does not load it.')
  for (const target of project.napi.targets) packPlatform(target, binary, folder)
  packMain(folder)
})

test.after.always(() => rmSync(folder, { recursive: true }))

/** Runs the script as the workflow does. It inherits no variable and no npm config, so it knows only `registry`. */
function publish(registry, { args = ['--from', folder], tag = `v${version}` } = {}) {
  const home = mkdtempSync(join(folder, 'home-'))
  const login = tradesIdentity ? '' : `${registry.url.slice('http:'.length)}:_authToken=test\n`
  writeFileSync(join(home, '.npmrc'), `fetch-retries=0\nupdate-notifier=false\n${login}`)
  const env = {
    HOME: home,
    npm_execpath: process.env.npm_execpath,
    npm_config_registry: registry.url,
    npm_config_globalconfig: join(home, 'none'),
    GITHUB_ACTIONS: 'true',
    GITHUB_REF_TYPE: 'tag',
    GITHUB_REF_NAME: tag,
    ACTIONS_ID_TOKEN_REQUEST_URL: `${registry.url}identity`,
    ACTIONS_ID_TOKEN_REQUEST_TOKEN: 'test',
  }
  return new Promise((resolve) => {
    execFile(process.execPath, [join(root, 'scripts/release/publish.mjs'), ...args], { env, cwd: home }, (error, stdout, stderr) => {
      resolve({ status: error?.code ?? 0, output: stdout + stderr })
    })
  })
}

test('a release that failed halfway is finished by the next run, and a third run does nothing', async (t) => {
  const registry = await Registry.start(t)
  registry.packages.set('nuages', { name: 'nuages', versions: { '0.0.1': { name: 'nuages', version: '0.0.1' } }, 'dist-tags': { latest: '0.0.1' } })
  registry.failures.PUT.set('@nuages/linux-arm64-gnu', 404)
  const first = await publish(registry)
  t.is(first.status, 1)
  t.regex(first.output, /Could not publish @nuages\/linux-arm64-gnu.*\n.*The first release/)
  t.deepEqual(registry.uploads.map(({ name }) => name), ['@nuages/darwin-arm64', '@nuages/darwin-x64'])

  registry.failures.PUT.clear()
  for (const skipped of [2, 9]) {
    const { status, output } = await publish(registry)
    t.is(status, 0, output)
    t.is(output.match(/is already published/g).length, skipped)
  }

  const names = registry.uploads.map(({ name }) => name)
  t.deepEqual(names, [...Object.keys(registry.uploads.at(-1).manifest.optionalDependencies).sort(), 'nuages'])
  for (const { name, manifest, access, tags, authorization } of registry.uploads) {
    t.deepEqual(manifest.repository, { type: 'git', url: 'git+https://example.com/owner/project.git' })
    t.deepEqual([access, Object.values(tags)], ['public', [version]])
    t.is(authorization, tradesIdentity ? `Bearer traded-for-${name}` : 'Bearer test')
  }
})

test('nothing is published under the wrong tag, without every tarball, or if the registry is failing', async (t) => {
  const registry = await Registry.start(t)
  registry.failures.GET.set('@nuages/darwin-arm64', 500)
  for (const [options, message] of [
    [{ tag: 'v99.0.0' }, /The tag is v99\.0\.0, but the version/],
    [{ args: [] }, /these are missing:\n.*nuages-darwin-arm64/],
    [{}, /Cannot tell whether @nuages\/darwin-arm64@/],
  ]) {
    const { status, output } = await publish(registry, options)
    t.is(status, 1)
    t.regex(output, message)
  }
  t.deepEqual(registry.uploads, [])
})

test('a dry run uploads nothing', async (t) => {
  const registry = await Registry.start(t)
  const { status, output } = await publish(registry, { args: ['--from', folder, '--dry-run'] })
  t.is(status, 0, output)
  t.true(output.includes(`+ nuages@${version}`))
  t.deepEqual(registry.uploads, [])
})
