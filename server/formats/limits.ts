/** What a file may ask of the reader. docs/importing.md lists these. */
export const LIMITS = {
  rowBytes: 1 << 20,
  /** As many as a spreadsheet has. */
  columns: 16_384,
  keptColumns: 256,
  /** Title and comment rows above the header. */
  leadingRows: 1000,
  participantIdLength: 200,
  /** How much of a bad row is kept in `rejects`. */
  rejectTextLength: 4096,
} as const;
