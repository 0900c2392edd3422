/** A render from its start to its end. */
import type { Runnable } from './compiled/runnable'
import { Context, type Enclosing, enclosing, RequestContext } from './context'
import { type RenderFacts, runProcessors } from '../request/run-processors'
import { limitError } from '../limits/limits'
import { forgetPlace } from '../errors/place'
import type { RenderOptions } from './renderable'
import { refuseOtherCopy } from '../options/copies'
import { BOOLEAN, checkOptions, checkValues } from '../options/checks'
import { plainName } from '../text/name'
import { describe } from '../values/kind'
import { isPending, type MaybePromise, PendingValueError } from '../values/pending'
import type { Config } from './config'
import { Mode } from '../native'
import { freshSettings } from './reload'
import { Render } from './render'
import { NO_DATA, Scope } from './scope'
import { findZone, type Settings } from './settings'
import { drive, type Task } from './task'
import { stepIn, stepOut, thread } from './thread'
import { Watch } from './watch'
import { Encoding } from './writer'

const RENDER_OPTIONS = ['request', 'language', 'timeZone', 'autoescape', 'signal']

export function settingsFor(config: Config, options: RenderOptions): Settings {
  checkOptions('A render', options, RENDER_OPTIONS)
  const { language, timeZone, autoescape } = options
  let settings = config.debug ? freshSettings(config) : config.settings
  if (language !== undefined) settings = settings.withLanguage(config.languages.forRender(plainName(language)))
  if (autoescape !== undefined) settings = withAutoescape(settings, autoescape)
  return timeZone === undefined ? settings : settings.withZone(findZone(plainName(timeZone)))
}

function withAutoescape(settings: Settings, isOn: boolean): Settings {
  checkValues('A render', { autoescape: isOn }, { autoescape: BOOLEAN })
  return settings.withAutoescape(isOn)
}

/** What the context processors are told of a render. */
export function factsOf({ debug, staticUrl, mediaUrl }: Config, { language, zone }: Settings): RenderFacts {
  return { debug, staticUrl, mediaUrl, language, timeZone: zone.name }
}

function checkData(given: unknown): void {
  refuseOtherCopy(given)
  if (typeof given === 'object' && !Array.isArray(given) && !(given instanceof Promise)) return
  const fault = given instanceof Promise ? '. Await the promise first' : `, not ${describe(given)}`
  throw new TypeError(`A template's data must be an object of names${fault}.`)
}

/** The options of a render that a tag has started. Its variables already hold what the context processors gave. */
interface InheritedOptions extends RenderOptions {
  readonly hasRunProcessors?: boolean
}

function inheritedSettings(config: Config, settings: Settings, given: RenderOptions | undefined, outer: Enclosing): Settings {
  const { language, zone, localization, localTime } = outer.settings
  let own = settings.withLocalization(localization).withLocalTime(localTime)
  if (given?.language === undefined) own = own.withLanguage(outer.config === config ? language : config.languages.get(language.code))
  return given?.timeZone === undefined ? own.withZone(zone) : own
}

function inheritedOptions(given: RenderOptions | undefined, { options }: Enclosing): InheritedOptions {
  const { request = options?.request, signal = options?.signal } = given ?? {}
  return { ...given, request, signal, hasRunProcessors: given?.request === undefined }
}

function beginInContext(
  config: Config,
  context: Context,
  settings: Settings,
  options: RenderOptions | undefined,
  encoding: Encoding,
  mode: Mode,
): Render {
  const autoescape = options?.autoescape ?? context.autoescape
  let own = autoescape === undefined ? settings : settings.withAutoescape(autoescape)
  let withRequest = context instanceof RequestContext ? { request: context.request, ...options } : options
  const outer = context[enclosing]()
  if (outer !== undefined) [own, withRequest] = [inheritedSettings(config, own, options, outer), inheritedOptions(withRequest, outer)]
  return new Render(config, Context.scopeOf(context).copy(), own, withRequest, encoding, mode)
}

/** Rare work is in other functions, which keeps this one small enough for V8 to inline. */
export function begin(
  config: Config,
  data: unknown,
  options: RenderOptions | undefined,
  encoding: Encoding,
  mode: Mode,
): Render {
  if (thread.running > config.limits.depth) throw limitError(config.limits, 'depth')
  const settings = options !== undefined ? settingsFor(config, options) : config.debug ? freshSettings(config) : config.settings
  const given = data ?? NO_DATA
  if (given.constructor !== Object) {
    if (given instanceof Context) return beginInContext(config, given, settings, options, encoding, mode)
    checkData(given)
  }
  return new Render(config, new Scope(given), settings, options, encoding, mode)
}

/** Gives a promise if a context processor does. */
function addRequest(render: Render, data: unknown): MaybePromise<void> {
  const request = render.options?.request
  if (request === undefined || (render.options as InheritedOptions).hasRunProcessors) return
  const { config, scope, settings } = render
  const own = data instanceof RequestContext ? data.processors : []
  const defaults = runProcessors([...config.contextProcessors, ...own], request, factsOf(config, settings))
  if (isPending(defaults)) return defaults.then((settled) => void (scope.defaults = settled as object))
  scope.defaults = defaults
}

export function runSync(template: Runnable, data: unknown, options: RenderOptions | undefined, encoding: Encoding) {
  const render = begin(template.config, data, options, encoding, Mode.Sync)
  const outer = stepIn(render)
  try {
    if (render.options !== undefined) {
      const pending = addRequest(render, data)
      if (pending !== undefined) throw new PendingValueError(pending)
    }
    template.reader(render)(render)
    const { writer } = render
    return writer.take(render, writer.end, writer.text)
  } catch (error) {
    if (thread.running === 1) forgetPlace(error)
    throw error
  } finally {
    render.close()
    stepOut(outer)
  }
}

/** The whole of an async render, to the taking of its last output. */
export function* wholeTask(render: Render, template: Runnable, data: unknown): Task<string | Buffer> {
  try {
    render.options?.signal?.throwIfAborted()
    const pending = addRequest(render, data)
    if (pending !== undefined) yield pending
    yield* template.reader(render)(render) as Task
    const { writer } = render
    return writer.take(render, writer.end, writer.text)
  } catch (error) {
    forgetPlace(error)
    throw error
  }
}

export async function runAsync(template: Runnable, data: unknown, options: RenderOptions | undefined, encoding: Encoding) {
  const render = begin(template.config, data, options, encoding, Mode.Async)
  let watch: Watch | undefined
  try {
    const output = drive(render, wholeTask(render, template, data))
    if (!(output instanceof Promise)) return output
    return await new Promise<string | Buffer>((resolve, reject) => {
      output.then(resolve, reject)
      watch = Watch.over(render, (reason) => {
        render.close()
        reject(reason)
      })
    })
  } finally {
    watch?.end()
    render.close()
  }
}
