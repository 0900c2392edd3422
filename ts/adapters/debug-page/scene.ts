/** The tables of the debug page that show the variables and the request. */
import type { Scene } from '../../errors/scene'
import { requestView } from '../../request/processors/request-view'
import type { AnyRequest } from '../../request/request'
import { isPending } from '../../values'
import { isSecretCookie, isSecretName, Secrets } from './secrets'
import { entriesOf, ValueText } from './values'

export type Row = readonly [name: string, text: string]
export type Table = readonly [title: string, rows: readonly Row[]]

interface RequestView {
  method?: string
  build_absolute_uri(): string
  GET: URLSearchParams
  POST: URLSearchParams | Promise<URLSearchParams>
  COOKIES: Map<string, string>
  headers: object
}

const MOST_ROWS = 200

function variableRows(layers: Scene['layers'], secrets: Secrets): Row[] {
  const variables = new Map<string, unknown>()
  for (const layer of layers) {
    if (typeof layer !== 'object' || layer === null) continue
    for (const [name, value] of entriesOf(layer, MOST_ROWS)) if (!variables.has(name)) variables.set(name, value)
  }
  return Array.from(variables, ([name, value]) => [name, new ValueText(secrets).named(name, value)])
}

function requestTables(request: AnyRequest, secrets: Secrets): Table[] {
  const view = requestView(request) as RequestView
  const rowsOf = (fields: object, isSecret: (name: string, value: string) => boolean = isSecretName): Row[] =>
    entriesOf(fields, MOST_ROWS).map(([name, value]) => [
      name,
      isSecret(name, String(value)) ? secrets.hide(value) : new ValueText(secrets).named('', value),
    ])
  const { POST } = view
  return [
    ['Request', [[view.method ?? 'GET', secrets.scrub(view.build_absolute_uri())]]],
    ['Query', rowsOf(view.GET)],
    ['Form', isPending(POST) ? [] : rowsOf(POST)],
    ['Cookies', rowsOf(view.COOKIES, isSecretCookie)],
    ['Headers', rowsOf(view.headers)],
  ]
}

/** A request or a layer can be any object, and one that throws must not cost the whole page. */
function orNothing(read: () => Table[]): Table[] {
  try {
    return read()
  } catch {
    return []
  }
}

export function tablesOf({ layers, request }: Scene): Table[] {
  const secrets = new Secrets()
  const read = (): Table[] => [
    ...orNothing(() => [['Variables', variableRows(layers, secrets)]]),
    ...orNothing(() => (request === undefined ? [] : requestTables(request, secrets))),
  ]
  // The first reading only finds the secrets, of which an earlier row may hold a copy.
  read()
  return read().filter(([, rows]) => rows.length > 0)
}
