import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'

export const root = join(dirname(createRequire(import.meta.url).resolve('govuk-frontend/package.json')), 'dist')

/** Every example of every component: the template, the macro that wraps it, and its data. */
export const fixtures = readdirSync(join(root, 'govuk/components')).flatMap((component) => {
  const folder = `govuk/components/${component}`
  if (!existsSync(join(root, folder, 'fixtures.json'))) return []
  const [, macro] = /macro (\w+)/.exec(readFileSync(join(root, folder, 'macro.njk'), 'utf8'))
  return JSON.parse(readFileSync(join(root, folder, 'fixtures.json'), 'utf8')).fixtures.map(({ name, options }) => ({
    title: `${component}: ${name}`,
    template: `${folder}/template.njk`,
    call: `{% from "${folder}/macro.njk" import ${macro} %}{{ ${macro}(params) }}`,
    data: { params: options },
  }))
})
