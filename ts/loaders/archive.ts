import { readFileSync, statSync } from 'node:fs'
import { posix, resolve } from 'node:path'
import { types } from 'node:util'
import { checkOptions } from '../options/checks'
import { checkCharset, decodeText } from '../text/text-file'
import { ABSENT, type Candidate, type Outcome, SearchingLoader, type Settings } from './loader'
import { isPathLike, type PathLike, toPath } from './paths'
import { Zip } from './zip'

export interface ArchiveLoaderOptions {
  /** The folder within the archive that holds the templates. Default: its top. */
  root?: string
  /** Default: the engine's, or else UTF-8. */
  fileCharset?: string
  /** The most bytes that one file may unpack to. Default: 16 MiB. */
  maxFileSize?: number
}

const OUTSIDE = { reason: "The name leads outside the archive's root" }

/** Reads templates from a zip archive: a file, or its bytes. */
export class ArchiveLoader extends SearchingLoader {
  readonly #path: string | undefined
  readonly #prefix: string
  readonly #fileCharset: string | undefined
  readonly #maxFileSize: number
  #zip: Zip | undefined
  /** Tells whether the file has changed since `#zip` was read from it. */
  #stamp = ''

  constructor(archive: PathLike | Uint8Array | ArrayBuffer, options: ArchiveLoaderOptions = {}) {
    super()
    checkOptions('ArchiveLoader', options, ['root', 'fileCharset', 'maxFileSize'])
    const { root = '', fileCharset, maxFileSize = 16 * 1024 * 1024 } = options
    checkCharset(fileCharset)
    if (typeof maxFileSize !== 'number' || !(maxFileSize >= 0)) throw new TypeError('maxFileSize must be a number.')
    this.#prefix = posix.join('/', root, '/').slice(1).normalize()
    this.#fileCharset = fileCharset
    this.#maxFileSize = maxFileSize
    if (isPathLike(archive)) {
      this.#path = resolve(toPath(archive))
      this.#open(true)
    } else if (types.isUint8Array(archive) || types.isArrayBuffer(archive)) {
      this.#zip = new Zip(Buffer.from(new Uint8Array(archive).buffer), 'the archive')
    } else {
      throw new TypeError('ArchiveLoader takes the path of a zip file, or its bytes.')
    }
  }

  #open(refresh: boolean): Zip {
    if (this.#path !== undefined && (refresh || this.#stamp === '')) {
      const { ino, size, ctimeMs } = statSync(this.#path)
      const stamp = `${ino} ${size} ${ctimeMs}`
      if (stamp !== this.#stamp) this.#zip = new Zip(readFileSync(this.#path), this.#path)
      this.#stamp = stamp
    }
    return this.#zip!
  }

  override reset(): void {
    this.#stamp = ''
    super.reset()
  }

  /** @internal */
  protected placesFor(name: string, settings: Settings): Candidate[] {
    const inner = posix.normalize(name).normalize()
    const path = `${this.#path ?? 'archive'}/${this.#prefix}${inner}`
    const fetch = (): Outcome => {
      if (/^(\/|\.\.(\/|$))/.test(inner)) return OUTSIDE
      const bytes = this.#open(settings.debug).read(this.#prefix + inner, this.#maxFileSize)
      return bytes === undefined ? ABSENT : decodeText(bytes, path, this.#fileCharset ?? settings.fileCharset, settings.keepsLineEnds)
    }
    return [{ loader: this, name: path, fetch }]
  }

  /** @internal */
  protected *namesIn(settings: Settings): Iterable<string> {
    for (const path of this.#open(settings.debug).names()) {
      const name = path.slice(this.#prefix.length)
      if (path.startsWith(this.#prefix) && !/^\/|(^|\/)\./.test(name)) yield name
    }
  }
}
