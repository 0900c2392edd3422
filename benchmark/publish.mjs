// Each benchmark owns one marked section of docs/speed.md.
import { readFileSync, writeFileSync } from 'node:fs'
import { availableParallelism, cpus } from 'node:os'

const docs = (name) => new URL(`../docs/${name}`, import.meta.url)

export const times = (ratio) => `${ratio.toFixed(ratio < 1 ? 2 : 1)}×`
export const amount = (number) => Number(number.toPrecision(3)).toLocaleString('en', { maximumFractionDigits: 3 })

export function table(head, rows) {
  return [head, head.map((_, index) => (index === 0 ? '---' : '---:')), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n')
}

export const machine = () =>
  `Node ${process.versions.node}, ${process.platform} ${process.arch}, ${availableParallelism()} cores of ${cpus()[0].model.trim()}.`

/** Prints `text`, and puts it in the section `name` if there is one. */
export function publish(name, text, { write }) {
  console.log(`\n${text}`)
  if (!write) return
  const page = readFileSync(docs('speed.md'), 'utf8')
  const section = new RegExp(`(<!-- ${name} -->\n)[^]*?(<!-- end -->)`)
  writeFileSync(docs('speed.md'), page.replace(section, (_, start, end) => `${start}${text}\n${end}`))
}

/** A bar for each page and method. `rows` has `title`, `string` and `bytes`. */
export function publishChart(rows) {
  const [left, width, pitch, top] = [230, 480, 38, 58]
  const scale = width / Math.ceil(Math.max(...rows.flatMap(({ string, bytes }) => [string, bytes])))
  const bottom = top + rows.length * pitch
  const bar = (ratio, y, colour) =>
    `<rect x="${left}" y="${y}" width="${(ratio * scale).toFixed(1)}" height="13" fill="${colour}"/>` +
    `<text x="${(left + Math.max(ratio, 1) * scale + 5).toFixed(1)}" y="${y + 11}">${times(ratio)}</text>`
  const bars = rows.map(({ title, string, bytes }, index) => {
    const y = top + index * pitch
    return `<text x="${left - 8}" y="${y + 18}" text-anchor="end">${title}</text>${bar(string, y, '#8fb8de')}${bar(bytes, y + 15, '#1f5c99')}`
  })
  const key = (x, colour, label) => `<rect x="${x}" y="32" width="12" height="12" fill="${colour}"/><text x="${x + 17}" y="42">${label}</text>`
  const one = (left + scale).toFixed(1)
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 770 ${bottom + 24}" font-family="sans-serif" font-size="12" fill="#222">
<rect width="100%" height="100%" fill="#fff"/>
<text x="${left}" y="20" font-size="14" font-weight="bold">Speed against the fastest pure-JS engine on each page</text>
${key(left, '#8fb8de', 'render')}${key(left + 80, '#1f5c99', 'renderToBuffer')}
${bars.join('\n')}
<path d="M${one} ${top - 5}V${bottom}" stroke="#c33" stroke-dasharray="3"/><text x="${one}" y="${bottom + 14}" text-anchor="middle" fill="#c33">1×</text>
</svg>
`
  writeFileSync(docs('speed.svg'), svg)
}
