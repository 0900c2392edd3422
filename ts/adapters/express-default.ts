import type { RenderFile } from './express-plain'

let renderFile: RenderFile | undefined

/** What Express looks for in a view engine's package. It renders the files of the `views` setting. */
export const __express = function (this: unknown, ...args: Parameters<RenderFile>) {
  renderFile ??= (require('./express-plain') as typeof import('./express-plain')).viewEngine()
  return Reflect.apply(renderFile, this, args)
} as RenderFile
