import { Engine } from '../engine'

/** Django templates, as a backend of `Engines`. It is an `Engine`, and takes the same options. */
export class DjangoTemplates extends Engine {}
