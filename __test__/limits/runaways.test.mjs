import test from 'ava'
import { inChild } from './_child.mjs'
import { RUNAWAYS } from './_runaways.mjs'

async function runaway(nuages, module, limit, title) {
  const { RUNAWAYS: all, run } = await import(module)
  return run(nuages, all[limit][title]())
}

for (const [limit, cases] of Object.entries(RUNAWAYS)) {
  for (const title of Object.keys(cases)) {
    test.serial(`limits.${limit} stops ${title}`, async (t) => {
      const { result, megabytes } = await inChild(runaway, [new URL('_runaways.mjs', import.meta.url), limit, title])
      const error = { name: 'TemplateLimitError', limit, templateName: 'page', line: 1 }
      t.deepEqual(result, { errors: [error, error, error], after: 'AB' })
      t.true(megabytes < 1024, `${megabytes} MB`)
    })
  }
}
