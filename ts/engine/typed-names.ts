/** The types by which TypeScript checks a template's name and its variables. */
import type { Context } from '../runtime/context'
import type { LoadedTemplate, RenderOptions } from '../runtime/renderable'
import type { Template } from './template'

/** Each template's name, with its variables. The file that `nuages types` writes fills this in. */
export interface Templates {}

/** A literal that no template has. A name that is made at run time is never one. */
type Misspelt<Name> = [keyof Templates] extends [never]
  ? never
  : Name extends keyof Templates | object
    ? never
    : {} extends Record<Name & string, true>
      ? never
      : Name

export type TemplateName<Name> = [Misspelt<Name>] extends [never] ? Name : keyof Templates

/** For a union of names, what all of them need. */
type VariablesOf<Name> = (
  Name extends keyof Templates ? (data: Templates[Name]) => void : (data: object) => void
) extends (data: infer Variables) => void
  ? Variables & object
  : never

/** Other variables may be given too. */
type Data<Variables> = Variables | (Variables & Record<string, unknown>) | Context | ReadonlyMap<string, unknown>

/** The keys that a type names, without those of an index signature. */
type NamedKeys<T> = keyof { [Key in keyof T as string extends Key ? never : number extends Key ? never : Key]: true }

/** What a render must be given, when `Locals` comes from elsewhere. */
type Needed<Name, Locals> = [NamedKeys<Locals>] extends [never] ? VariablesOf<Name> : Omit<VariablesOf<Name>, NamedKeys<Locals>>

export type RenderArguments<Name, Options, Locals = {}> = {} extends Needed<Name, Locals>
  ? [data?: object, options?: Options]
  : [data: Data<Needed<Name, Locals>>, options?: Options]

interface TypedRenders<Given extends object> {
  render(data: Given, options?: RenderOptions): string
  renderToBuffer(data: Given, options?: RenderOptions): Buffer
  renderAsync(data: Given, options?: RenderOptions): Promise<string>
  renderToBufferAsync(data: Given, options?: RenderOptions): Promise<Buffer>
}

/** A template whose renders ask for its variables. */
export interface TypedLoadedTemplate<Given extends object> extends LoadedTemplate {
  render: TypedRenders<Given>['render']
  renderToBuffer: TypedRenders<Given>['renderToBuffer']
  renderAsync: TypedRenders<Given>['renderAsync']
  renderToBufferAsync: TypedRenders<Given>['renderToBufferAsync']
  renderToStream(data: Given, options?: RenderOptions): AsyncIterable<Uint8Array>
}

/** The same, for a `Template`. A type with private fields can only be narrowed by extending it. */
export interface TypedTemplate<Given extends object> extends Template {
  render: TypedRenders<Given>['render']
  renderToBuffer: TypedRenders<Given>['renderToBuffer']
  renderAsync: TypedRenders<Given>['renderAsync']
  renderToBufferAsync: TypedRenders<Given>['renderToBufferAsync']
  renderToStream(data: Given, options?: RenderOptions): AsyncIterableIterator<Buffer>
}

/** The template of a declared name, from an engine whose templates are `T`. */
export type TemplateNamed<Name, T> = {} extends VariablesOf<Name>
  ? T
  : T extends Template
    ? TypedTemplate<Data<VariablesOf<Name>>>
    : LoadedTemplate extends T
      ? T extends LoadedTemplate ? TypedLoadedTemplate<Data<VariablesOf<Name>>> : T
      : T
