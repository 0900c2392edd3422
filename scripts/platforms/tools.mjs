// Fetches what the other platforms need. Only Debian's packages are installed outside target/platforms.
import { spawnSync } from 'node:child_process'
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { fail, root, run } from '../run.mjs'

export const home = join(root, 'target', 'platforms')

/** A folder that `fill` has filled, in this run or an earlier one. */
export function tool(name, fill) {
  const folder = join(home, 'tools', name)
  const mark = join(folder, '.complete')
  if (!existsSync(mark)) {
    rmSync(folder, { recursive: true, force: true })
    mkdirSync(folder, { recursive: true })
    fill(folder)
    writeFileSync(mark, '')
  }
  return folder
}

export function installFromDebian(...names) {
  const status = (name) => spawnSync('dpkg-query', ['--show', '--showformat=${db:Status-Status}', name], { encoding: 'utf8' })
  const missing = names.filter((name) => status(name).stdout !== 'installed')
  if (missing.length === 0) return
  if (process.getuid() !== 0) fail(`Install these first: sudo apt-get install ${missing.join(' ')}`)
  run('apt-get', ['update', '-qq'])
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' }
  run('apt-get', ['install', '-y', '-qq', '--no-install-recommends', ...missing], { env })
}

export function installFromPyPi(folder, ...args) {
  const flags = ['--quiet', '--no-deps', '--no-compile', '--only-binary=:all:']
  run('python3', ['-m', 'pip', 'install', ...flags, '--target', folder, ...args])
}

/** The PATH with Zig, cargo-zigbuild and patchelf on it. */
export function pathWithLinkers() {
  const linkers = tool('linkers', (folder) => installFromPyPi(folder, 'cargo-zigbuild==0.24.*', 'ziglang==0.17.*', 'patchelf'))
  return [join(linkers, 'bin'), join(linkers, 'ziglang'), process.env.PATH].join(delimiter)
}

/** The folders of Django's own catalogs. They are only read, so the Python at hand need not be able to run it. */
export function djangoLocaleDirs() {
  const python = tool('django', (folder) => {
    installFromPyPi(folder, '--python-version', '3.13', '--ignore-requires-python', 'django==6.1.*')
  })
  return ['conf', 'contrib/humanize'].map((part) => join(python, 'django', part, 'locale'))
}
