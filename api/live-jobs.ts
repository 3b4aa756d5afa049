export class LiveJobs {
  async close(): Promise<void> {}
}
