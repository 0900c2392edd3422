import { spawnSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { parseTriple } from '@napi-rs/cli'
import { hostTarget } from '../../scripts/release/build.mjs'
import { project as manifest } from '../../scripts/release/pack.mjs'
import { root } from '../../scripts/run.mjs'

export const platform = parseTriple(hostTarget()).platformArchABI
export const platformPackage = `@nuages/${platform}`
export const mainTarball = join(root, 'release', `nuages-${manifest.version}.tgz`)
export const platformTarball = join(root, 'release', `nuages-${platform}-${manifest.version}.tgz`)

/** Every subpath that a user can import. */
export const entryPoints = Object.keys(manifest.exports)
  .filter((path) => !path.endsWith('.json'))
  .map((path) => `nuages${path.slice(1)}`)

/** A statement that needs `Engine` in scope, and what it prints. */
export const RENDER = `console.log(new Engine({}).fromString('{{ a|upper }} {{ b }}').render({ a: 'ciel', b: '<é>' }))`
export const RENDERED = 'CIEL &lt;é&gt;\n'

export const devTool = (name) => join(root, 'node_modules', '.bin', name)

/** A user's project in an empty folder, which is removed when the test ends. Its PATH has Node, npm and sh only. */
export class Project {
  #test

  constructor(t) {
    const top = mkdtempSync(join(tmpdir(), 'nuages-install-'))
    t.teardown(() => rmSync(top, { recursive: true }))
    this.#test = t
    this.folder = join(top, 'app')
    mkdirSync(this.folder)
    this.write('package.json', '{ "name": "app", "private": true }')

    const bin = join(top, 'bin')
    mkdirSync(bin)
    const programs = { node: process.execPath, npm: process.env.npm_execpath, sh: '/bin/sh' }
    for (const [name, path] of Object.entries(programs)) symlinkSync(path, join(bin, name))
    // `npm run` describes this repository in npm_* variables, which a user's shell would not have.
    const inherited = Object.entries(process.env).filter(([name]) => !/^(npm_|INIT_CWD$|NODE_PATH$)/.test(name))
    this.env = { ...Object.fromEntries(inherited), PATH: bin }
  }

  path(...names) {
    return join(this.folder, ...names)
  }

  read(name) {
    return readFileSync(this.path(name), 'utf8')
  }

  write(name, text) {
    writeFileSync(this.path(name), text)
  }

  attempt(command, ...args) {
    return spawnSync(command, args, { cwd: this.folder, env: this.env, encoding: 'utf8' })
  }

  /** Returns the output of a command that must succeed. */
  run(command, ...args) {
    const { error, status, stdout, stderr } = this.attempt(command, ...args)
    this.#test.is(status, 0, `${command} ${args.join(' ')}\n${error ?? stdout + stderr}`)
    return stdout
  }

  /** Offline, so that only the given tarballs can be installed. */
  install(...tarballs) {
    this.run('npm', 'install', '--offline', '--cache', join(this.folder, '..', 'cache'), ...tarballs)
    return this
  }
}

export const installedProject = (t) => new Project(t).install(mainTarball, platformTarball)
