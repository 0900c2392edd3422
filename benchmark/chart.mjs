// The README's chart.
import { times } from './publish.mjs'

const [LEFT, WIDTH, PITCH, TOP] = [270, 440, 34, 72]
const METHODS = [
  ['render', '#8fb8de'],
  ['renderToBuffer', '#1f5c99'],
]

/** `groups` maps a heading to its pages' figures. Each page gets a bar for each method. */
export function chart(groups) {
  const scale = WIDTH / Math.ceil(Math.max(1, ...Object.values(groups).flat().flatMap(({ againstFastest }) => againstFastest)))
  const bar = (ratio, y, colour) =>
    `<rect x="${LEFT}" y="${y}" width="${(ratio * scale).toFixed(1)}" height="13" fill="${colour}"/>` +
    `<text x="${(LEFT + Math.max(ratio, 1) * scale + 5).toFixed(1)}" y="${y + 11}">${times(ratio)}</text>`
  const lines = []
  let y = TOP
  for (const [heading, rows] of Object.entries(groups)) {
    lines.push(`<text x="${LEFT - 8}" y="${y + 12}" text-anchor="end" font-weight="bold">${heading}</text>`)
    y += 20
    for (const { title, againstFastest } of rows) {
      const bars = METHODS.map(([, colour], index) => bar(againstFastest[index], y + 14 * index, colour))
      lines.push(`<text x="${LEFT - 8}" y="${y + 18}" text-anchor="end">${title}</text>${bars.join('')}`)
      y += PITCH
    }
  }
  const key = METHODS.map(([label, colour], index) => {
    const x = LEFT + 80 * index
    return `<rect x="${x}" y="50" width="12" height="12" fill="${colour}"/><text x="${x + 17}" y="60">${label}</text>`
  })
  const one = (LEFT + scale).toFixed(1)
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 770 ${y + 24}" font-family="sans-serif" font-size="12" fill="#222">
<rect width="100%" height="100%" fill="#fff"/>
<text x="${LEFT}" y="20" font-size="14" font-weight="bold">Speed against the fastest pure-JS engine on each page</text>
<text x="${LEFT}" y="38">Node ${parseInt(process.versions.node)}. A longer bar is faster, and 1× is that engine.</text>
${key.join('')}
${lines.join('\n')}
<path d="M${one} ${TOP}V${y}" stroke="#c33" stroke-dasharray="3"/><text x="${one}" y="${y + 14}" text-anchor="middle" fill="#c33">1×</text>
</svg>
`
}
