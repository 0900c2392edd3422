// The examples of govuk-frontend's components, each through its macro, against the nunjucks package.
import assert from 'node:assert/strict'
import ours from 'nuages/nunjucks'
import real from 'nunjucks'
import { fixtures, root } from '../../__test__/nunjucks/_govuk.mjs'
import { nunjucks } from '../engines/django-like.mjs'
import { bytes, string } from '../engines/nuages.mjs'
import { timeChecked } from './against-one.mjs'

/** Each template is compiled once, ahead of the timing. One render of this case is one of every example. */
function renderer(compile, render) {
  const templates = new Map(Array.from(new Set(fixtures.map(({ call }) => call)), (call) => [call, compile(call)]))
  return () => fixtures.map(({ call, data }) => render(templates.get(call), data))
}

export async function govuk(timing) {
  const [theirs, env] = [real, ours].map((engine) => engine.configure(root, { trimBlocks: true, lstripBlocks: true }))
  const renders = {
    [nunjucks.name]: renderer((call) => real.compile(call, theirs), (template, data) => Buffer.from(template.render(data))),
    [string.name]: renderer((call) => ours.compile(call, env), (template, data) => Buffer.from(template.render(data))),
    [bytes.name]: renderer((call) => env.engine.fromString(call), (template, data) => template.renderToBuffer(data)),
  }
  const [wanted, ...others] = Object.values(renders).map((render) => render().map(String))
  for (const pages of others) assert.deepEqual(pages, wanted)
  const results = await timeChecked(renders, [{}], { ...timing, milliseconds: 5 * timing.milliseconds })
  return { title: `govuk-frontend's ${fixtures.length} examples, in Nunjucks`, peer: nunjucks.name, results }
}
