// The change list of Django's admin, from the templates of an installed Django. They are not part of this project.
import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { FileSystemLoader, html, Library } from 'nuages'
import { toFunction, toPug } from '../../derive.mjs'
import { makeChangeList, revive } from './data.mjs'
import { toEmbedded } from './translate.mjs'

const ENTRY = 'admin/change_list.html'
const URLS = {
  'admin:index': '/admin/',
  'admin:logout': '/admin/logout/',
  'admin:password_change': '/admin/password_change/',
  'admin:jsi18n': '/admin/jsi18n/',
  'admin:shop_model1_add': '/admin/shop/model1/add/',
  'admin:app_list': '/admin/<slug:app_label>/',
}

const results = ({ headers, result_list: rows }) => ({ result_headers: headers, results: rows, num_sorted_fields: 1 })

const actions = (cl, form) => ({
  cl,
  action_form: form,
  actions_selection_counter: true,
  selection_note: `0 of ${cl.result_list.length} selected`,
  selection_note_all: `All ${cl.result_count} selected`,
  module_name: cl.opts.verbose_name_plural,
})

/** The admin's own tags. `run` serves every engine, unless the peers have a `plain` one. */
const TAGS = {
  search_form: { template: 'admin/search_form.html', run: (cl) => ({ cl, search_var: 'q', show_result_count: true }) },
  admin_list_filter: { template: 'admin/filter.html', run: (_, spec) => spec },
  result_list: { template: 'admin/change_list_results.html', run: (cl) => results(cl.safe), plain: results },
  pagination: { template: 'admin/pagination.html', run: (cl) => ({ cl, pagination_required: true, page_range: cl.page_range }) },
  date_hierarchy: { template: 'admin/date_hierarchy.html', run: () => ({ show: false }) },
  admin_actions: {
    template: 'admin/actions.html',
    takesContext: true,
    run: (context) => actions(context.get('cl'), context.get('cl').safe.action_fields),
    plain: (it) => actions(it.cl, it.cl.action_fields),
  },
  change_list_object_tools: {
    template: 'admin/change_list_object_tools.html',
    takesContext: true,
    run: (context) => ({ cl: context.get('cl'), has_add_permission: context.get('has_add_permission') }),
    plain: (it) => it,
  },
  add_preserved_filters: { run: (url, isPopup, toField) => `${url}?_changelist_filters=q%3Dtea${isPopup ? `&_to_field=${toField}` : ''}` },
  paginator_number: {
    isMarkup: true,
    run: (cl, number) => (number === cl.page_num ? html`<span class="this-page">${number}</span>` : html`<a href="?p=${number}">${number}</a>`),
    plain: (cl, number) => (number === cl.page_num ? `<span class="this-page">${number}</span>` : `<a href="?p=${number}">${number}</a>`),
  },
}

const CATALOG = new Map()

const helpers = {
  ...Object.fromEntries(Object.entries(TAGS).map(([name, { run, plain = run }]) => [name, plain])),
  t: (message) => CATALOG.get(message) ?? message,
  url: (name, app) => (app === undefined ? URLS[name] : `/admin/${app}/`),
  asset: (path) => `/static/${path}`,
  utcOffset: () => 0,
  admin_urlname: (opts, action) => `admin:${opts.app_label}_${opts.model_name}_${action}`,
  capfirst: (value) => `${value}`.charAt(0).toUpperCase() + `${value}`.slice(1),
  lower: (text) => text.toLowerCase(),
  entries: Object.entries,
  urlencode: encodeURI,
  iriencode: encodeURI,
}

const HINTS = {
  tags: TAGS,
  methods: ['get_short_name', 'get_username', 'has_usable_password'],
  lists: ['messages', 'app_list', 'results', 'search_fields'],
  dicts: ['params'],
  markup: ['item', 'class_attrib', 'field'],
}

function adminLibrary() {
  const library = new Library().filter('admin_urlname', helpers.admin_urlname)
  for (const [name, { template, run, takesContext = false }] of Object.entries(TAGS)) {
    if (template) library.inclusionTag(name, template, run, { takesContext })
    else library.simpleTag(name, run)
  }
  return library
}

function templatesFolder(python) {
  const script = 'import django; assert django.VERSION[:2] == (6, 1); print(django.__path__[0])'
  const { status, stdout } = spawnSync(python, ['-B', '-c', script], { encoding: 'utf8' })
  return status === 0 ? join(stdout.trim(), 'contrib/admin/templates') : undefined
}

/** The page, if `python` has Django 6.1. */
export function adminPage(python) {
  const folder = templatesFolder(python)
  if (folder === undefined) return undefined
  const library = adminLibrary()
  const embedded = toEmbedded((name) => readFileSync(join(folder, name), 'utf8'), ENTRY, HINTS)
  return {
    id: 'admin',
    title: "the change list of Django's admin",
    page: ENTRY,
    warmUp: 1000,
    make: makeChangeList,
    revive,
    options: { loaders: [new FileSystemLoader([folder])], libraries: { admin_list: library, admin_urls: library }, urls: URLS },
    helpers,
    django: {},
    embedded: { [ENTRY]: embedded },
    pug: { [ENTRY]: toPug(embedded) },
    byHand: toFunction(embedded, helpers),
  }
}
