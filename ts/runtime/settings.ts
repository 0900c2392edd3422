import { TemplateError } from '../errors'
import type { Language } from '../i18n/languages'
import { didYouMean } from '../text/suggest'
import { Flag, native } from '../native'
import { Entry, STEP_SHIFT, ZONE_SHIFT } from './tape'

export interface Zone {
  readonly id: number
  readonly name: string
}

/** More than there are named zones. Offsets are far more, and templates can choose them. */
const MOST_REMEMBERED = 1024
const zones = new Map<string, Zone>()
const UTC: Zone = { id: 0, name: 'UTC' }

export function findZone(name: string): Zone {
  let zone = name === 'UTC' ? UTC : zones.get(name)
  if (zone === undefined) {
    const id = typeof name === 'string' ? native.zoneId(name) : null
    if (id === null) {
      const hint = didYouMean(String(name), Intl.supportedValuesOf('timeZone'))
      throw new TemplateError(`Unknown time zone '${String(name)}'.${hint}`)
    }
    zone = { id, name }
    if (zones.size === MOST_REMEMBERED) zones.clear()
    zones.set(name, zone)
  }
  return zone
}

export { Flag }

/** What decides how a value is written. Immutable: a tag that changes something makes a copy for its body. */
export class Settings {
  constructor(
    readonly flags: number,
    readonly language: Language,
    readonly zone: Zone,
    readonly defaultZone: Zone,
    readonly valueSize: number,
  ) {}

  get autoescape(): boolean {
    return (this.flags & Flag.Autoescape) !== 0
  }

  get localization(): boolean {
    return (this.flags & Flag.Localization) !== 0
  }

  get localTime(): boolean {
    return (this.flags & Flag.LocalTime) !== 0
  }

  get jsValues(): boolean {
    return (this.flags & Flag.JsValues) !== 0
  }

  #with(flag: Flag, isOn: boolean): Settings {
    const flags = isOn ? this.flags | flag : this.flags & ~flag
    return new Settings(flags, this.language, this.zone, this.defaultZone, this.valueSize)
  }

  withAutoescape(isOn: boolean): Settings {
    return this.#with(Flag.Autoescape, isOn)
  }

  withLocalization(isOn: boolean): Settings {
    return this.#with(Flag.Localization, isOn)
  }

  withLocalTime(isOn: boolean): Settings {
    return this.#with(Flag.LocalTime, isOn)
  }

  withLanguage(language: Language): Settings {
    return new Settings(this.flags, language, this.zone, this.defaultZone, this.valueSize)
  }

  withZone(zone: Zone): Settings {
    return new Settings(this.flags, this.language, zone, this.defaultZone, this.valueSize)
  }

  /** Takes four words. */
  put(tape: Int32Array, at: number): void {
    tape[at] = (this.defaultZone.id << ZONE_SHIFT) | (this.flags << STEP_SHIFT) | Entry.Settings
    tape[at + 1] = this.language.id | 0
    tape[at + 2] = this.zone.id | 0
    tape[at + 3] = this.valueSize | 0
  }
}
