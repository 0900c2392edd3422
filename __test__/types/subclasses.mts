// What users extend and implement.
import { BaseEngine, Engine, Engines, FileSystemLoader, Loader, markSafe, MemoryLoader } from 'nuages'
import type { Backend, BaseEngineOptions, CompiledTemplate, Origin, Renderable, Template } from 'nuages'
import { exactly } from './exactly.mjs'

class Upper extends BaseEngine {
  static override readonly appDirname = 'upper'

  constructor(options: BaseEngineOptions & { suffix?: string } = {}) {
    super(options)
  }

  protected compile(source: string, _origin: Origin): CompiledTemplate {
    return { render: (_data, { requestVariables, autoescape }) => `${source}${requestVariables?.user}${autoescape}` }
  }

  override getTemplate(name: string): Renderable {
    return super.getTemplate(name.toLowerCase())
  }
}

// @ts-expect-error A backend has to compile.
export class Idle extends BaseEngine {}

export class Themed extends Engine {
  override getTemplate(name: string): Template {
    return super.getTemplate(`dark/${name}`)
  }

  override fromString(source: string): Template {
    return super.fromString(source.trim())
  }
}

const page: Renderable = {
  origin: { name: 'page', templateName: undefined, loaderName: undefined },
  render: () => '',
  renderToBuffer: () => Buffer.alloc(0),
  renderAsync: async () => '',
  async *renderToStream() {},
}

class Fixed implements Backend {
  name = 'fixed'
  debug = false
  fromString = (_source: string) => page
  getTemplate = (_name: string) => page
  getTemplateAsync = async (_name: string) => page
  reset() {}
}

new Engines([{ backend: Upper, options: { suffix: '!' } }, { backend: Fixed }])
// @ts-expect-error
new Engines([{ backend: Upper, options: { suffix: 1 } }])

class Rows extends Loader {
  async read(name: string) {
    return name === 'a' ? new Uint8Array() : undefined
  }
}

class Trimming extends FileSystemLoader {
  override async read(name: string) {
    return (await super.read(name))?.trim()
  }
}

export class Numbers extends Loader {
  // @ts-expect-error
  read = () => 1
}

new Engine({ loaders: [new Rows(), new Trimming(['t']), new MemoryLoader().set(markSafe('a'), '')] })
exactly<string | undefined>()(new MemoryLoader(new Map([['a', '']])).read('a'))
