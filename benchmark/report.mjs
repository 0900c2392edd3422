// The tables of `npm run bench`.
import { speedAgainst } from './compare.mjs'
import { engines } from './engines/index.mjs'
import { bytes } from './engines/nuages.mjs'
import { medianTime } from './measure.mjs'
import { amount, table, times } from './publish.mjs'

const geometricMean = (numbers) => Math.exp(numbers.reduce((sum, number) => sum + Math.log(number), 0) / numbers.length)
const duration = (microseconds) => (microseconds < 1000 ? `${amount(microseconds)} µs` : `${amount(microseconds / 1000)} ms`)

export function ratioTable(rows) {
  const head = ['page', 'fastest engine', '`render`', '`renderToBuffer`', '`render` against hand-written JS', '`renderToBuffer` against it']
  const line = (row) => [row.title, row.fastest, ...row.againstFastest.map(times), ...(row.againstHand?.map(times) ?? ['', ''])]
  const means = (key) => [0, 1].map((method) => times(geometricMean(rows.flatMap((row) => row[key]?.[method] ?? []))))
  return table(head, [...rows.map(line), ['**geometric mean**', '', ...means('againstFastest'), ...means('againstHand')]])
}

/** A table with a column for each page, and a line for each name that `figuresOf` has on any of them. */
function byPage(corner, rows, names, figuresOf, show) {
  const lines = names.filter((name) => rows.some((row) => name in figuresOf(row)))
  const cells = (name) => rows.map((row) => (name in figuresOf(row) ? show(figuresOf(row)[name]) : ''))
  return lines.length === 0 ? undefined : table([corner, ...rows.map(({ id }) => id)], lines.map((name) => [name, ...cells(name)]))
}

const names = engines.map(({ name }) => name)

export const timeTable = (rows) => byPage('µs a page', rows, [...names, 'Django'], (row) => row.microseconds, amount)

export const dialectTable = (rows) => byPage('time against the Django language', rows, names, (row) => row.dialectTimes, (ratio) => `${ratio.toFixed(2)}×`)

export function againstOneTable(cases) {
  const line = ({ title, peer, stringPeer, results }) => [
    title,
    peer,
    ...speedAgainst(results, peer, stringPeer).map((ratio) => `${ratio.toFixed(2)}×`),
    ...[bytes.name, peer].map((name) => duration(medianTime(results, name))),
  ]
  return table(['case', 'against', '`render`', '`renderToBuffer`', 'time of `renderToBuffer`', 'time of the other'], cases.map(line))
}

const GROUP_TITLES = { values: 'Printing a value', tags: 'Tag', extensions: 'Custom tags and widgets', filters: 'Filter' }

/** `columns` has a title and a `Map` from each row's source to its figure. */
export function costTables(costs, columns) {
  const tableOf = ([group, title]) => {
    const rows = costs.filter((cost) => cost.group === group)
    const line = ({ label, source }) => [label, source, ...columns.map(({ figures }) => figures.get(source) ?? '')]
    return rows.length === 0 ? [] : table([title, 'as timed', ...columns.map((column) => column.title)], rows.map(line), { textColumns: 2 })
  }
  return Object.entries(GROUP_TITLES).flatMap(tableOf).join('\n\n')
}

export const asCode = (source) => `\`${source.trim().replaceAll('|', '\\|')}\``

/** The columns of tables that `costTables` wrote. */
export function costColumnsIn(text) {
  const [head = [], ...lines] = text.split('\n').filter((line) => line.startsWith('| ')).map((line) => line.slice(2, -2).split(' | '))
  return head.slice(2).map((title, index) => ({ title, figures: new Map(lines.map((cells) => [cells[1], cells[index + 2]])) }))
}
