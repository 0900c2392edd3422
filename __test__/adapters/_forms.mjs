/** Gets a form, and posts it with its token and with a wrong one. */
export async function postBack(url) {
  const form = await fetch(url)
  const [, token] = /name="csrfmiddlewaretoken" value="([^"]+)"/.exec(await form.text())
  const cookie = form.headers
    .getSetCookie()
    .map((line) => line.split(';')[0])
    .join('; ')
  const post = (csrfmiddlewaretoken) =>
    fetch(url, {
      method: 'POST',
      headers: { cookie },
      body: new URLSearchParams({ csrfmiddlewaretoken, note: 'hello' }),
    })
  return { accepted: await post(token), forged: await post('wrong') }
}
