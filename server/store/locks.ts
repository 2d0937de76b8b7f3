/** First keys of our advisory locks. They are arbitrary, and unlikely to meet another program's in a shared database. */
export const LOCKS = {
  embeddedServer: 0x6d740001,
  migrations: 0x6d740002,
  /** The second key is the dataset's id. Held by the command that leads a run, for as long as it lives. */
  analysis: 0x6d740003,
  /** The second key is a hash of the dataset's name. */
  import: 0x6d740004,
  /** The second key is the dataset's id. Held by the transaction that writes its cohort aggregates. */
  cohort: 0x6d740010,
} as const;
