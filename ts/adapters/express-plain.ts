/** A view engine as Express defines one, and as other packages call one: a function of a file's path. */
import { dirname, relative, resolve, sep } from 'node:path'
import { isInside } from '../loaders/paths'
import { describe } from '../values'
import { guardPromises } from '../values/guard-promises'
import { EngineViews, foldersIn, foldersOf } from './express-folders'
import { asError } from './thrown'
import { checkEngine, type ViewEngine } from './views'

export type Callback = (error: Error | null, html?: string) => void

export interface RenderFile {
  (path: string, data?: object): Promise<string>
  (path: string, callback: Callback): void
  (path: string, data: object, callback: Callback): void
}

/** @internal The engine of each function that `viewEngine` has made. */
export const engineOfRenderFile = new WeakMap<object, ViewEngine | undefined>()

/** @internal Calls back outside the promise, so that the callback's own exception is not taken for the render's. */
export function callBack(page: Promise<string>, callback: Callback): void {
  if (typeof callback !== 'function') {
    page.catch(() => {})
    throw new TypeError(`app.render() takes a callback, not ${describe(callback)}.`)
  }
  page.then(
    (html) => process.nextTick(callback, null, html),
    (error) => process.nextTick(callback, asError(error)),
  )
}

interface ExpressData {
  settings?: Record<string, unknown>
  cache?: unknown
}

/** The data may be a visitor's. Express's own settings hold its View class, which no query or JSON can. */
const settingsIn = ({ settings }: ExpressData) => (typeof settings?.view === 'function' ? settings : undefined)

function reloads(data: ExpressData): boolean {
  const settings = settingsIn(data)
  return settings === undefined ? data.cache === false && process.env.NODE_ENV !== 'production' : !settings['view cache']
}

/**
 * For `app.engine('html', viewEngine(engine))`. With no callback, the function gives a promise.
 * With no engine, the templates are the files of Express's `views` setting.
 */
export function viewEngine(engine?: ViewEngine): RenderFile {
  if (engine !== undefined) checkEngine(engine)
  const views = new EngineViews(engine)
  const ownFolders = engine === undefined ? [] : foldersOf(engine)

  async function renderAt(root: unknown, path: string, data: ExpressData): Promise<string> {
    if (typeof path !== 'string') throw new TypeError(`A view engine takes the path of a file, not ${describe(path)}.`)
    guardPromises(data)
    const file = resolve(path)
    const roots = foldersIn(root ?? settingsIn(data)?.views)
    // Only Express says where the views are. Another caller's file must be the engine's, or else stands alone.
    if (roots.length === 0 && engine === undefined) roots.push(dirname(file))
    const folder = [...roots, ...ownFolders].find((each) => isInside(each, file))
    const name = folder === undefined ? path : relative(folder, file).replaceAll(sep, '/')
    // The file that Express found comes first, unless the engine has only loaders of its own, which may read it their way.
    const source = ownFolders.length > 0 ? views.source(reloads(data), roots, []) : views.source(reloads(data), [], roots)
    return (await source.getTemplateAsync(name)).renderAsync(data)
  }

  function renderFile(this: { root?: unknown } | undefined, path: string, data?: object | Callback, last?: Callback) {
    const callback = typeof data === 'function' ? (data as Callback) : last
    const page = renderAt(this?.root, path, (data === callback ? undefined : data) ?? {})
    if (typeof callback === 'function') return callBack(page, callback)
    // email-templates calls once to see whether it gets a promise, and drops that one.
    page.catch(() => {})
    return page
  }

  engineOfRenderFile.set(renderFile, engine)
  return renderFile as RenderFile
}
