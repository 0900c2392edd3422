/** Changes whenever a loader of this thread is reset or edited. What was found under one value holds until the next. */
export const revision = { current: 0 }
