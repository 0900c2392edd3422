/** Tells the prototypes of JS, Node and the web, whose methods templates must not call, from those of users. */
import { createRequire } from 'node:module'
import { types } from 'node:util'

const verdicts = new WeakMap<object, boolean>()

/** Counts one of our own classes as built in. */
export function hideMethods(owner: { prototype: object }): void {
  verdicts.set(owner, true).set(owner.prototype, true)
}

/** Whether `holder`, a prototype or a class, is built in. */
export function isBuiltin(holder: object): boolean {
  let verdict = verdicts.get(holder)
  if (verdict === undefined) verdicts.set(holder, (verdict = judge(holder)))
  return verdict
}

const CONNECTIONS = new Set<unknown>(['HTTPParser', 'TCP', 'Pipe', 'TLSWrap', 'Socket', 'TLSSocket', 'Server'])

/** Whether `owner` is a part of a network connection. Node keeps callbacks that can end it in their own properties. */
export function isConnection(owner: object): boolean {
  const prototype: object | null = Object.getPrototypeOf(owner)
  if (prototype === null || prototype === Object.prototype || !isBuiltin(prototype)) return false
  return CONNECTIONS.has(prototype.constructor?.name)
}

function ownValue(holder: object, key: PropertyKey): unknown {
  return Object.getOwnPropertyDescriptor(holder, key)?.value
}

function judge(holder: object): boolean {
  if (typeof holder === 'function') {
    const prototype = ownValue(holder, 'prototype')
    return typeof prototype === 'object' && prototype !== null ? isBuiltin(prototype) : isNative(holder)
  }
  const tag = ownValue(holder, Symbol.toStringTag)
  if (typeof tag === 'string' && (tag.startsWith('Temporal.') || / (?:Async)?Iterator$/.test(tag))) return true
  const owner = ownValue(holder, 'constructor')
  if (typeof owner !== 'function') return ITERATOR_KEYS.some((key) => isNative(ownValue(holder, key)))
  if (isNative(owner)) return owner.prototype === holder
  return isPlatformClass(owner.name, holder) || (typeof tag === 'string' && isPlatformClass(tag, holder))
}

/** The prototypes of iterators and generators have no class; they are known by these methods. */
const ITERATOR_KEYS = ['next', Symbol.iterator, Symbol.asyncIterator]

function isNative(value: unknown): boolean {
  if (typeof value !== 'function' || types.isProxy(value) || String(value.name).startsWith('bound ')) return false
  return Function.prototype.toString.call(value).endsWith('{ [native code] }')
}

/** Classes that no module of Node exports, each with a method that tells it from a user's class of the same name. */
const UNEXPORTED = new Map([
  ['Timeout', 'hasRef'],
  ['Immediate', 'hasRef'],
  ['FileHandle', 'datasync'],
  ['FSWatcher', 'unref'],
  ['StatWatcher', 'unref'],
  ['Http2Session', 'goaway'],
  ['ServerHttp2Session', 'altsvc'],
  ['ClientHttp2Session', 'request'],
  ['Http2Stream', 'sendTrailers'],
  ['ServerHttp2Stream', 'pushStream'],
  ['Http2Server', 'updateSettings'],
  ['Http2SecureServer', 'updateSettings'],
])

/** Node writes its classes in JS, so only the place that exports one shows that it is Node's. */
function isPlatformClass(name: string, prototype: object): boolean {
  const exportsIt = (exports: object): boolean =>
    Object.hasOwn(exports, name) && Reflect.get(exports, name)?.prototype === prototype
  // What an application assigns to a global is enumerable; the platform's classes are not.
  if (!Object.prototype.propertyIsEnumerable.call(globalThis, name) && exportsIt(globalThis)) return true
  const method = UNEXPORTED.get(name)
  return (method !== undefined && Object.hasOwn(prototype, method)) || loadedNodeModules().some(exportsIt)
}

const MODULES_WITH_CLASSES = (
  'async_hooks buffer child_process crypto dgram diagnostics_channel dns events fs http http2 https inspector ' +
  'module net perf_hooks readline sqlite stream string_decoder tls tty url util v8 vm worker_threads zlib'
).split(' ')

/** A module that was never loaded has made no instances, and is too slow to load for the question. */
function loadedNodeModules(): object[] {
  const { moduleLoadList } = process as { moduleLoadList?: string[] }
  const loaded = moduleLoadList
    ? MODULES_WITH_CLASSES.filter((id) => moduleLoadList.includes(`NativeModule ${id}`))
    : ['events', 'stream', 'net', 'http']
  // Bundlers rewrite a plain `require` of a computed name.
  const load = createRequire(process.execPath)
  return loaded.map((id): object => load(`node:${id}`))
}
