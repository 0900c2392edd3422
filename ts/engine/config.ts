import { FragmentStores } from '../cache/fragments'
import { Languages } from '../i18n/languages'
import { resolveLimits } from '../options/limits'
import { resolveDirs } from '../loaders/paths'
import type { Config } from '../runtime/config'
import { findZone, Flag, Settings } from '../runtime/settings'
import { urlResolver } from '../urls/reverse'
import { iriToUri, staticResolver } from '../urls/static'
import type { EngineOptions } from './options'

/** Fills in the defaults of options that have passed their checks. */
export function configFor(options: EngineOptions): Config {
  const { debug = false, staticUrl = '/static/', staticFiles, mediaUrl = '/media/', now = () => new Date() } = options
  const limits = resolveLimits(options.limits)
  const localeDirs = resolveDirs(options.localeDirs ?? [])
  const languages = new Languages({ localeDirs, defaultLanguage: options.language ?? 'en', watches: debug })
  const resolveStatic = staticResolver({ staticUrl, staticFiles })
  const zone = findZone(options.timeZone ?? 'UTC')
  const escaping = options.autoescape === false ? 0 : Flag.Autoescape
  const chosen = (options.useThousandSeparator ? Flag.ThousandSeparator : 0) | (options.jsValues ? Flag.JsValues : 0)
  const flags = escaping | Flag.Localization | Flag.LocalTime | chosen
  return {
    debug,
    limits,
    stringIfInvalid: options.stringIfInvalid ?? '',
    languages,
    settings: new Settings(flags, languages.forRender(''), zone, zone, limits.valueSize),
    contextProcessors: options.contextProcessors ?? [],
    staticUrl: iriToUri(staticUrl),
    mediaUrl: iriToUri(mediaUrl),
    resolveStatic,
    openStatic: () => (typeof staticFiles === 'string' ? staticResolver({ staticUrl, staticFiles }) : resolveStatic),
    hasFixedStatic: typeof staticFiles !== 'function',
    urls: options.urls,
    resolveUrl: urlResolver(options.urls),
    vite: options.vite && new (require('../urls/vite') as typeof import('../urls/vite')).Vite(options.vite, staticUrl),
    fragments: new FragmentStores(options.cache, now, options.onCacheError),
    now,
    onIncludeError: debug ? undefined : options.onIncludeError,
  }
}
