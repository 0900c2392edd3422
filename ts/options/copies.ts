/** One process may hold several copies of the package, and an object of one copy means nothing to another. */
const BRAND = Symbol.for('nuages.class')

interface Brand {
  readonly name: string
  readonly copy: object
}

const THIS_COPY = {}

/** Lets other copies know the instances of `type`. A bundler may rename the class, so `name` is given. */
export function brand(type: { prototype: object }, name: string): void {
  Object.defineProperty(type.prototype, BRAND, { value: { name, copy: THIS_COPY } satisfies Brand })
}

/** Throws if `value` is of a class that another copy has branded. */
export function refuseOtherCopy(value: unknown): void {
  // A proxy in the data might answer for any key of its own.
  const prototype = typeof value === 'object' && value !== null ? Object.getPrototypeOf(value) : null
  const found = (prototype as { [BRAND]?: Brand } | null)?.[BRAND]
  if (found === undefined || found.copy === THIS_COPY) return
  throw new TypeError(
    `This ${found.name} was made by another copy of nuages. Load one copy: look for a second one with \`npm ls nuages\`, ` +
      'and keep nuages out of bundles that hand their objects to each other.',
  )
}

/** As `refuseOtherCopy`, for an option that is such an object, or an array or an object of them. */
export function refuseOtherCopies(option: unknown): void {
  refuseOtherCopy(option)
  if (typeof option === 'object' && option !== null) Object.values(option).forEach(refuseOtherCopy)
}
