// Each benchmark owns one marked section of docs/speed.md.
import { readFileSync, writeFileSync } from 'node:fs'
import { availableParallelism, cpus } from 'node:os'

export const docs = (name) => new URL(`../docs/${name}`, import.meta.url)

export const times = (ratio) => `${ratio.toFixed(ratio < 1 ? 2 : 1)}×`
export const amount = (number) => Number(number.toPrecision(3)).toLocaleString('en', { maximumFractionDigits: 3 })

export function table(head, rows, { textColumns = 1 } = {}) {
  return [head, head.map((_, index) => (index < textColumns ? '---' : '---:')), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n')
}

export const machine = () =>
  `Node ${process.versions.node}, ${process.platform} ${process.arch}, ${availableParallelism()} cores of ${cpus()[0].model.trim()}.`

const readPage = () => readFileSync(docs('speed.md'), 'utf8')
const sectionNamed = (name) => new RegExp(`(<!-- ${name} -->\n)([^]*?)(<!-- end -->)`)

/** What the section `name` holds now, if there is one. */
export const published = (name) => sectionNamed(name).exec(readPage())?.[2]

/** The major versions of Node that the page has a section for. */
export const publishedVersions = () => Array.from(readPage().matchAll(/<!-- node (\d+) -->/g), ([, major]) => Number(major))

/** Prints `text`, and puts it in the section `name` if there is one. */
export function publish(name, text, { write }) {
  console.log(`\n${text}`)
  if (write) writeFileSync(docs('speed.md'), readPage().replace(sectionNamed(name), (_, start, _old, end) => `${start}${text}\n${end}`))
}
