/** Reading an engine's catalogs and manifests again. */
import type { Config } from './config'
import type { Settings } from './settings'

function followFiles(config: Config): Settings {
  config.resolveStatic = config.openStatic()
  config.vite?.forget()
  const language = config.languages.forRender('')
  if (language !== config.settings.language) config.settings = config.settings.withLanguage(language)
  return config.settings
}

export function reload(config: Config): void {
  config.languages.reset()
  followFiles(config)
}

/** The settings of a render under `debug`, which sees every edit. */
export function freshSettings(config: Config): Settings {
  if (config.languages.haveChanged()) config.languages.reset()
  return followFiles(config)
}
