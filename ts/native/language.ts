/** Import from `./index`. */
export { Mode, native } from './index'
export type * from './index'
