import { once } from 'node:events'
import { createServer } from 'node:http'
import { json } from 'node:stream/consumers'

const EXCHANGE = '/-/npm/v1/oidc/token/exchange/package/'

/** As much of a registry, and of GitHub's identity service, as `npm publish` and `npm view` ask for. On loopback. */
export class Registry {
  packages = new Map()
  /** The accepted uploads, in order. */
  uploads = []
  /** Names that get this status in place of an answer, by method. */
  failures = { GET: new Map(), PUT: new Map() }

  static async start(t) {
    const registry = new Registry()
    const server = createServer(async (request, response) => {
      const [status, body = {}] = await registry.#answer(request)
      response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body))
    })
    await once(server.listen(0, '127.0.0.1'), 'listening')
    t.teardown(() => server.close())
    registry.url = `http://127.0.0.1:${server.address().port}/`
    return registry
  }

  async #answer(request) {
    const path = decodeURIComponent(new URL(request.url, this.url).pathname)
    if (path === '/identity') return [200, { value: 'identity' }]
    if (path.startsWith(EXCHANGE)) return [200, { token: `traded-for-${path.slice(EXCHANGE.length)}` }]
    const name = path.slice(1)
    const failure = this.failures[request.method]?.get(name)
    if (failure !== undefined) return [failure]
    const known = this.packages.get(name)
    if (request.method === 'GET') return known === undefined ? [404] : [200, known]

    const { versions, access, 'dist-tags': tags } = await json(request)
    const [manifest] = Object.values(versions)
    if (known?.versions[manifest.version]) return [403]
    this.packages.set(name, { name, versions: { ...known?.versions, ...versions }, 'dist-tags': tags })
    this.uploads.push({ name, manifest, access, tags, authorization: request.headers.authorization })
    return [200]
  }
}
