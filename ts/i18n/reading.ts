import { TemplateError } from '../errors'

/** What `read` returns; `undefined` if its file or folder does not exist. */
export function ifPresent<T>(read: () => T): T | undefined {
  try {
    return read()
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException
    if (code === 'ENOENT' || code === 'ENOTDIR') return undefined
    throw error
  }
}

/** Runs a native call that parses a catalog. Its errors already name the file and the line. */
export function parsing<T>(parse: () => T): T {
  try {
    return parse()
  } catch (error) {
    throw new TemplateError(`Cannot read the catalog ${(error as Error).message}`)
  }
}
