import type { Runnable } from '../../runtime/compiled/runnable'
import type { Config } from '../../runtime/config'
import type { Render } from '../../runtime/render'
import { runSync } from '../../runtime/run'
import { Encoding } from '../../runtime/writer'

/** Runs a reader that is no template's first in a synchronous render of its own, and gives what it prints. */
export function runDetached(config: Config, read: (render: Render) => unknown, data?: object): string {
  const runnable: Pick<Runnable, 'config' | 'reader'> = { config, reader: () => read }
  return runSync(runnable as Runnable, data, undefined, Encoding.String) as string
}
