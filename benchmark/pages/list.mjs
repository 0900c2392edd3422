// A help desk's list of 50 tickets, in German, with a layout, a row include and paging links.
import { Library } from 'nuages'
import { escape } from '../helpers.mjs'

class Person {
  constructor({ handle, first, last }) {
    Object.assign(this, { handle, first, last })
  }

  fullName() {
    return `${this.first} ${this.last}`
  }
}

const TONES = { open: 'warm', waiting: 'calm', closed: 'plain' }
const GERMAN = { Tickets: 'Anfragen', Edit: 'Bearbeiten', Unassigned: 'Nicht zugewiesen', Overdue: 'Überfällig', Previous: 'Zurück', Next: 'Weiter' }

const helpers = {
  t: (message) => GERMAN[message] ?? message,
  comments: (count) => (count === 1 ? `${count} Kommentar` : `${count} Kommentare`),
  tone: (status) => TONES[status],
  asset: (path) => `/static/${path}`,
  ticketUrl: (id) => `/tickets/${id}/`,
  editUrl: (project, id) => `/projects/${encodeURIComponent(project)}/tickets/${id}/edit/`,
  pageUrl(request, page) {
    const query = new URLSearchParams(request.url.slice(request.url.indexOf('?')))
    query.set('page', page)
    return `?${query}`
  },
}
const { t, comments, tone, asset, ticketUrl, editUrl, pageUrl } = helpers

function row(ticket) {
  const link = ticketUrl(ticket.id)
  return `<tr${ticket.pinned ? ' class="pinned"' : ''}><td><a href="${link}">#${ticket.id}</a></td>
<td><a href="${link}">${escape(ticket.title)}</a>${ticket.note ? `<small>${escape(ticket.note)}</small>` : ''}${ticket.overdue ? `<em>${t('Overdue')}</em>` : ''}</td>
<td><span class="badge ${tone(ticket.status)}">${escape(ticket.status)}</span></td>
<td>${escape(ticket.labels.join(', '))}</td>
<td>${escape(ticket.author.fullName())}</td>
<td>${ticket.assignee ? escape(ticket.assignee.handle) : t('Unassigned')}</td>
<td>${escape(ticket.milestone || '-')}</td>
<td>${comments(ticket.comments)}</td>
<td><a href="${editUrl(ticket.project, ticket.id)}">${t('Edit')}</a></td></tr>\n`
}

export const list = {
  id: 'list',
  title: 'a list of 50 records',
  page: 'list',
  make({ below, words, times }) {
    const person = () => ({ handle: words(1, 30), first: words(1, 30), last: words(1, 30) })
    const number = 2 + below(4)
    return {
      request: { url: `/tickets/?status=open&sort=-updated&q=green+tea&page=${number}` },
      user: person(),
      page: { number, previous: number - 1, next: number + 1, numbers: times(6, (at) => at + 1) },
      tickets: times(50, (at) => ({
        id: 100 + at * 7 + below(7),
        project: ['web', 'mobile-app', 'billing'][below(3)],
        title: words(5, 30),
        status: Object.keys(TONES)[below(3)],
        labels: times(below(4), () => words(1, 30)),
        author: person(),
        comments: below(5),
        ...(below(2) === 0 && { assignee: person() }),
        ...(below(4) === 0 && { milestone: words(1, 30) }),
        ...(below(5) === 0 && { note: words(4, 30) }),
        ...(below(8) === 0 && { overdue: true }),
        ...(at < 2 && { pinned: true }),
      })),
    }
  },
  revive: (_, value) => (value?.handle === undefined ? value : new Person(value)),
  options: {
    language: 'de',
    localeDirs: [new URL('../locale', import.meta.url)],
    urls: { ticket: '/tickets/<int:id>/', 'ticket-edit': '/projects/<slug:project>/tickets/<int:id>/edit/' },
    libraries: { tickets: new Library().inclusionTag('badge', 'badge', (status) => ({ status, tone: tone(status) })) },
  },
  takesRequest: true,
  helpers,
  django: {
    layout: `{% load static %}<!DOCTYPE html>
<html lang="de"><head><title>{% block title %}{% endblock %}</title><link rel="stylesheet" href="{% static 'css/site.css' %}"></head>
<body><header>{{ user.fullName }}</header>
<main>{% block main %}{% endblock %}</main></body></html>`,
    list: `{% extends "layout" %}{% load i18n %}{% block title %}{% translate "Tickets" %}{% endblock %}
{% block main %}<table>{% for ticket in tickets %}{% include "row" %}
{% endfor %}</table>
<nav><a href="{% querystring page=page.previous %}">{% translate "Previous" %}</a>
{% for number in page.numbers %}{% if number == page.number %}<b>{{ number }}</b>{% else %}<a href="{% querystring page=number %}">{{ number }}</a>{% endif %}{% endfor %}
<a href="{% querystring page=page.next %}">{% translate "Next" %}</a></nav>{% endblock %}`,
    row: `{% load i18n tickets %}{% url "ticket" ticket.id as link %}<tr{% if ticket.pinned %} class="pinned"{% endif %}><td><a href="{{ link }}">#{{ ticket.id }}</a></td>
<td><a href="{{ link }}">{{ ticket.title }}</a>{% if ticket.note %}<small>{{ ticket.note }}</small>{% endif %}{% if ticket.overdue %}<em>{% translate "Overdue" %}</em>{% endif %}</td>
<td>{% badge ticket.status %}</td>
<td>{{ ticket.labels|join:", " }}</td>
<td>{{ ticket.author.fullName }}</td>
<td>{% if ticket.assignee %}{{ ticket.assignee.handle }}{% else %}{% translate "Unassigned" %}{% endif %}</td>
<td>{{ ticket.milestone|default:"-" }}</td>
<td>{% blocktranslate count count=ticket.comments %}{{ count }} comment{% plural %}{{ count }} comments{% endblocktranslate %}</td>
<td><a href="{% url "ticket-edit" project=ticket.project id=ticket.id %}">{% translate "Edit" %}</a></td></tr>`,
    badge: `<span class="badge {{ tone }}">{{ status }}</span>`,
  },
  embedded: {
    list: `<!DOCTYPE html>
<html lang="de"><head><title><%= h.t('Tickets') %></title><link rel="stylesheet" href="<%= h.asset('css/site.css') %>"></head>
<body><header><%= it.user.fullName() %></header>
<main><table><% for (var i = 0, tickets = it.tickets; i < tickets.length; i++) { var ticket = tickets[i], link = h.ticketUrl(ticket.id) %><tr<% if (ticket.pinned) { %> class="pinned"<% } %>><td><a href="<%= link %>">#<%= ticket.id %></a></td>
<td><a href="<%= link %>"><%= ticket.title %></a><% if (ticket.note) { %><small><%= ticket.note %></small><% } %><% if (ticket.overdue) { %><em><%= h.t('Overdue') %></em><% } %></td>
<td><span class="badge <%= h.tone(ticket.status) %>"><%= ticket.status %></span></td>
<td><%= ticket.labels.join(', ') %></td>
<td><%= ticket.author.fullName() %></td>
<td><% if (ticket.assignee) { %><%= ticket.assignee.handle %><% } else { %><%= h.t('Unassigned') %><% } %></td>
<td><%= ticket.milestone || '-' %></td>
<td><%= h.comments(ticket.comments) %></td>
<td><a href="<%= h.editUrl(ticket.project, ticket.id) %>"><%= h.t('Edit') %></a></td></tr>
<% } %></table>
<nav><a href="<%= h.pageUrl(it.request, it.page.previous) %>"><%= h.t('Previous') %></a>
<% for (var j = 0, numbers = it.page.numbers; j < numbers.length; j++) { var number = numbers[j]; if (number === it.page.number) { %><b><%= number %></b><% } else { %><a href="<%= h.pageUrl(it.request, number) %>"><%= number %></a><% } } %>
<a href="<%= h.pageUrl(it.request, it.page.next) %>"><%= h.t('Next') %></a></nav></main></body></html>`,
  },
  pug: {
    list: `doctype html
html(lang="de")
  head
    title= h.t('Tickets')
    link(rel="stylesheet" href=h.asset('css/site.css'))
  body
    header= self.user.fullName()
    main
      table
        each ticket in self.tickets
          include row
      nav
        | <a href="#{h.pageUrl(self.request, self.page.previous)}">#{h.t('Previous')}</a>
        each number in self.page.numbers
          if number === self.page.number
            b= number
          else
            | <a href="#{h.pageUrl(self.request, number)}">#{number}</a>
        | <a href="#{h.pageUrl(self.request, self.page.next)}">#{h.t('Next')}</a>`,
    row: `- var link = h.ticketUrl(ticket.id)
| <tr!{ticket.pinned ? ' class="pinned"' : ''}><td><a href="#{link}">##{ticket.id}</a></td>
td
  | <a href="#{link}">#{ticket.title}</a>
  if ticket.note
    small= ticket.note
  if ticket.overdue
    em= h.t('Overdue')
td <span class="badge #{h.tone(ticket.status)}">#{ticket.status}</span>
td= ticket.labels.join(', ')
td= ticket.author.fullName()
td= ticket.assignee ? ticket.assignee.handle : h.t('Unassigned')
td= ticket.milestone || '-'
td= h.comments(ticket.comments)
| <td><a href="#{h.editUrl(ticket.project, ticket.id)}">#{h.t('Edit')}</a></td></tr>`,
  },
  byHand({ request, user, page, tickets }) {
    let out = `<!DOCTYPE html>
<html lang="de"><head><title>${t('Tickets')}</title><link rel="stylesheet" href="${asset('css/site.css')}"></head>
<body><header>${escape(user.fullName())}</header>
<main><table>`
    for (const ticket of tickets) out += row(ticket)
    const link = (number, label) => `<a href="${escape(pageUrl(request, number))}">${label}</a>`
    out += `</table>\n<nav>${link(page.previous, t('Previous'))}\n`
    for (const number of page.numbers) out += number === page.number ? `<b>${number}</b>` : link(number, number)
    return `${out}\n${link(page.next, t('Next'))}</nav></main></body></html>`
  },
}
