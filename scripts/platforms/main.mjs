import { spawnSync } from 'node:child_process'
import { closeSync, cpSync, existsSync, openSync, readFileSync, rmSync } from 'node:fs'
import { delimiter, join, relative } from 'node:path'
import { hasStandardLibrary, zigBuild } from '../release/build.mjs'
import { fail, npm, readFlags, root } from '../run.mjs'
import { musl } from './musl.mjs'
import { djangoLocaleDirs, home, installFromDebian, pathWithLinkers } from './tools.mjs'
import { windows } from './windows.mjs'

const SYSTEMS = { musl, windows }
const TESTS = ['__test__/cases/cases.test.mjs', '__test__/loaders/*.test.mjs', '__test__/i18n/*.test.mjs']
const CONFORMANCE = join(root, '../shared/conformance/run.mjs')
const TIME_LIMIT = 20 * 60_000

const usage = `Usage: npm run test:platforms [-- OPTIONS]

Builds the addon for other systems, and runs the conformance cases and the tests on each. Needs Debian 12 on x64.

  --only SYSTEM   ${Object.keys(SYSTEMS).join(' or ')} (both)
  --profile NAME  Cargo's profile (release). The profile "profiling" builds sooner
  --test GLOB     Run only these ava files; may be repeated
  --no-build      Use the addon of the last run`

/** Returns the binary's path. Without rustup's library for the target, Debian's Rust builds one from its source. */
function build({ target, buildEnv }, profile) {
  const env = { ...process.env, ...buildEnv(), PATH: pathWithLinkers(), CARGO_TARGET_DIR: join(home, 'cargo') }
  if (!hasStandardLibrary(target, env)) {
    installFromDebian('rustc-web', 'cargo-web', 'rust-web-src', 'rust-web-llvm')
    env.PATH = `/usr/bin${delimiter}${env.PATH}`
  }
  return zigBuild(target, profile, env)
}

/** A copy of the package with no local build, which therefore has to find its platform's package. */
function stage(name, { platform }, binary) {
  const folder = join(home, name)
  rmSync(folder, { recursive: true, force: true })
  for (const part of ['package.json', 'dist', 'templates', '__test__', 'docs', 'examples']) {
    cpSync(join(root, part), join(folder, part), { recursive: true })
  }
  const platformPackage = join(folder, 'node_modules/@nuages', platform)
  cpSync(join(root, 'npm', platform), platformPackage, { recursive: true })
  cpSync(binary, join(platformPackage, `nuages.${platform}.node`))
  return folder
}

/** The arguments of each run, by its title. Paths are relative to `folder`, which makes them good under Wine too. */
function runsIn(folder, tests) {
  const runs = {}
  if (tests === undefined && existsSync(CONFORMANCE)) {
    const locales = djangoLocaleDirs().flatMap((dir) => ['--locale-dir', relative(folder, dir)])
    for (const mode of ['sync', 'buffer', 'async', 'stream']) {
      runs[`conformance, ${mode}`] = [relative(folder, CONFORMANCE), '--mode', mode, ...locales]
    }
  } else if (tests === undefined) {
    console.log(`Conformance is skipped, because ${CONFORMANCE} is absent.`)
  }
  runs.tests = [relative(folder, join(root, 'node_modules/ava/entrypoints/cli.mjs')), ...(tests ?? TESTS)]
  return runs
}

/** Output goes through a file, since Node under Wine cannot use a Unix pipe. */
function succeeds({ command: [program, ...before], env }, args, folder) {
  const log = join(folder, 'output.log')
  const output = openSync(log, 'w')
  const options = { cwd: folder, env: { ...process.env, ...env }, stdio: ['ignore', output, output], timeout: TIME_LIMIT }
  const { status, error } = spawnSync(program, [...before, ...args], options)
  closeSync(output)
  console.log(readFileSync(log, 'utf8').replace(/^ +[✔√].*\n/gm, '') + (error?.message ?? ''))
  return status === 0
}

const flags = readFlags(usage, {
  only: { type: 'string' },
  profile: { type: 'string', default: 'release' },
  test: { type: 'string', multiple: true },
  'no-build': { type: 'boolean' },
})
const systems = Object.entries(SYSTEMS).filter(([name]) => name === (flags.only ?? name))
if (systems.length === 0) fail(`There is no system '${flags.only}'.\n\n${usage}`)

npm(['run', 'build:ts'])
const failures = []
for (const [name, system] of systems) {
  const node = system.node()
  const binary = join(home, `addon-${name}.node`)
  if (!flags['no-build']) cpSync(build(system, flags.profile), binary)
  else if (!existsSync(binary)) fail(`The addon has not been built for ${name} yet.`)
  const folder = stage(name, system, binary)
  for (const [title, args] of Object.entries({ Node: ['--version'], ...runsIn(folder, flags.test) })) {
    console.log(`== ${name}: ${title} (at ${Math.round(process.uptime())} s)`)
    if (!succeeds(node, args, folder)) failures.push(`${name}: ${title}`)
  }
}
if (failures.length > 0) fail(`Failed:\n  ${failures.join('\n  ')}`)
console.log(`Everything passed, in ${Math.round(process.uptime())} s.`)
