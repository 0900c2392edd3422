import { addon } from './binding'

declare const catalog: unique symbol

/** The translations of one file, held by the addon. */
export interface NativeCatalog {
  readonly [catalog]: true
}

/** Formats and catalogs, held by the addon. `id` is valid for as long as this object lives. */
export interface NativeLocale {
  readonly id: number
  find(message: string, context: string | undefined): string | null
  findPlural(one: string, count: number, context: string | undefined): string | null
}

export interface CatalogEntry {
  context?: string
  id: string
  /** The text, or each plural form. */
  translation: string | string[]
}

/** Catalogs that act as one, the strongest first. */
export type Layer = readonly NativeCatalog[]

export const native = addon as {
  readCatalog(path: string, bytes: Uint8Array): NativeCatalog
  buildCatalog(entries: CatalogEntry[], forms: Uint8Array): NativeCatalog
  openLocale(name: string, hasCatalog: boolean, layers: readonly Layer[]): NativeLocale
}
