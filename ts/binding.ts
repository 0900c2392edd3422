import { join } from 'node:path'

/** The addon. Each module that calls it declares the functions that it uses. */
export const addon: unknown = require(join(__dirname, '..', 'nuages.linux-x64-gnu.node'))
