/** A whole HTML page that explains any thrown value. It shows source and paths, so it is not for visitors. */
export function debugPage(error: unknown): string {
  return (require('./page') as typeof import('./page')).page(error)
}
