import test from 'ava'
import { DateTime } from 'luxon'
import { Engine } from 'nuages'
import { widgets, widgetTemplates } from 'nuages/widgets'
import { eachFailure, output } from './_render.mjs'

const compile = (source, options) => new Engine({ dirs: [widgetTemplates], builtins: [widgets], ...options }).fromString(source)
const render = (source, data, options) => output(compile(source, options), data)

test('an attribute whose variable is missing is left out', async (t) => {
  for (const tag of ['input "a"', 'textarea "a"', 'checkbox "a"', 'select "a" list', 'radios "a" list', 'checkboxes "a" list']) {
    const data = { post: {}, list: [1] }
    const bare = await render(`{% ${tag} %}`, data)
    for (const stringIfInvalid of ['', '?']) {
      t.is(await render(`{% ${tag} disabled=post.locked class=gone multiple=gone value=gone type=gone %}`, data, { stringIfInvalid }), bare)
    }
  }
  await eachFailure(compile('{% input "a" disabled=gone %}', { strict: true }), {}, (error) => t.is(error.name, 'VariableDoesNotExist'))
})

test('empty text is a value, and 0 turns off only a boolean attribute', async (t) => {
  t.is(await render('{% input "a" disabled=0 min=0 required="" title=empty %}', { empty: '' }), '<input type="text" name="a" min="0" required="" title="">')
})

test('an attribute may be spelt as in HTML', async (t) => {
  const page = await render('{% input "a" hx-get="/x?a=1" @click.stop="go" :class=kind data-a_b=1 data_c=2 %}', { kind: '"' })
  t.is(page, '<input type="text" name="a" hx-get="/x?a=1" @click.stop="go" :class="&quot;" data-a_b="1" data-c="2">')
})

test("a library's date fills a date input, and jsValues spells a boolean choice", async (t) => {
  t.is(await render('{% input "a" type="date" value=at %}', { at: DateTime.fromMillis(0) }), '<input type="date" name="a" value="1970-01-01">')
  t.regex(await render('{% select "a" list value=true %}', { list: [[true, 'Yes']] }, { jsValues: true }), /<option value="true" selected>/)
})
