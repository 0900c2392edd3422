import type { ParseArgsConfig } from 'node:util'

export type Flags = Readonly<Record<string, string | boolean | readonly (string | boolean)[] | undefined>>

export interface Invocation {
  /** The arguments that are not options. */
  readonly operands: readonly string[]
  readonly flags: Flags
}

/** A module in the table of `main.ts` exports one of these as `command`. */
export interface Command {
  /** What follows the command's name on its usage line. */
  readonly usage: string
  /** Its own options. Those that every command has, such as `--config`, are added to them. */
  readonly options: Readonly<Record<string, Option>>
  /** Whether a command line with no `--config` gets the working folder's. By default it does. */
  wantsConfig?(invocation: Invocation): boolean
  /** Returns the exit code. */
  run(invocation: Invocation): Promise<number>
}

export type Option = NonNullable<ParseArgsConfig['options']>[string] & {
  /** What stands for the value in the help, such as FILE. */
  readonly value?: string
  /** The value that it has when none follows it. */
  readonly bare?: string
  readonly help: string
}

/** A fault that its message explains, so that it is printed without a stack. */
export class CommandError extends Error {}

/** A command line that makes no sense. The usage is printed after it. */
export class UsageError extends CommandError {}

const FILE_FAULTS: Record<string, string> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EISDIR: 'it is a directory',
  EACCES: 'permission is denied',
}

/** Runs `read`, and turns a failure to open `path` into a plain message. */
export function reading<T>(path: string, read: () => T): T {
  try {
    return read()
  } catch (cause) {
    const fault = FILE_FAULTS[(cause as NodeJS.ErrnoException).code ?? '']
    throw fault === undefined ? cause : new CommandError(`Cannot read ${path}: ${fault}.`, { cause })
  }
}

/** Writes to standard output. A reader that has gone, such as `head`, is no fault. */
export function print(output: string | Uint8Array): Promise<void> {
  return new Promise((resolve, reject) => {
    process.stdout.write(output, (error) => {
      if (!error || /^(EPIPE|EOF|ERR_STREAM_DESTROYED)$/.test((error as NodeJS.ErrnoException).code ?? '')) resolve()
      else reject(new CommandError(`Cannot write the output: ${error.message}`, { cause: error }))
    })
  })
}
