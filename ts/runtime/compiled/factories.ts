/** Has V8 compile generated source, in such a way that the code goes when its template does. */
import type { Readers } from './runnable'

/** Makes the readers of one template from its program and its helpers. */
type Factory<Made = Readers> = (...values: unknown[]) => Made

/**
 * V8 keeps what `new Function` compiles in a cache that has no limit on its size. It never caches source that has a tagged
 * template, since each evaluation must make a new template object. This one comes after the `return`, and never runs.
 */
const NOT_CACHED = ';0``'

let mayUseFunction = true
let scripts = 0

/** A factory that shares nothing with any other. */
export function newFactory<Made = Readers>(parameters: string[], code: string): Factory<Made> {
  if (mayUseFunction) {
    try {
      return new Function(parameters.join(), code + NOT_CACHED) as Factory<Made>
    } catch (error) {
      if (!(error instanceof EvalError)) throw error
      mayUseFunction = false
    }
  }
  // This is slower, but works under --disallow-code-generation-from-strings.
  return (require('node:vm') as typeof import('node:vm')).compileFunction(`${code}//${scripts++}`, parameters) as Factory<Made>
}

/** The characters of code in each of the two generations. */
const GENERATION_SIZE = 2 ** 19
/** A factory with no code takes as much memory as this many characters do. */
const FACTORY_SIZE = 500

let recent = new Map<string, Factory>()
let older = new Map<string, Factory>()
let recentSize = 0

/** As `newFactory`, but source that was compiled lately is not compiled again. The code decides the parameters. */
export function sharedFactory(parameters: string[], code: string): Factory {
  let factory = recent.get(code)
  if (factory !== undefined) return factory
  factory = older.get(code) ?? newFactory(parameters, code)
  if (code.length > GENERATION_SIZE) return factory
  if ((recentSize += code.length + FACTORY_SIZE) > GENERATION_SIZE) {
    older = recent
    recent = new Map()
    recentSize = code.length
  }
  recent.set(code, factory)
  return factory
}
