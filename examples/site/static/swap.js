// The little of htmx that this site needs. htmx itself sends the same header.
for (const input of document.querySelectorAll('input[hx-get]')) {
  input.addEventListener('input', async () => {
    const { name, value } = input
    const url = `${input.getAttribute('hx-get')}?${new URLSearchParams({ [name]: value })}`
    const html = await (await fetch(url, { headers: { 'HX-Request': 'true' } })).text()
    if (input.value === value) document.querySelector(input.getAttribute('hx-target')).innerHTML = html
  })
}
