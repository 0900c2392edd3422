import { type Command, print } from './command'
import { givenTemplate, isFile } from './given-template'

export const command: Command = {
  usage: 'FILE [--data FILE.json|-] [--dir DIR]',
  options: {
    data: { type: 'string', value: 'FILE', help: 'A JSON object of variables; - reads standard input' },
    language: { type: 'string', value: 'CODE', help: 'The language of the page, such as fr' },
    'time-zone': { type: 'string', value: 'ZONE', help: 'The time zone of the page, such as Europe/Paris' },
  },

  // A file or a directory that is given renders the same from any folder.
  wantsConfig: ({ operands: [file], flags }) => !isFile(file) && !flags.dir,

  async run(invocation) {
    const { template, data = {} } = await givenTemplate(invocation)
    const flags = invocation.flags as Record<string, string | undefined>
    await print(await template.renderAsync(data, { language: flags.language, timeZone: flags['time-zone'] }))
    return 0
  },
}
