import type { Languages } from '../i18n/languages'
import type { ContextProcessor } from '../request/run-processors'
import type { Limits } from '../limits/limits'
import type { UrlResolver, Urls } from '../urls/reverse'
import type { Vite } from '../urls/vite'
import type { FragmentStores } from '../cache/fragments'
import type { Settings } from './settings'

/** What a render needs of its engine, checked and ready to use. */
export interface Config {
  readonly debug: boolean
  readonly limits: Limits
  readonly stringIfInvalid: string
  readonly languages: Languages
  /** For a render that names no language or zone. */
  settings: Settings
  readonly contextProcessors: readonly ContextProcessor[]
  readonly staticUrl: string
  readonly mediaUrl: string
  /** Replaced whenever a manifest is to be read again. */
  resolveStatic: (path: string) => string
  readonly openStatic: () => (path: string) => string
  /** `resolveStatic` runs no code of the user's, so its answers hold until the engine is reset. */
  readonly hasFixedStatic: boolean
  /** As given, for `nuages check`. */
  readonly urls: Urls | undefined
  readonly resolveUrl: UrlResolver
  readonly vite: Vite | undefined
  readonly fragments: FragmentStores
  readonly now: () => Date
  readonly onIncludeError: ((error: unknown) => void) | undefined
}
