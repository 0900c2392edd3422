import type { IncomingMessage } from 'node:http'
import type { AnyRequest } from './request'

/** The host that a proxy forwarded, if Express trusts that proxy. Express 4's own `req.host` drops the port, and warns. */
export function forwardedToExpress(request: AnyRequest): string | undefined {
  const { app, headers, socket } = request as IncomingMessage & { app?: { settings?: Record<string, unknown> } }
  const trusts = app?.settings?.['trust proxy fn']
  const forwarded = headers['x-forwarded-host']
  if (typeof forwarded !== 'string' || typeof trusts !== 'function' || !trusts(socket.remoteAddress, 0)) return undefined
  return forwarded.split(',', 1)[0].trim() || undefined
}
