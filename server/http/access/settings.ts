/** Defaults that the command line shows, apart from the server so that it need not load the web framework. */

export const DEFAULT_REQUESTS_PER_SECOND = 200;
export const DEFAULT_MAX_UPLOAD_MB = 100_000;
