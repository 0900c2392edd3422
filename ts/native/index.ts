/** The one door to the addon. Its types and constants are written from the Rust sources, by `scripts/contract`. */
import type * as types from './generated/addon'

export { addon as native } from './binding'
export type * from './generated/addon'
export * from './generated/constants'

/** As a library holds them. A registry adds each one's name and index. */
export type FilterDeclaration = Omit<types.FilterDeclaration, 'name' | 'index'>
export type TagDeclaration = Omit<types.TagDeclaration, 'name' | 'index'>

/** What `addTapeFunctions` sets. These are written against Node-API itself, so napi-rs knows no types for them. */
export interface TapeFunctions {
  flush(writer: number, text: string): void
  finish(writer: number, text: string): string | Buffer | undefined
  callFilter(writer: number, text: string): string | number
}
