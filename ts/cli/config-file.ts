/** Finds and loads the module that configures a command. */
import { existsSync, statSync } from 'node:fs'
import { resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { isPlainObject } from '../values'
import { CommandError, reading } from './command'

const NAMES = ['mjs', 'js', 'cjs', 'mts', 'ts', 'cts'].map((extension) => `nuages.config.${extension}`)

/** How Node fails on TypeScript that it cannot run: an old version, enums, imports with no extension, the wrong format. */
const UNRUNNABLE = /^ERR_(UNKNOWN_FILE_EXTENSION|UNSUPPORTED_(TYPESCRIPT_SYNTAX|DIR_IMPORT|NODE_MODULES_TYPE_STRIPPING)|MODULE_NOT_FOUND)$/

/** The config in the working folder. Of several, JavaScript wins: it may be what the TypeScript was compiled to. */
export const findConfig = (): string | undefined => NAMES.find((name) => existsSync(name))

function explained(path: string, cause: unknown): unknown {
  const { code = '', name, message } = Object(cause) as NodeJS.ErrnoException
  const isUnrunnable = UNRUNNABLE.test(code) || name === 'SyntaxError'
  if (!/\.[cm]?ts$/.test(path) || !isUnrunnable) return cause
  const lines = [
    `Node ${process.versions.node} cannot load ${path}: ${message.split('\n')[0]}`,
    Reflect.get(process.features, 'typescript') ? 'If the file is right, load it through tsx:' : 'Use Node 22.18 or later, or load it through tsx:',
    '  npm install --save-dev tsx',
    `  npx tsx node_modules/nuages/dist/cli/main.js ${process.argv.slice(2).join(' ')}`,
  ]
  return new CommandError(lines.join('\n'), { cause })
}

export async function defaultExport(path: string): Promise<unknown> {
  reading(path, () => statSync(path))
  const loading = import(pathToFileURL(resolve(path)).href) as Promise<{ default?: unknown }>
  const { default: exported } = await loading.catch((error) => Promise.reject(explained(path, error)))
  // TypeScript's CommonJS output keeps its default export one level down.
  const isCompiled = isPlainObject(exported) && exported.__esModule === true
  return isCompiled ? exported.default : exported
}
