/** What makes TypeScript check `res.render` against the file that `nuages types` writes. */
import type * as core from 'express-serve-static-core'
import type { View } from '../engine/select'
import type { RenderArguments, TemplateName, Templates } from '../engine/typed-names'
import type { ViewOptions } from './views'

type Stem<File> = File extends `${infer Head}.${infer Tail}` ? (Tail extends `${string}.${string}` ? `${Head}.${Stem<Tail>}` : Head) : never
type FolderOf<Path> = Path extends `${infer Folder}/index` ? Folder : never

/** The names that Express completes to a declared one: `users` for `users.html` and for `users/index.html`. */
type ShortNames<Name> = Name extends `${infer File}#${infer Part}` ? `${ShortNames<File>}#${Part}` : Stem<Name> | FolderOf<Stem<Name>>
type Completions = { [Name in keyof Templates as ShortNames<Name>]: Name }
type Completed<V> = V extends keyof Templates ? V : V extends keyof Completions ? Completions[V] : V

type OtherEnginesName = `${string}.${'pug' | 'jade' | 'ejs' | 'hbs' | 'handlebars' | 'mustache' | 'eta'}`
type ViewName<V> = [V] extends [keyof Completions | OtherEnginesName] ? V : TemplateName<V>

type Callback = (error: Error, html: string) => void
type Rest<V> = RenderArguments<Completed<V>, ViewOptions | Callback, core.Locals>

/** Express's own signatures take any string and any data, and cannot be removed. An heir that declares `render` hides them. */
type CheckedRender = [keyof Templates] extends [never]
  ? core.Response['render']
  : {
      <V extends View>(view: ViewName<V>, callback: Callback): void
      <V extends View>(view: ViewName<V>, ...rest: Rest<V>): void
    }

type Plain = Parameters<core.RequestHandler>
type AnyLocals = Plain[1] extends core.Response<infer _Body, infer Given> ? Given : never
type AnyBody = Plain[0]['body']

interface CheckedResponse<ResBody, LocalsObj extends AnyLocals> extends core.Response<ResBody, LocalsObj> {
  render: CheckedRender
}

type CheckedHandler<P, ResBody, ReqBody, ReqQuery, LocalsObj extends AnyLocals> = (
  req: core.Request<P, ResBody, ReqBody, ReqQuery, LocalsObj>,
  res: CheckedResponse<ResBody, LocalsObj>,
  next: core.NextFunction,
) => unknown

/** With no declarations nothing is of this type, and Express's own signatures serve. */
type IfDeclared<T> = [keyof Templates] extends [never] ? never : T

declare module 'express-serve-static-core' {
  interface Response {
    // With these two, Express's response is still one of its heirs' type.
    render<V extends View>(view: ViewName<V>, callback: Callback): void
    render<V extends View>(view: ViewName<V>, ...rest: Rest<V>): void
    render(view: View, callback: Callback): void
    render(view: View, data?: object, options?: ViewOptions | Callback): void
  }

  /** `app.get(path, (req, res) => …)`, and the like. */
  interface IRouterMatcher<T> {
    <Route extends string, P = core.RouteParameters<Route>, ResBody = AnyBody, ReqBody = AnyBody, ReqQuery = core.Query, LocalsObj extends AnyLocals = AnyLocals>(
      path: IfDeclared<Route>,
      ...handlers: CheckedHandler<P, ResBody, ReqBody, ReqQuery, LocalsObj>[]
    ): T
  }
}

declare module 'express' {
  /** `(req: Request, res: Response) => …` */
  interface Response {
    render: CheckedRender
  }
}
