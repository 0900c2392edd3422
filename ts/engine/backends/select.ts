import { TemplateDoesNotExist } from '../../errors'

/** Tries one name in one engine. */
export type Search<T> = () => T

export function checkNames(names: readonly string[]): readonly string[] {
  if (!Array.isArray(names))
    throw new TypeError('selectTemplate takes an array of names. For one name, use getTemplate.')
  if (names.length === 0) throw new TemplateDoesNotExist('No template names were given.')
  return names
}

export const toNames = (names: string | readonly string[]): readonly string[] =>
  Array.isArray(names) ? checkNames(names) : [names as string]

/** One error for several searches that found nothing. */
export function noneExists(chain: readonly TemplateDoesNotExist[]): TemplateDoesNotExist {
  const backends = new Set(chain.map((miss) => miss.backend))
  const reports = chain.map(({ backend, message }) => (backends.size > 1 ? `[${backend}] ${message}` : message))
  return new TemplateDoesNotExist(reports.join('\n') || 'There is no engine to look in.', {
    backend: backends.size === 1 ? chain[0].backend : undefined,
    tried: chain.flatMap((miss) => miss.tried),
    chain,
  })
}

function asMiss(error: unknown): TemplateDoesNotExist {
  if (error instanceof TemplateDoesNotExist) return error
  throw error
}

export function firstFound<T>(searches: readonly Search<T>[]): T {
  const chain: TemplateDoesNotExist[] = []
  for (const search of searches) {
    try {
      return search()
    } catch (error) {
      chain.push(asMiss(error))
    }
  }
  throw noneExists(chain)
}

export async function firstFoundAsync<T>(searches: readonly Search<Promise<T>>[]): Promise<T> {
  const chain: TemplateDoesNotExist[] = []
  for (const search of searches) {
    try {
      return await search()
    } catch (error) {
      chain.push(asMiss(error))
    }
  }
  throw noneExists(chain)
}
