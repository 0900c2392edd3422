/**
 * What the readers of Nunjucks templates call: `$name` is the export `name` of this module.
 * @helpersOf jinja/nunjucks
 */
export { global, lookup } from './context'
export { Frame, layout, setThrough } from './frame'
export { advanced, cannotUnpack, feed, items, keys, loop } from './loops'
export { keyword, MACRO, macro } from './macro'
export { call, held, KnownMethod, member, method } from './members'
export { pythonMember, slice } from './python'
export { SafeString } from './safe'
export { enter, load, readers, runModule } from './templates'
export { checkJoined, contains, nothingToPrint, operand, putText, weighed } from './values'

/** Each environment puts its own `Language` here. */
export const language = undefined
