/** Answers the addon's requests during one call into it, and throws what that call reports. */
import { addon } from '../../../native/binding'
import {
  attachPlace,
  TemplateDoesNotExist,
  TemplateError,
  TemplateLimitError,
  TemplateSyntaxError,
  VariableDoesNotExist,
} from '../../../errors'
import { forgetPlace } from '../../../errors/place'
import { didYouMean } from '../../../text/suggest'
import { kindOf, strKeepingSafe } from '../../../values'
import type { BackendRenderOptions, BackendTemplate } from '../foreign'
import { LazyText } from '../request-variables'
import { noneExists } from '../../select'
import type { Callback, Environment } from './environment'
import { memberOf, Objects, Whole } from './objects'
import type { JinjaTemplate } from './template'
import { shared, Tag, Wire } from './wire'

type Entry<Result> = (
  wire: Buffer,
  answer: (large?: Buffer) => unknown,
  environment: number,
  key: string,
) => Result | null

export const native = addon as { jinjaRender: Entry<string>; jinjaCompile: Entry<true>; jinjaAnalyze: Entry<true> }

/** `Request` in `wire.rs`. Each is listed with its arguments. */
const enum Request {
  /** text: gives it the next number, by which later requests name it */
  Name,
  /** text */
  Variable,
  /** handle, name */
  Attribute,
  /** handle, key */
  Item,
  /** handle, start */
  Items,
  /** handle, begins a loop */
  Length,
  /** handle */
  Text,
  /** handle */
  Json,
  /** handle, other handle, by identity */
  Compare,
  /** handle, arguments… */
  Call,
  /** twice the position of a filter, or that of a test plus one; arguments… */
  Callback,
  /** handles… */
  Release,
  /** context, singular, plural, count */
  Translate,
  Options,
  /** 0, name: gives the id of that template, if it exists */
  Locate,
  /** 0, name */
  Source,
  /** messages, references */
  Analysis,
  /** the items of a `Fault` */
  Fault,
}

type Frame = [key: string, start: number, end: number]
type Fault = [kind: string, message: string, frames: Frame[], unknownName: string, knownNames: string[]]

export type Located = JinjaTemplate | { failure: unknown }

const wire = new Wire()
let current: Host | undefined
const answer = (large?: Buffer): Buffer | undefined => current!.answer(large)

const isStackOverflow = (error: unknown): boolean => error instanceof RangeError && /call stack/i.test(error.message)

export class Host {
  analysis: unknown[] = []
  readonly #environment: Environment
  readonly #callbacks: readonly [filters: readonly Callback[], tests: readonly Callback[]]
  readonly #root: JinjaTemplate
  readonly #data: object
  readonly #options: BackendRenderOptions
  /** Each name means one template for the whole render. */
  readonly #located: Map<string, Located>
  readonly #objects = new Objects()
  readonly #names: string[] = []
  /** The `this` of the reply, if that is a function. */
  #owner: unknown
  #thrown: { error: unknown } | undefined
  #fault: Fault | undefined

  constructor(
    environment: Environment,
    root: JinjaTemplate,
    data: object = {},
    options: BackendRenderOptions = {},
    located = new Map<string, Located>([[root.key, root]]),
  ) {
    this.#environment = environment
    this.#callbacks = [environment.filters, environment.tests]
    this.#root = root
    this.#data = data
    this.#options = options
    this.#located = located
  }

  run<Result>(entry: Entry<Result>): Result {
    const outer = current
    let result: Result | null
    try {
      // oxlint-disable-next-line typescript/no-this-alias
      current = this
      result = entry(shared, answer, this.#environment.id, this.#root.key)
    } catch (cause) {
      const failure = new TemplateError(`The Jinja2 backend failed: ${(cause as Error).message}`, { cause })
      throw this.#thrown === undefined ? failure : this.#thrown.error
    } finally {
      current = outer
    }
    if (result !== null) return result
    const error = this.#placedError(this.#fault ?? ['depth', '', [], '', []])
    if (outer === undefined) forgetPlace(error)
    throw error
  }

  answer(large: Buffer | undefined): Buffer | undefined {
    const request: Request = wire.beginRequest(large)
    try {
      const reply = request === Request.Attribute ? this.#attribute(wire.index(), wire.index()) : this.#reply(request)
      wire.beginReply()
      this.#objects.write(wire, reply, this.#owner)
    } catch (error) {
      const isUsers = request === Request.Call || request === Request.Callback
      this.#thrown ??= { error: !isUsers && isStackOverflow(error) ? this.#tooDeep() : error }
      wire.beginReply()
      wire.tag(Tag.Thrown)
    }
    return wire.endReply()
  }

  #attribute(handle: number, name: number): unknown {
    this.#owner = this.#objects.values[handle]
    return this.#objects.attribute(handle, this.#names[name])
  }

  #reply(request: Request): unknown {
    const objects = this.#objects
    this.#owner = undefined
    if (request === Request.Callback) {
      const number = wire.index()
      const { call, safeStrings } = this.#callbacks[number & 1][number >> 1]
      const result: unknown = Reflect.apply(call, undefined, wire.rest(objects.values, safeStrings))
      return result
    }
    const args = wire.rest(objects.values)
    const [first, second] = args as number[]
    switch (request) {
      case Request.Name:
        return this.#names.push(args[0] as string)
      case Request.Variable:
        return this.#variable(args[0] as string)
      case Request.Item:
        this.#owner = objects.values[first]
        return objects.item(first, args[1])
      case Request.Items:
        return objects.items(first, second)
      case Request.Length:
        return objects.length(first, args[1] === true)
      case Request.Text:
        return objects.values[first] instanceof LazyText
          ? objects.call(first, [])
          : strKeepingSafe(objects.values[first])
      case Request.Json:
        return objects.json(first)
      case Request.Compare:
        return args[2] ? objects.values[first] === objects.values[second] : objects.order(first, second)
      case Request.Call:
        return objects.call(first, args.slice(1))
      case Request.Release:
        return objects.release(args as number[])
      case Request.Translate:
        return this.#translate(...(args as [string | undefined, string]))
      case Request.Options:
        return this.#nativeOptions()
      case Request.Locate:
        return this.#locate(this.#names[second])?.id
      case Request.Source:
        return this.#locate(this.#names[second])?.source
      case Request.Analysis:
        this.analysis = args
        return undefined
      default:
        this.#fault = args as Fault
        return undefined
    }
  }

  /** As in Django's backend, what a request brings wins over the data. */
  #variable(name: string): unknown {
    const { requestVariables } = this.#options
    if (requestVariables !== undefined && Object.hasOwn(requestVariables, name)) return requestVariables[name]
    const value = memberOf(this.#data, kindOf(this.#data), name)
    if (value === undefined) return this.#environment.globals.get(name)
    this.#owner = this.#data
    return value
  }

  #translate(context: string | undefined, one: string, many?: string, count?: number | bigint): string {
    const language = this.#environment.engine.languages.forRender(this.#options.language ?? '')
    return many === undefined ? language.gettext(one, context) : language.ngettext(one, many, count!, context)
  }

  #nativeOptions(): Whole {
    const [filters, tests] = this.#callbacks.map((table) => new Whole(table.map(({ name }) => name)))
    return new Whole({ ...this.#environment.settings, ...this.#environment.limits, filters, tests })
  }

  #locate(name: string): JinjaTemplate | undefined {
    let located = this.#located.get(name)
    if (located === undefined) {
      try {
        located = (this.#environment.engine.getTemplate(name) as BackendTemplate<JinjaTemplate>).compiled
      } catch (failure) {
        located = { failure }
      }
      this.#located.set(name, located)
    }
    if (!('failure' in located)) return located
    if (located.failure instanceof TemplateDoesNotExist) return undefined
    throw located.failure
  }

  #placedError(fault: Fault): unknown {
    const error = this.#errorFor(fault)
    for (const [key, start, end] of fault[2]) {
      const { origin, source } = this.#located.get(key) as JinjaTemplate
      attachPlace(error, { name: origin.name, templateName: origin.templateName ?? origin.name, source, start, end })
    }
    return error
  }

  #tooDeep(): TemplateLimitError {
    return new TemplateLimitError('depth', 'Macros, includes or data are nested too deeply')
  }

  #errorFor([kind, detail, , unknownName, knownNames]: Fault): unknown {
    const { steps, outputSize } = this.#environment.limits
    const message = `${detail.replace(/^[a-z](?=[a-z]* )/, (initial) => initial.toUpperCase())}.`
    switch (kind) {
      case 'thrown':
        return this.#thrown?.error
      case 'syntax':
        return new TemplateSyntaxError(message + didYouMean(unknownName, knownNames))
      case 'delimiters':
        return new TypeError("Jinja2's start strings and line prefixes must all differ.")
      case 'undefined':
        return new VariableDoesNotExist(message)
      case 'missing':
        return this.#missing(detail)
      case 'depth':
        return this.#tooDeep()
      case 'steps':
        return new TemplateLimitError(kind, `The render took more than ${steps} steps`)
      case 'outputSize':
        return new TemplateLimitError(kind, `The output, or a value, is longer than ${outputSize} bytes`)
      default:
        return new TemplateError(message)
    }
  }

  /** The loaders' own report on the names in MiniJinja's message, which leaves out those of `ignore missing`. */
  #missing(detail: string): TemplateDoesNotExist {
    const misses = [...this.#located].flatMap(([name, located]) => {
      const isNamed = detail.includes(`'${name}'`) || detail.includes(`"${name}"`)
      return isNamed && 'failure' in located && located.failure instanceof TemplateDoesNotExist ? [located.failure] : []
    })
    if (misses.length === 0) return new TemplateDoesNotExist(detail, { backend: this.#environment.engine.name })
    return misses.length === 1 ? misses[0] : noneExists(misses)
  }
}
