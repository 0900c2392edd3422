import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import test from 'ava'
import { Engine } from 'nuages'
import { Header } from '../../dist/native/index.js'
import { Writer } from '../../dist/runtime/writer.js'
import { LAYERS } from '../../scripts/layers.mjs'
import { blocksOf, inspected, page, pageWithRealReader, root, source } from './_architecture.mjs'

/** The cells of the table that has this heading. */
function rowsOf(heading) {
  const [table] = page.slice(page.indexOf(`| ${heading} |`)).split('\n\n')
  return table.split('\n').slice(2).map((row) => row.slice(2, -2).split(' | '))
}

const codeIn = (text) => Array.from(text.matchAll(/`([^`]+)`/g), ([, code]) => code)

test('the reader and the program are the real ones', (t) => {
  t.is(page, pageWithRealReader(), 'Run `node scripts/snapshots.mjs`, and read the text around the reader again.')
  t.true(inspected('inlined').includes('d["name"]'))
})

test('the tape and the page are the real ones', (t) => {
  const { take } = Writer.prototype
  let flushed
  Writer.prototype.take = function (render, end, text) {
    // The settings take four words.
    flushed = { words: Array.from(this.tape.subarray(Header.Words + 4, end)), text }
    return take.call(this, render, end, text)
  }
  t.teardown(() => (Writer.prototype.take = take))
  const bytes = new Function('template', `return ${blocksOf('js')[1]}`)(new Engine().fromString(source))
  t.is(String(bytes), blocksOf('html')[0])
  t.true(page.includes(`\`x\` is now \`${flushed.text}\``))
  const shown = rowsOf('first word').flatMap(([first, second]) => [Number(first), Number(second)])
  t.deepEqual(flushed.words, shown.map((word, at) => (Number.isNaN(word) ? flushed.words[at] : word)))
})

test('the folders are the real ones, in the order that the linter keeps', (t) => {
  t.deepEqual(rowsOf('in `ts/`').map(([folders]) => codeIn(folders)), LAYERS)
  t.deepEqual(readdirSync(join(root, 'ts')).filter((name) => !LAYERS.flat().includes(name)), ['index.ts'])
  for (const [folder] of rowsOf('in `crates/`')) t.true(existsSync(join(root, 'crates', ...codeIn(folder))), folder)
})

test('the tag and the methods that a tag uses are the real ones', (t) => {
  const core = join(root, 'crates/nuages-core/src')
  const read = (path) => readFileSync(join(core, path), 'utf8')
  t.true(read('tags/spaceless.rs').includes(blocksOf('rust').at(-1)))
  const rust = ['syntax', 'compile'].flatMap((folder) => readdirSync(join(core, folder)).map((name) => read(`${folder}/${name}`))).join('')
  for (const [, method] of page.matchAll(/`(?:parser|c)\.(\w+)`/g)) t.true(rust.includes(`pub fn ${method}`), method)
  for (const [, event] of page.matchAll(/`Event::(\w+)`/g)) t.true(read('syntax/event.rs').includes(` ${event},`), event)
})
