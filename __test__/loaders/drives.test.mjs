import { realpathSync, symlinkSync } from 'node:fs'
import test from 'ava'
import { FileSystemLoader } from 'nuages'
import { folderWith, linkTest } from './_files.mjs'

// As on a Windows RAM disk. Each test file has a process of its own.
realpathSync.native = () => {
  throw Object.assign(new Error('illegal operation on a directory'), { code: 'EISDIR' })
}

test('templates load from a drive on which the system gives no real paths', (t) => {
  const at = folderWith(t, { 'root/deep/a.html': 'in' })
  const loader = new FileSystemLoader([at('absent'), at('root')])
  t.is(loader.read('deep/a.html'), 'in')
  t.deepEqual(loader.list(), ['deep/a.html'])
})

linkTest('links that lead outside are still refused on such a drive', (t) => {
  const at = folderWith(t, { 'root/a.html': 'in', 'other/b.html': 'out' })
  symlinkSync(at('other'), at('root/away'), 'junction')
  const loader = new FileSystemLoader([at('root')])
  t.is(loader.read('away/b.html'), undefined)
  t.deepEqual(loader.list(), ['a.html'])
})
