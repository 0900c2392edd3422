// What the admin's view gives its change list: 100 rows of five cells, three filters and twelve models in the sidebar.
// As in Django, the cells are markup before the template sees them.
import { markSafe } from 'nuages'
import { escape } from '../../helpers.mjs'

export function makeChangeList({ below, words, times }) {
  const model = (app) => (at) => {
    const url = `/admin/${app}/model${at}/`
    return { name: words(2, 30), object_name: `Model${at}`, admin_url: url, ...(below(5) > 0 && { add_url: `${url}add/` }) }
  }
  const header = (at) => ({
    text: words(2, Infinity),
    class_attrib: ` class="sortable column-${at}"`,
    ...(at > 0 && { sortable: true, sort_priority: at === 2 ? 1 : 0, ascending: true, url_primary: `?o=${at}`, url_remove: '?o=', url_toggle: `?o=-${at}` }),
  })
  const row = (at) => [
    `<td class="action-checkbox"><input type="checkbox" name="_selected_action" value="${at}"></td>`,
    `<th class="field-name"><a href="/admin/shop/model1/${at}/change/">${escape(words(3, 30))}</a></th>`,
    ...times(3, (column) => `<td class="field-${column}">${escape(words(2, 30))}</td>`),
  ]
  const choice = (at) => ({ selected: at === 0, query_string: `?q=tea&kind__exact=${at}`, display: words(1, 30) })
  const opts = { app_label: 'shop', model_name: 'model1', verbose_name: 'product', verbose_name_plural: 'products', app_config: { verbose_name: 'Shop' } }
  return {
    request: { path: '/admin/shop/model1/' },
    title: 'Select product to change',
    site_title: 'Harbor & Grove',
    site_url: '/',
    csrf_token: 'k3y'.repeat(20),
    csp_nonce: `r4nd0m${below(1000)}`,
    user: { first: words(1, 30), is_active: true, is_staff: true },
    has_permission: true,
    has_add_permission: true,
    is_nav_sidebar_enabled: true,
    is_popup: false,
    messages: [{ tags: 'success', text: words(6, Infinity) }],
    available_apps: ['auth', 'shop', 'blog'].map((app) => ({ name: words(1, 30), app_label: app, app_url: `/admin/${app}/`, models: times(4, model(app)) })),
    opts,
    media: { css: { urls: [] }, js: { urls: ['core', 'actions', 'urlify'].map((name) => `/static/admin/js/${name}.js`) } },
    actions_on_top: true,
    action_form: true,
    cl: {
      opts,
      query: 'tea',
      params: { q: 'tea', o: '2' },
      search_fields: ['name'],
      has_filters: true,
      is_facets_optional: true,
      add_facet_link: '?_facets=True&q=tea',
      show_admin_actions: true,
      show_full_result_count: true,
      page_num: 1 + below(5),
      page_range: times(5, (at) => at + 1),
      result_count: 401 + below(99),
      full_result_count: 900,
      filter_specs: times(3, () => ({ title: words(1, 30), choices: times(5, choice) })),
      action_fields: ['<select name="action"><option value="delete">Delete</option></select>'],
      headers: times(5, header),
      result_list: times(100, row),
    },
  }
}

class User {
  get_short_name() {
    return this.first
  }

  has_usable_password() {
    return true
  }
}

class Message {
  toString() {
    return this.text
  }
}

class Media {
  tags(nonce) {
    return this.urls.map((url) => `<script src="${url}" nonce="${nonce}"></script>`).join('\n')
  }

  render({ attrs }) {
    return markSafe(this.tags(attrs.nonce))
  }
}

/** Nuages gets markup as safe strings, under `safe`. The peers get it as plain strings, and print it raw. */
function withSafeMarkup(cl) {
  const headers = cl.headers.map((header) => ({ ...header, class_attrib: markSafe(header.class_attrib) }))
  const allSafe = (texts) => texts.map((text) => markSafe(text))
  return Object.assign(cl, { safe: { headers, result_list: cl.result_list.map(allSafe), action_fields: allSafe(cl.action_fields) } })
}

export function revive(key, value) {
  if (key === 'cl') return withSafeMarkup(value)
  if (key === 'user') return Object.assign(new User(), value)
  if (key === 'css' || key === 'js') return Object.assign(new Media(), value)
  if (key === 'messages') return value.map((message) => Object.assign(new Message(), message))
  return value
}
