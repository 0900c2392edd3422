import test from 'ava'
import { projectOf } from './_project.mjs'

const PAGE = `true {% if "true" == a.true or x == true %}{{ y|default:false }}{% endif %}\n😀{% include "b.html" with null=null %}`
const FILES = { 't/a.html': PAGE, 't/b.html': '{% with true=1 %}{{ true }}{% endwith %}{# false #}' }

test("check warns of JavaScript's constants, and still passes", (t) => {
  const { nuages } = projectOf(t, FILES)
  const { status, stdout } = nuages('check', 't')
  t.is(status, 0)
  t.regex(stdout, /a.html:1:37: warning: 'true' is read as a variable, not as a constant. Write True, or turn on the engine's jsValues option. \[js-word\]/)
  t.true(stdout.endsWith('Checked 2 templates: no errors, 3 warnings.\n'))
  const { errors, warnings } = JSON.parse(nuages('check', 't', '--format', 'json').stdout)
  t.deepEqual([errors, warnings.map(({ line, column }) => `${line}:${column}`)], [[], ['1:37', '1:57', '2:32']])
  t.is(nuages('check', 't', '--ignore', 'js-word').stdout, 'Checked 2 templates: no errors.\n')
})

test('types asks for no variable named true', (t) => {
  const { stdout } = projectOf(t, FILES).nuages('types', 't', '--out', '-')
  t.regex(stdout, /x\?: unknown/)
  t.notRegex(stdout, /(true|false|null)\??: unknown/)
})

test('under jsValues there is nothing to warn of', (t) => {
  const { nuages } = projectOf(t, { ...FILES, 'c.mjs': "export default { dirs: ['t'], jsValues: true }" })
  t.is(nuages('check', '--config', 'c.mjs').stdout, 'Checked 2 templates: no errors.\n')
})
