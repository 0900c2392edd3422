/** The debug page. It uses no template, so it works whatever is wrong with the engine. */
import { inspect, types } from 'node:util'
import { html, markSafe } from '../../values/html'
import type { SafeString } from '../../text/safe'
import { sceneOf } from '../../errors/scene'
import { tablesOf } from './scene'
import { STYLE } from './style'

type Markup = SafeString | ''

const LONGEST_TEXT = 20_000
const LINE_MARGIN = 400
const LONGEST_NAME = 60
const MOST_ROWS = 200
const MOST_CAUSES = 5

/** Anything can be thrown, and any backend can fill these fields, so no read is trusted. */
function attempt<T>(read: () => T, otherwise: T): T {
  try {
    return read()
  } catch {
    return otherwise
  }
}

const field = (owner: unknown, name: string): unknown => attempt(() => Reflect.get(Object(owner), name), undefined)
const clip = (text: string, most: number): string => (text.length > most ? `${text.slice(0, most)}…` : text)
const whole = (value: unknown): string =>
  typeof value === 'string' ? value : attempt(() => inspect(value), 'A value that cannot be shown')
const text = (owner: unknown, name: string, most = LONGEST_TEXT): string => clip(whole(field(owner, name) ?? ''), most)

function list(owner: unknown, name: string): unknown[] {
  const value = field(owner, name)
  return attempt(() => (Array.isArray(value) ? Array.from(value.slice(0, MOST_ROWS)) : []), [])
}

const section = (title: string | SafeString, content: SafeString | SafeString[]): SafeString =>
  html`<section><h2>${title}</h2>${content}</section>\n`

const isError = (value: unknown): boolean => types.isNativeError(value) || typeof field(value, 'message') === 'string'
const titleOf = (error: unknown): string => (isError(error) ? text(error, 'name') || 'Error' : 'A value was thrown')

function messageOf(error: unknown): string {
  if (!isError(error)) return clip(whole(error), LONGEST_TEXT)
  const message = text(field(error, 'templateDebug'), 'message') || text(error, 'message')
  if (list(error, 'tried').length === 0) return message
  // The postmortem has the places.
  const lines = message.split('\n').filter((line) => !line.startsWith('  '))
  return [...new Set(lines.map((line) => line.replace(/ Tried:$/, '')))].join('\n')
}

function source(debug: unknown): Markup {
  const lines = list(debug, 'sourceLines')
  if (lines.length === 0) return ''
  const before = whole(field(debug, 'before') ?? '')
  const lead = before.length > LINE_MARGIN ? `…${before.slice(-LINE_MARGIN)}` : before
  const failing = html`${lead}<mark>${text(debug, 'during', LINE_MARGIN)}</mark>${text(debug, 'after', LINE_MARGIN).trimEnd()}`
  const rows = lines.map((line) =>
    text(line, '0') === text(debug, 'line')
      ? html`<tr class="failing"><th>${text(line, '0')}</th><td>${failing}</td></tr>\n`
      : html`<tr><th>${text(line, '0')}</th><td>${text(line, '1', 2 * LINE_MARGIN).trimEnd()}</td></tr>\n`,
  )
  return section(
    html`${text(debug, 'name')} <small>line ${text(debug, 'line')}</small>`,
    html`<table class="source">${rows}</table>`,
  )
}

function route(error: unknown): Markup {
  const rows = list(error, 'templateStack').map((frame, index) => {
    const place = ['templateName', 'line', 'column'].map((name) => text(frame, name)).join(':')
    const token = text(frame, 'during', LINE_MARGIN)
    return html`<tr><th>${index === 0 ? 'in' : 'from'}</th><td>${place}</td><td><code>${token}</code></td></tr>\n`
  })
  return rows.length > 1 ? section('Includes and parents', html`<table>${rows}</table>`) : ''
}

/** The searches of a miss, each of one name in one engine. */
function searches(error: unknown, depth = 0): unknown[] {
  const chain = depth < 2 ? list(error, 'chain') : []
  return chain.length === 0 ? [error] : chain.flatMap((link) => searches(link, depth + 1)).slice(0, MOST_ROWS)
}

function postmortem(error: unknown): Markup {
  if (field(error, 'tried') === undefined) return ''
  const tables = searches(error).map((search) => {
    const rows = list(search, 'tried').map((place) => {
      const [loader, name, reason] = ['loaderName', 'name', 'reason'].map((key) => text(place, key, LINE_MARGIN))
      return html`<tr><th>${loader}</th><td><code>${name}</code></td><td class="faint">${reason}</td></tr>\n`
    })
    const backend = text(search, 'backend')
    const heading = backend && html`<h3>Engine ${backend}</h3>`
    return html`${heading}${rows.length > 0 ? html`<table>${rows}</table>` : html`<p class="faint">No place was tried.</p>`}`
  })
  return section('Where the template was looked for', tables)
}

function variablesAndRequest(error: unknown): SafeString[] {
  const scene = sceneOf(error)
  return (scene === undefined ? [] : tablesOf(scene)).map(([title, rows]) => {
    const cells = rows.map(([name, value]) => html`<tr><th>${clip(name, LONGEST_NAME)}</th><td><code>${value}</code></td></tr>\n`)
    return section(title, html`<table class="values">${cells}</table>`)
  })
}

function calls(error: unknown): Markup {
  const lines = text(error, 'stack')
    .split('\n')
    .filter((line) => line.startsWith('    at '))
  return lines.length === 0 ? '' : html`<pre>${lines.map((line) => line.trim()).join('\n')}</pre>`
}

function causes(error: unknown): SafeString[] {
  const seen = [error]
  for (let cause = field(error, 'cause'); cause !== undefined; cause = field(cause, 'cause')) {
    if (seen.includes(cause) || seen.push(cause) > MOST_CAUSES) break
  }
  return seen
    .slice(1)
    .map((cause) => section('Caused by', html`<p>${titleOf(cause)}: ${messageOf(cause)}</p>${calls(cause)}`))
}

export function page(error: unknown): string {
  const title = titleOf(error)
  const name = text(error, 'templateName')
  const stack = calls(error)
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<meta name="robots" content="noindex">
<title>${title}${name && ` in ${name}`}</title>
<style>${markSafe(STYLE)}</style>
</head>
<body>
<header><h1>${title}</h1><p>${messageOf(error)}</p></header>
${source(field(error, 'templateDebug'))}${route(error)}${postmortem(error)}${variablesAndRequest(error)}${stack && section('JavaScript stack', stack)}${causes(error)}
</body>
</html>
`.toString()
}
