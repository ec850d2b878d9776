/** Another thread that answers requests. It may be slow, or never answer at all, so nobody waits for it. */
export interface Helper<Request, Reply> {
  /** The request is copied, and may hold only plain data. */
  send(request: Request): void;
  /** The next reply, in the order of the requests, if it has arrived. */
  receive(): Reply | undefined;
  close(): void;
}
