// A dashboard made of custom tags: 30 block tags around 120 simple tags and 120 inclusion tags.
import { html, Library } from 'nuages'
import { escape } from '../helpers.mjs'

const trend = (change) => (change < 0 ? 'down' : 'up')

const withFigure = () =>
  new Library().inclusionTag('figure', 'figure', (metric) => ({ name: metric.name, value: metric.value, trend: trend(metric.change) }))

const library = withFigure()
  .simpleBlockTag('panel', (content, title) => html`<section class="panel"><h2>${title}</h2>${content}</section>`)
  .simpleTag('button', (label, { href, tone = 'plain' }) => html`<a class="button ${tone}" href="${href}">${label}</a>`)

export const dashboard = {
  id: 'tags',
  title: '270 custom tags',
  page: 'dashboard',
  make: ({ below, words, times }) => ({
    panels: times(30, () => ({
      title: words(2, 30),
      metrics: times(4, () => ({
        name: words(2, 30),
        value: below(1000),
        change: below(21) - 10,
        action: words(1, 30),
        url: `/reports/${below(1000)}/`,
        tone: ['plain', 'warm', 'calm'][below(3)],
      })),
    })),
  }),
  options: { libraries: { ui: library } },
  helpers: { trend },
  django: {
    dashboard: `{% load ui %}<main>{% for panel in panels %}{% panel panel.title %}<ul>{% for metric in panel.metrics %}
<li>{% figure metric %}{% button metric.action href=metric.url tone=metric.tone %}</li>{% endfor %}
</ul>{% endpanel %}
{% endfor %}</main>`,
    figure: `<dl class="{{ trend }}"><dt>{{ name }}</dt><dd>{{ value }}</dd></dl>`,
  },
  embedded: {
    dashboard: `<main><% for (var i = 0, panels = it.panels; i < panels.length; i++) { var panel = panels[i] %><section class="panel"><h2><%= panel.title %></h2><ul><% for (var j = 0, metrics = panel.metrics; j < metrics.length; j++) { var metric = metrics[j] %>
<li><dl class="<%= h.trend(metric.change) %>"><dt><%= metric.name %></dt><dd><%= metric.value %></dd></dl><a class="button <%= metric.tone || 'plain' %>" href="<%= metric.url %>"><%= metric.action %></a></li><% } %>
</ul></section>
<% } %></main>`,
  },
  pug: {
    dashboard: `main
  each panel in self.panels
    section.panel
      h2= panel.title
      ul
        each metric in panel.metrics
          li
            | <dl class="#{h.trend(metric.change)}"><dt>#{metric.name}</dt><dd>#{metric.value}</dd></dl>
            | <a class="button #{metric.tone || 'plain'}" href="#{metric.url}">#{metric.action}</a>`,
  },
  byHand({ panels }) {
    let out = '<main>'
    for (const { title, metrics } of panels) {
      out += `<section class="panel"><h2>${escape(title)}</h2><ul>`
      for (const metric of metrics) {
        out += `\n<li><dl class="${trend(metric.change)}"><dt>${escape(metric.name)}</dt><dd>${metric.value}</dd></dl>`
        out += `<a class="button ${escape(metric.tone || 'plain')}" href="${escape(metric.url)}">${escape(metric.action)}</a></li>`
      }
      out += '\n</ul></section>\n'
    }
    return `${out}</main>`
  },
}

/** These functions may return early, so they are not compiled into the page. */
const callingLibrary = withFigure()
  .simpleBlockTag('panel', (content, title) => {
    if (title === '') return content
    return html`<section class="panel"><h2>${title}</h2>${content}</section>`
  })
  .simpleTag('button', (label, { href, tone = 'plain' }) => {
    if (href === '') return label
    return html`<a class="button ${tone}" href="${href}">${label}</a>`
  })

export const calledTags = { ...dashboard, id: 'called', title: 'the same tags, not compiled in', options: { libraries: { ui: callingLibrary } } }
