/** The form in the body of a Fetch request, where no body parser runs ahead of the handler. */
const FORM_TYPE = /^\s*(?:application\/x-www-form-urlencoded|multipart\/form-data)\s*(?:;|$)/i

export const hasForm = (request: Request): boolean =>
  request.method === 'POST' && FORM_TYPE.test(request.headers.get('content-type') ?? '')

/** A body that is malformed, or that something else has used up, has no fields. */
export async function readForm(read: () => Promise<FormData>): Promise<FormData | undefined> {
  try {
    return await read()
  } catch {
    return undefined
  }
}
