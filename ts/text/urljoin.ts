const PARTS = /^(?:([a-z][a-z\d+.-]*):)?(?:\/\/([^/?#]*))?([^?#]*)(\?[^#]+)?/i
const HIERARCHICAL = new Set(['', 'http', 'https', 'ftp', 'file', 'ws', 'wss'])
/** Segments that are neither empty nor dots, so that joining is concatenation. */
const SIMPLE = /^(?![./])(?![^]*\/[./])/

function resolveDots(segments: readonly string[]): string {
  const kept: string[] = []
  for (const segment of segments) {
    if (segment === '..') kept.pop()
    else if (segment !== '.') kept.push(segment)
  }
  if (segments.at(-1) === '.' || segments.at(-1) === '..') kept.push('')
  return kept.join('/') || '/'
}

/** Python's `urljoin(base, path)`, for a quoted path: one with no scheme, query or fragment. */
export function urlJoiner(base: string): (path: string) => string {
  const [, rawScheme = '', host = '', basePath = '', query = ''] = PARTS.exec(base) ?? []
  const scheme = rawScheme.toLowerCase()
  if (base === '' || !HIERARCHICAL.has(scheme)) return (path) => path || base
  const directory = basePath.split('/')
  if (directory.at(-1) !== '') directory.pop()

  const assemble = (authority: string, path: string): string => {
    const needsSlashes = authority !== '' || path.startsWith('//') || (scheme !== '' && /^(?:\/|$)/.test(path))
    const rest = needsSlashes ? `//${authority}${path === '' || path.startsWith('/') ? '' : '/'}${path}` : path
    return scheme === '' ? rest : `${scheme}:${rest}`
  }
  const join = (reference: string): string => {
    const [, , otherHost = '', path = ''] = PARTS.exec(reference) ?? []
    if (otherHost !== '') return assemble(otherHost, path)
    if (path === '') return reference === '' ? base : assemble(host, basePath) + query
    if (path.startsWith('/')) return assemble(host, resolveDots(path.split('/')))
    const segments = [...directory, ...path.split('/')]
    return assemble(
      host,
      resolveDots(segments.filter((part, at) => part !== '' || at === 0 || at === segments.length - 1)),
    )
  }
  const prefix = join('x').slice(0, -1)
  return (path) => (path !== '' && SIMPLE.test(path) ? prefix + path : join(path))
}
