import { TemplateDoesNotExist } from '../errors'
import { isPending, type MaybePromise } from '../values/pending'

/**
 * The result of the first search that does not throw `TemplateDoesNotExist`. It is a promise only if a search gave one.
 * `noneExists` makes one error of all the misses.
 */
export function firstFound<Place, T>(
  places: readonly Place[],
  search: (place: Place) => MaybePromise<T>,
  noneExists: (misses: TemplateDoesNotExist[]) => Error,
  misses: TemplateDoesNotExist[] = [],
): MaybePromise<T> {
  const note = (error: unknown): void => {
    if (!(error instanceof TemplateDoesNotExist)) throw error
    misses.push(error)
  }
  while (misses.length < places.length) {
    try {
      const found = search(places[misses.length])
      if (!isPending(found)) return found
      return found.then(undefined, (error) => (note(error), firstFound(places, search, noneExists, misses)))
    } catch (error) {
      note(error)
    }
  }
  throw noneExists(misses)
}
