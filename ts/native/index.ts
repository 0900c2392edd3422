/** The one door to the addon. Its types and constants are written from the Rust sources, by `scripts/contract`. */
export { addon as native } from './binding'
export type * from './generated/addon'
export * from './generated/constants'
